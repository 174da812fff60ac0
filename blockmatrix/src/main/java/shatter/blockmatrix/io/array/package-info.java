/**
 * Internal. What the binary formats share: types of numbers, dense arrays, sparse index arrays, and
 * the choice among a file's variables.
 */
package shatter.blockmatrix.io.array;
