package shatter.blockmatrix.kernel;

import java.util.List;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;

/** A = Q T Qᴴ, with the eigenvalues in the order of T's diagonal. */
public record SchurForm(Dense q, Dense t, List<Complex> values) {}
