/** Internal. Factorizations and estimates written once, for local and distributed matrices. */
package shatter.blockmatrix.factor;
