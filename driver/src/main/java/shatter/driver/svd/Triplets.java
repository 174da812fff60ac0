package shatter.driver.svd;

import static shatter.blockmatrix.Scalings.ones;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.Diagonalization;
import shatter.driver.Diagonalizer;
import shatter.driver.EigOptions;
import shatter.driver.FactorErrors;
import shatter.driver.Journal;
import shatter.driver.NoSplitException;
import shatter.driver.Run;

/** Singular values, descending, with their vectors. Closing frees U and V. */
@SuppressWarnings("ArrayRecordComponent")
record Triplets(Matrix u, double[] values, Matrix v) implements AutoCloseable {
  /** Fresh noise mends an iterate that was exactly singular by ill luck. */
  private static final int MOST_TRIES = 3;

  private static final EigOptions OPTIONS = new EigOptions(OptionalDouble.empty(), false, false);

  /**
   * Those of a square matrix that is not zero: A = W H and H = V S Vᴴ give U = W V. H has the
   * singular values of A, not their squares.
   */
  static Triplets of(Run run, Matrix matrix, Seed seed) {
    try (Scope scope = new Scope()) {
      Matrix w = scope.own(polarFactor(run, matrix, seed));
      Matrix product = scope.own(w.multiply(Product.ADJOINT_LEFT.withoutStrassen(), matrix, null));
      Matrix adjoint = scope.own(product.adjoint());
      Matrix h = scope.own(product.combine(0.5, adjoint, 0.5));
      product.close();
      adjoint.close();
      try (Diagonalization solved = Diagonalizer.solve(run, h, OPTIONS)) {
        Matrix v = solved.vectors();
        // A negative value is rounding error, and zero is nearer to the truth.
        double[] values =
            Arrays.stream(solved.values()).mapToDouble(value -> Math.max(0, value.re())).toArray();
        Matrix u = w.times(v);
        return new Triplets(u, values, v.retain());
      }
    }
  }

  private static Matrix polarFactor(Run run, Matrix matrix, Seed seed) {
    Optional<Journal.Entry> saved = run.journal().load("polar");
    if (saved.isPresent()) {
      return saved.get().matrices().get(0);
    }
    run.progress().stage("polar factor");
    double norm = TwoNorm.of(matrix, seed.child("norm"));
    Matrix factor =
        IntStream.range(0, MOST_TRIES)
            .mapToObj(tried -> PolarFactor.of(run, matrix, norm, seed.child("polar").child(tried)))
            .flatMap(Optional::stream)
            .findFirst()
            .orElseThrow(() -> new NoSplitException("the polar iteration does not converge"));
    run.journal().save("polar", new Journal.Entry(List.of(factor), new double[0]));
    return factor;
  }

  /** See {@link FactorErrors}. */
  double error(Matrix matrix, Seed seed) {
    try (Matrix identity = matrix.space().identity(values.length);
        Matrix s = identity.scaled(ones(values.length), values)) {
      return new FactorErrors(seed.child("verify")).of(matrix, values[0], u, s, v);
    }
  }

  @Override
  public void close() {
    u.close();
    v.close();
  }
}
