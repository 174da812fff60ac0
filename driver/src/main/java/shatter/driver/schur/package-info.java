/** Internal. The Schur form, from one invariant subspace of each split and its complement. */
package shatter.driver.schur;
