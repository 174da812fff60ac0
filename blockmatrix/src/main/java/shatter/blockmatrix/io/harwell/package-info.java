/** Internal. Harwell-Boeing and Rutherford-Boeing files. */
package shatter.blockmatrix.io.harwell;
