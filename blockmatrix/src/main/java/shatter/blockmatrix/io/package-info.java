/**
 * Internal. Matrix files on any Hadoop file system: the way in and out for every format. Each
 * subpackage is one format, or something that several share.
 */
package shatter.blockmatrix.io;
