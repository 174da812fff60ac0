package shatter.api;

import java.math.BigDecimal;

/**
 * An eigenvalue to all the digits that were found.
 *
 * @param real the real part
 * @param imag the imaginary part
 * @param errorEstimate of its absolute error: a true eigenvalue lies within twice this
 */
public record PreciseEigenvalue(BigDecimal real, BigDecimal imag, double errorEstimate) {}
