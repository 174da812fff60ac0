/** Internal. What surrounds the recursion: balancing, shattering, polishing and verifying. */
package shatter.driver.eig;
