/**
 * Eigenpairs to more digits than doubles have, by rounds of the solver in doubles on V⁻¹A V.
 * Internal.
 */
package shatter.driver.digits;
