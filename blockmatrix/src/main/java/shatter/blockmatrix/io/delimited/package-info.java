/** Internal. Tables of numbers as delimited text, in and out. */
package shatter.blockmatrix.io.delimited;
