/** Matrices to any number of digits, as sums of matrices of doubles. Internal. */
package shatter.driver.wide;
