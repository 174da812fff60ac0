/** Internal. Matrix Market files, in and out. */
package shatter.blockmatrix.io.market;
