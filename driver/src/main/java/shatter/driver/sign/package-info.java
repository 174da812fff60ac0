/** Internal. SGN: the matrix sign function, by Newton's iteration. */
package shatter.driver.sign;
