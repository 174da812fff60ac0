/**
 * Internal. Bytes on a Hadoop file system: reading them plain or decompressed, writing them whole
 * or not at all, and naming what is wrong with them.
 */
package shatter.blockmatrix.io.storage;
