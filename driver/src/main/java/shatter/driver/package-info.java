/** Internal. What the commands and the library ask of the solver, and what they get back. */
package shatter.driver;
