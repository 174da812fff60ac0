/** Internal. A part of the spectrum: its count, its invariant subspace and its eigenpairs. */
package shatter.driver.partial;
