/**
 * Internal. Arithmetic on matrices in one JVM: OpenBLAS where it loads, portable code elsewhere.
 */
package shatter.blockmatrix.kernel;
