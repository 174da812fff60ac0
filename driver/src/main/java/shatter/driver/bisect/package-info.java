/** Internal. EIG: the recursion, run as an agenda of subproblems. */
package shatter.driver.bisect;
