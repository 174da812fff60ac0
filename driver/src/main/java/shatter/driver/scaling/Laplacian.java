package shatter.driver.scaling;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.factor.BlockLu;
import shatter.driver.basis.Nonzeros;

/**
 * Solves L x = b for the Laplacian of a weighted graph: by conjugate gradients where a few steps
 * do, and by one real factorization where the graph is long and thin.
 */
final class Laplacian {
  /** A node this much lighter than the mean is held still, or rounding error would move it. */
  private static final double WEIGHTLESS = 1e-12;

  /** Each is two jobs, so this many cost less than a factorization across executors. */
  private static final int MOST_STEPS = 20;

  private static final double SOLVED = 1e-8;

  private final int[] components;
  private boolean quick = true;

  private Laplacian(int[] components) {
    this.components = components;
  }

  /** For a connected graph of so many nodes. */
  static Laplacian connected(int size) {
    return new Laplacian(new int[size]);
  }

  /**
   * For the graph of a symmetric pattern. Each connected component has a free level of its own,
   * which rounding error would set at will. So each node is labelled with its component's first.
   */
  static Laplacian ofPattern(Matrix weights) {
    BitSet[] links = Nonzeros.columns(weights);
    int[] components = new int[links.length];
    BitSet seen = new BitSet();
    for (int first = 0; first < links.length; first = seen.nextClearBit(first)) {
      BitSet open = new BitSet();
      for (int node = first; node >= 0; node = open.nextSetBit(0)) {
        components[node] = first;
        seen.set(node);
        open.or(links[node]);
        open.andNot(seen);
      }
    }
    return new Laplacian(components);
  }

  /** The sums of a real matrix's rows, and then of its columns. One job with no shuffle. */
  static double[] sums(Matrix matrix) {
    int size = matrix.rows();
    return matrix.reduce(
        (window, in) -> {
          double[] sums = new double[2 * size];
          double[] entries = in[0].re();
          double[] ofRows = new double[window.rows().length];
          int at = 0;
          for (int column : window.columns()) {
            double sum = 0;
            for (int i = 0; i < ofRows.length; i++, at++) {
              ofRows[i] += entries[at];
              sum += entries[at];
            }
            sums[size + column] = sum;
          }
          for (int i = 0; i < ofRows.length; i++) {
            sums[window.rows()[i]] = ofRows[i];
          }
          return sums;
        },
        Double::sum);
  }

  /** An x for the weights W + Wᵀ, given W's {@link #sums}. In each component, b adds up to zero. */
  double[] solve(Matrix weights, double[] sums, double[] b) {
    int size = b.length;
    double total = Arrays.stream(sums).sum();
    double[] roots = new double[size];
    Arrays.setAll(
        roots,
        i -> Math.sqrt((sums[i] + sums[size + i]) * (1 + WEIGHTLESS) + WEIGHTLESS * total / size));
    double[] totals = new double[size];
    for (int i = 0; i < size; i++) {
      totals[components[i]] += roots[i] * roots[i];
    }
    Normalized normalized = new Normalized(roots, components, totals);
    Dense right = column(size, i -> b[i] / roots[i]);
    Optional<Dense> found =
        quick ? conjugateGradients(x -> normalized.apply(weights, x), right) : Optional.empty();
    quick = found.isPresent();
    double[] y = found.orElseGet(() -> byFactoring(normalized, weights, right)).re();
    return IntStream.range(0, size).mapToDouble(i -> y[i] / roots[i]).toArray();
  }

  private static Dense column(int size, IntToDoubleFunction entry) {
    return Dense.of(size, 1, IntStream.range(0, size).mapToDouble(entry).toArray());
  }

  /**
   * The Laplacian scaled by the roots r of the degrees, with each component's constants moved from
   * the null space to an eigenvalue of one: I − (W + Wᵀ) / r rᵀ, plus r rᵀ / rᵀr within each.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Normalized(double[] roots, int[] components, double[] totals)
      implements Serializable {
    /** Two jobs with no shuffle. */
    Dense apply(Matrix weights, Dense x) {
      Dense scaled = column(roots.length, i -> x.re()[i] / roots[i]);
      double[] out = weights.apply(scaled).re();
      double[] in = weights.applyAdjoint(scaled).re();
      double[] levels = new double[roots.length];
      for (int i = 0; i < roots.length; i++) {
        levels[components[i]] += roots[i] * x.re()[i] / totals[components[i]];
      }
      return column(
          roots.length,
          i -> x.re()[i] - (out[i] + in[i]) / roots[i] + roots[i] * levels[components[i]]);
    }

    /** The caller frees it. */
    Matrix formed(Matrix weights) {
      return weights.mapWithAdjoint(
          (window, in) -> {
            double[] entries = in[1].re();
            int at = 0;
            for (int j : window.columns()) {
              for (int i : window.rows()) {
                double both = roots[i] * roots[j];
                double level = components[i] == components[j] ? both / totals[components[i]] : 0;
                entries[at] = (i == j ? 1 : 0) - (in[0].re()[at] + entries[at]) / both + level;
                at++;
              }
            }
            return in[1];
          });
    }
  }

  private static Dense byFactoring(Normalized normalized, Matrix weights, Dense right) {
    try (Matrix operator = normalized.formed(weights);
        BlockLu factors = BlockLu.of(operator)) {
      return factors.solve(right);
    }
  }

  private static Optional<Dense> conjugateGradients(UnaryOperator<Dense> operator, Dense right) {
    Dense x = Dense.zeros(right.rows(), 1, false);
    Dense residual = right;
    Dense direction = right;
    for (int step = 0; residual.frobeniusNorm() > SOLVED * right.frobeniusNorm(); step++) {
      if (step == MOST_STEPS) {
        return Optional.empty();
      }
      Dense image = operator.apply(direction);
      double before = Math.pow(residual.frobeniusNorm(), 2);
      double length = before / direction.applyAdjoint(image).re(0, 0);
      x = Entrywise.combine(1, x, length, direction);
      residual = Entrywise.combine(1, residual, -length, image);
      direction =
          Entrywise.combine(1, residual, Math.pow(residual.frobeniusNorm(), 2) / before, direction);
    }
    return Optional.of(x);
  }
}
