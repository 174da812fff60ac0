/** Presents a Spark DataFrame as a table. Internal. */
package shatter.formats.frame;
