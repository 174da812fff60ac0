package shatter.driver.scaling;

import static shatter.blockmatrix.Scalings.ones;
import static shatter.blockmatrix.Scalings.reciprocals;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Scope;
import shatter.driver.basis.Nonzeros;
import shatter.driver.basis.Pencil;
import shatter.driver.journal.Codec;
import shatter.driver.step.Run;

/**
 * Evens out the logarithms of a pencil's nonzeros by least squares, with the eigenvalue's unit as
 * one more unknown: it makes the sum of all (log|a_ij| + r_i + c_j + u)² and (log|b_ij| + r_i +
 * c_j)² least. The scaled pencil is then the same in whatever units the equations, the unknowns and
 * time were given. Tiny entries that stand for zeros mislead it.
 */
final class Units {
  private static final Codec<Scaling> CODEC =
      new Codec<>(
          (scaling, out) ->
              out.integers(scaling.rows()).integers(scaling.columns()).number(scaling.unit()),
          in -> new Scaling(in.integers(), in.integers(), in.integer()));

  /** Below this share of its weight, the pattern does not determine u: it may be anything. */
  private static final double UNDETERMINED = 1e-7;

  private final Matrix counts;
  private final double[] inRows;
  private final Matrix weights;
  private final Laplacian laplacian;

  private Units(Matrix counts, double[] inRows, Matrix weights) {
    this.counts = counts;
    this.inRows = inRows;
    this.weights = weights;
    laplacian = Laplacian.ofPattern(weights);
  }

  /**
   * Costs a real multiplication and up to two factorizations. O(n) numbers and a bit for each entry
   * reach the driver. Nothing for a pencil without zeros, whose units a few sweeps of {@link
   * Equilibration} remove.
   */
  static Optional<Scaling> of(Run run, Pencil pencil) {
    return Nonzeros.isNearlyFull(pencil.a()) && Nonzeros.isNearlyFull(pencil.b().orElseThrow())
        ? Optional.empty()
        : Optional.of(run.journal().step("units", CODEC, () -> fitted(pencil)));
  }

  private static Scaling fitted(Pencil pencil) {
    Matrix b = pencil.b().orElseThrow();
    int size = pencil.size();
    try (Scope scope = new Scope()) {
      Matrix inA = scope.own(entrywise(pencil.a(), modulus -> 1));
      Matrix counts = scope.own(inA.combine(1, scope.own(entrywise(b, modulus -> 1)), 1));
      double[] ofUnit = Laplacian.sums(inA);
      double[] ofA = logSums(pencil.a());
      double[] logs = logSums(b);
      Arrays.setAll(logs, k -> logs[k] + ofA[k]);
      double[] inRows =
          Arrays.stream(Laplacian.sums(counts), 0, size).map(count -> Math.max(1, count)).toArray();
      Matrix shares = scope.own(counts.scaled(reciprocals(inRows), ones(size)));
      Product keepingZeros = Product.ADJOINT_LEFT.withoutStrassen();
      Units graph =
          new Units(counts, inRows, scope.own(counts.multiply(keepingZeros, shares, null)));
      double[] x = graph.solve(logs);
      double[] y = graph.solve(ofUnit);
      // With (r, c) = −x − u y, the equation of u is the last that is left.
      double entries = Arrays.stream(ofUnit, 0, size).sum();
      double pivot = entries - dot(ofUnit, y);
      double unit =
          pivot > UNDETERMINED * entries
              ? (dot(ofUnit, x) - Arrays.stream(ofA, 0, size).sum()) / pivot
              : 0;
      int[] exponents =
          IntStream.range(0, 2 * size).map(k -> (int) Math.round(-x[k] - unit * y[k])).toArray();
      int ofB = Math.getExponent(pencil.scaleB());
      return new Scaling(
          Arrays.stream(exponents, 0, size).map(e -> e - ofB).toArray(),
          Arrays.copyOfRange(exponents, size, 2 * size),
          (int) Math.round(unit) + ofB - Math.getExponent(pencil.scaleA()));
    }
  }

  /**
   * Solves the normal equations of the rows and then the columns. Without the rows, what is left is
   * the Laplacian of the graph that links two columns wherever they share a row.
   */
  private double[] solve(double[] sums) {
    int size = inRows.length;
    double[] means = IntStream.range(0, size).mapToDouble(i -> sums[i] / inRows[i]).toArray();
    double[] flow = counts.applyAdjoint(Dense.of(size, 1, means)).re();
    // The Laplacian counts each weight twice.
    Arrays.setAll(flow, j -> 2 * (sums[size + j] - flow[j]));
    double[] columns =
        weights.frobeniusNorm() == 0
            ? flow
            : laplacian.solve(weights, Laplacian.sums(weights), flow);
    double[] taken = counts.apply(Dense.of(size, 1, columns)).re();
    return IntStream.range(0, 2 * size)
        .mapToDouble(k -> k < size ? means[k] - taken[k] / inRows[k] : columns[k - size])
        .toArray();
  }

  private static double[] logSums(Matrix matrix) {
    try (Matrix logs = entrywise(matrix, modulus -> Math.log(modulus) / Math.log(2))) {
      return Laplacian.sums(logs);
    }
  }

  private interface OfModulus extends Serializable {
    double of(double modulus);
  }

  /** A function of each nonzero's modulus, and zero elsewhere. */
  private static Matrix entrywise(Matrix matrix, OfModulus function) {
    return matrix.map(
        (window, in) -> {
          Dense result = Entrywise.moduli(in[0]);
          double[] moduli = result.re();
          Arrays.setAll(moduli, k -> moduli[k] == 0 ? 0 : function.of(moduli[k]));
          return result;
        });
  }

  private static double dot(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(k -> x[k] * y[k]).sum();
  }
}
