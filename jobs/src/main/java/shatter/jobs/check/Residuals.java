package shatter.jobs.check;

import java.util.function.UnaryOperator;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.Rurv;

/**
 * The defining identities of the commands, checked on a few random vectors X. For those, ‖EX‖/‖X‖
 * times the root of their length estimates ‖E‖; all norms are Frobenius norms. Only the vectors
 * pass through the driver.
 */
public record Residuals(Seed seed) {
  /** With four, an estimate is ten times too small less than once in a thousand. */
  private static final int PROBES = 4;

  /** ‖C − AB‖ / (‖A‖ ‖B‖). */
  public double ofProduct(Matrix a, Matrix b, Matrix c) {
    double scale = normOrOne(b);
    return gap(b.columns(), c::apply, x -> a.apply(b.apply(x)), scale) / normOrOne(a);
  }

  /** ‖AX − I‖ / (‖A‖ ‖X‖). */
  public double ofInverse(Matrix a, Matrix inverse) {
    return gap(a.rows(), x -> a.apply(inverse.apply(x)), x -> x, 1)
        / (a.frobeniusNorm() * inverse.frobeniusNorm());
  }

  /** The larger of ‖S² − I‖ / ‖S‖² and ‖SA − AS‖ / (‖S‖ ‖A‖). */
  public double ofSign(Matrix a, Matrix s) {
    double norm = s.frobeniusNorm();
    double commutator =
        gap(a.rows(), x -> s.apply(a.apply(x)), x -> a.apply(s.apply(x)), normOrOne(a));
    return Math.max(ofInverse(s, s), commutator / norm);
  }

  /** The largest of ‖A − URV‖ / ‖A‖ and the two factors' {@link #ofOrthonormal}. */
  public double ofRurv(Matrix a, Rurv factors) {
    UnaryOperator<Dense> product = x -> factors.u().apply(factors.r().apply(factors.v().apply(x)));
    return Math.max(
        gap(a.columns(), a::apply, product, normOrOne(a)),
        Math.max(ofOrthonormal(factors.u()), ofOrthonormal(factors.v())));
  }

  /** ‖QᴴQ − I‖ / ‖I‖. */
  public double ofOrthonormal(Matrix q) {
    return gap(q.columns(), x -> q.applyAdjoint(q.apply(x)), x -> x, Math.sqrt(q.columns()));
  }

  /** ‖left − right‖ / scale. Part of the scale goes into the vectors, against overflow. */
  public double gap(
      int length, UnaryOperator<Dense> left, UnaryOperator<Dense> right, double scale) {
    double root = Math.sqrt(scale);
    Dense probes = seed.child("residual").probes(length, PROBES, false);
    Dense x = probes.scaled(Math.sqrt(length) / probes.frobeniusNorm() / root).toDense();
    return left.apply(x).distance(right.apply(x)) / root;
  }

  private static double normOrOne(Matrix matrix) {
    return matrix.frobeniusNorm() == 0 ? 1 : matrix.frobeniusNorm();
  }
}
