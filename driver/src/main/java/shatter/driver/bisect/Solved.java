package shatter.driver.bisect;

import java.util.List;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.driver.SplitRecord;

/**
 * A subproblem's eigenpairs, and the splits that led to them.
 *
 * <p>A real matrix has real vectors. A conjugate pair then stands side by side, positive imaginary
 * part first, and its two columns are the real and imaginary parts of the first one's vector.
 */
public record Solved(List<Complex> values, Matrix vectors, List<SplitRecord> splits) {}
