package shatter.blockmatrix.factor;

import static shatter.blockmatrix.Scalings.ones;

import java.util.Arrays;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.Space;

/**
 * A = Q R, for a square or tall A of any condition and rank. Closing frees both factors.
 *
 * <p>Panels are factored by Householder reflections, and made orthogonal to each other by recursive
 * block Gram–Schmidt, repeated until it is measured to hold. Nearly all the work is multiplication.
 */
public record Qr(Matrix q, Matrix r) implements AutoCloseable {
  /** Two rounds suffice but for dependent columns, which take a third. */
  private static final int MOST_ROUNDS = 8;

  /** After removing a component this small, columns are still orthonormal to its square. */
  private static final double NEGLIGIBLE_OVERLAP = 1e-8;

  /** After removing one this small, what is left is well conditioned. */
  private static final double SAFE_OVERLAP = 0.5;

  public static Qr of(Matrix matrix) {
    try (Matrix q = basis(matrix);
        Matrix r = q.adjointTimes(matrix)) {
      Matrix triangle = r.upperTriangle();
      return new Qr(q.retain(), triangle);
    }
  }

  /** Q alone: its first j columns span the first j of the matrix, for every j. */
  public static Matrix basis(Matrix matrix) {
    if (matrix.columns() <= matrix.space().blockSize()) {
      return matrix.panelBasis();
    }
    try (Matrix independent = independent(matrix)) {
      return byHalves(independent);
    }
  }

  /** Orthonormal columns that span those of {@code matrix} without the orthonormal {@code done}. */
  public static Matrix basisBeyond(Matrix done, Matrix matrix) {
    try (Slot rest = new Slot(matrix.retain())) {
      for (int round = 0; round < MOST_ROUNDS; round++) {
        double overlap;
        try (Matrix components = done.adjointTimes(rest.get())) {
          overlap = round == 0 ? 1 : components.frobeniusNorm();
          rest.set(rest.get().minusProduct(done, components));
        }
        if (overlap > NEGLIGIBLE_OVERLAP) {
          rest.set(byHalves(rest.get()));
        }
        if (overlap < SAFE_OVERLAP || Double.isNaN(overlap)) {
          return rest.get().retain();
        }
      }
    }
    throw new IllegalStateException("QR did not reach orthogonal columns");
  }

  /** A matrix drawn uniformly from the unitary or orthogonal group. */
  public static Matrix haar(Space space, int size, boolean complex, Seed seed) {
    try (Matrix gaussian = space.gaussian(size, size, complex, seed, 1);
        Qr qr = of(gaussian)) {
      // Q is uniform only for the R with a positive diagonal.
      Complex[] diagonal = qr.r.diagonal();
      double[] signs = Arrays.stream(diagonal).mapToDouble(d -> d.re() < 0 ? -1 : 1).toArray();
      return qr.q.scaled(ones(size), signs);
    }
  }

  private static Matrix byHalves(Matrix matrix) {
    int rows = matrix.rows();
    int columns = matrix.columns();
    int width = matrix.space().blockSize();
    if (columns <= width) {
      return matrix.panelBasis();
    }
    int panels = (columns + width - 1) / width;
    int half = (int) ((long) columns * (panels / 2) / panels);
    try (Scope scope = new Scope()) {
      Matrix first = scope.own(byHalves(scope.own(matrix.slice(0, rows, 0, half))));
      Matrix second =
          scope.own(basisBeyond(first, scope.own(matrix.slice(0, rows, half, columns))));
      return matrix.space().beside(first, second);
    }
  }

  /**
   * Columns of length one, each moved by a rounding error's worth of noise. An exactly dependent
   * column then leaves a remainder that points somewhere new, which Gram–Schmidt needs.
   */
  private static Matrix independent(Matrix matrix) {
    double[] inverses =
        Arrays.stream(matrix.columnNorms())
            .map(norm -> norm < Double.MIN_NORMAL ? 1 : 1 / norm)
            .toArray();
    double[] ones = ones(matrix.rows());
    double noise = Matrix.EPSILON / Math.sqrt(matrix.rows());
    Seed seed = new Seed(matrix.columns()).child("qr");
    return matrix.map(
        (window, pieces) -> {
          Dense unit = Entrywise.scale(pieces[0], window, ones, inverses);
          return Entrywise.combine(1, unit, 1, seed.gaussian(window, false, noise));
        });
  }

  @Override
  public void close() {
    q.close();
    r.close();
  }
}
