package shatter.driver.scaling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;
import shatter.blockmatrix.Window;
import shatter.driver.basis.Nonzeros;
import shatter.driver.journal.Codec;
import shatter.driver.step.OneTask;
import shatter.driver.step.Run;

/**
 * Finds the scaling that gives an irreducible matrix its least Frobenius norm, and so brings it
 * nearest to a normal one. The squared norm of a_ij exp(x_j − x_i) is convex in x. Sweeps that
 * match each row to its column stop at once on a convection matrix; a graph Laplacian sees the
 * whole chain.
 */
final class LeastNorm {
  private static final int MOST_STEPS = 28;

  /** A step that moves the logarithms by less is lost in rounding them to powers of two. */
  private static final double SETTLED = 0.5;

  /** A row or column with less than this share of the mean weight hardly shows in a Newton step. */
  private static final double EVEN = 1e-6;

  /** Tried along each Newton step. Far from the least norm, steps fall short. */
  private static final double[] LENGTHS = {0, 1, 2, 4, 0.5, 0.1, 0.01};

  /** Added to each log |a_ij|, so that zero can stand for no entry. */
  private static final double OFFSET = 1000;

  private static final Codec<int[]> CODEC =
      new Codec<>((exponents, out) -> out.integers(exponents), Codec.In::integers);

  private final Matrix logs;
  private final int size;
  private final Laplacian laplacian;

  private LeastNorm(Matrix logs) {
    this.logs = logs;
    size = logs.rows();
    laplacian = Laplacian.connected(size);
  }

  /** The exponents of D in D⁻¹ A D. Only O(n) numbers reach the driver. */
  static int[] exponents(Run run, Matrix matrix, Matrix inRange) {
    Supplier<int[]> search =
        () -> {
          run.progress().stage("scale " + matrix.rows());
          return OneTask.ifItFits(
              run, CODEC, (own, in) -> exponents(in[0], in[1]), matrix, inRange);
        };
    return run.journal().step("scaling", CODEC, search);
  }

  private static int[] exponents(Matrix matrix, Matrix inRange) {
    Optional<int[]> found = Balancing.exponents(inRange);
    int[] balanced = found.orElse(new int[matrix.rows()]);
    if (found.isEmpty() && isLeastAlready(inRange)) {
      return balanced;
    }
    try (Matrix logs = matrix.map((window, in) -> logs(window, in[0]))) {
      return Arrays.stream(new LeastNorm(logs).search(balanced))
          .mapToInt(x -> (int) Math.round(x / Math.log(2)))
          .toArray();
    }
  }

  /**
   * Whether the first Newton step is too short to count, which takes no logarithm. Zeros can hide a
   * chain of small entries from it, that only the fit would see.
   */
  private static boolean isLeastAlready(Matrix matrix) {
    if (!Nonzeros.isNearlyFull(matrix)) {
      return false;
    }
    double over = 1 / matrix.frobeniusNorm();
    PieceFunction<Dense> squared =
        (window, in) -> {
          Dense piece = Entrywise.moduli(in[0]);
          double[] entries = piece.re();
          for (int k = 0; k < entries.length; k++) {
            entries[k] *= over * (over * entries[k]);
          }
          Entrywise.mapDiagonal(piece, window, entry -> Complex.ZERO);
          return piece;
        };
    try (Matrix squares = matrix.map(squared)) {
      double[] sums = Laplacian.sums(squares);
      DoubleSummaryStatistics weights = Arrays.stream(sums).summaryStatistics();
      return weights.getMin() > EVEN * weights.getAverage()
          && range(newton(Laplacian.connected(matrix.rows()), squares, sums)) < SETTLED;
    }
  }

  /**
   * Newton steps stall where a few entries outweigh the others, so it starts from a balancing or
   * the fit.
   */
  private double[] search(int[] balanced) {
    double[] x = Arrays.stream(balanced).mapToDouble(exponent -> exponent * Math.log(2)).toArray();
    if (logs.frobeniusNorm() == 0) {
      return x;
    }
    double[] fit = leastSquares();
    double[] step = IntStream.range(0, size).mapToDouble(i -> fit[i] - x[i]).toArray();
    double[] lengths = {0, 1};
    for (int round = 0; round <= MOST_STEPS; round++) {
      double[] sizes = logSquaredNorms(x, step, lengths);
      int best =
          IntStream.range(0, sizes.length)
              .boxed()
              .min(Comparator.comparingDouble(k -> sizes[k]))
              .orElseThrow();
      for (int i = 0; i < size; i++) {
        x[i] += lengths[best] * step[i];
      }
      // An error of one, spread over a chain of n, changes the norm by 1/n².
      boolean flat = !(sizes[0] - sizes[best] > 0.1 / size / size);
      if (round > 0 && (flat || lengths[best] * range(step) < SETTLED)) {
        break;
      }
      step = newton(x, sizes[best]);
      lengths = range(step) < SETTLED ? new double[] {0} : LENGTHS;
    }
    return x;
  }

  /** Evens out the logarithms. That is the answer wherever a_ij and a_ji can get one size. */
  private double[] leastSquares() {
    try (Matrix links =
        logs.map(
            (window, in) ->
                Dense.of(
                    in[0].rows(),
                    in[0].columns(),
                    Arrays.stream(in[0].re()).map(Math::signum).toArray()))) {
      double[] counts = Laplacian.sums(links);
      double[] sums = Laplacian.sums(logs);
      double mean = Arrays.stream(sums).sum() / Arrays.stream(counts).sum();
      double[] flow = new double[size];
      Arrays.setAll(flow, i -> sums[i] - sums[size + i] - mean * (counts[i] - counts[size + i]));
      return range(flow) < 1e-6 ? new double[size] : laplacian.solve(links, counts, flow);
    }
  }

  /** The Hessian is the Laplacian of the squared entries, here over their sum. */
  private double[] newton(double[] x, double logSquaredNorm) {
    double[] at = x.clone();
    PieceFunction<Dense> squared =
        (window, in) -> {
          Dense piece = in[0].copy();
          int k = 0;
          for (int j : window.columns()) {
            for (int i : window.rows()) {
              double log = piece.re()[k];
              piece.re()[k++] = log == 0 ? 0 : Math.exp(2 * (log + at[j] - at[i]) - logSquaredNorm);
            }
          }
          return piece;
        };
    try (Matrix squares = logs.map(squared)) {
      return newton(laplacian, squares, Laplacian.sums(squares));
    }
  }

  private static double[] newton(Laplacian laplacian, Matrix squares, double[] sums) {
    int size = squares.rows();
    double[] flow = new double[size];
    Arrays.setAll(flow, i -> (sums[i] - sums[size + i]) / 2);
    return range(flow) < 1e-9 / size ? new double[size] : laplacian.solve(squares, sums, flow);
  }

  /** The log of the squared norm at x plus each length of the step, in one job. */
  private double[] logSquaredNorms(double[] x, double[] step, double[] lengths) {
    double[] from = x.clone();
    return logs.reduce(
        (window, in) ->
            Arrays.stream(lengths)
                .map(length -> logSquaredNorm(window, in[0].re(), from, step, length))
                .toArray(),
        (a, b) ->
            a == b ? a + Math.log(2) : Math.max(a, b) + Math.log1p(Math.exp(-Math.abs(a - b))));
  }

  private static double logSquaredNorm(
      Window window, double[] logs, double[] x, double[] step, double length) {
    double largest = Double.NEGATIVE_INFINITY;
    double sum = 0;
    int k = 0;
    for (int j : window.columns()) {
      for (int i : window.rows()) {
        if (logs[k++] != 0) {
          double term =
              2 * (logs[k - 1] + x[j] - x[i] + (length == 0 ? 0 : length * (step[j] - step[i])));
          sum =
              term > largest ? sum * Math.exp(largest - term) + 1 : sum + Math.exp(term - largest);
          largest = Math.max(largest, term);
        }
      }
    }
    return largest + Math.log(sum);
  }

  /** The diagonal does not change, and so does not count. */
  private static Dense logs(Window window, Dense piece) {
    Dense logs = Entrywise.moduli(piece);
    double[] entries = logs.re();
    Arrays.setAll(entries, k -> entries[k] > 0 ? OFFSET + Math.log(entries[k]) : 0);
    Entrywise.mapDiagonal(logs, window, entry -> Complex.ZERO);
    return logs;
  }

  private static double range(double[] values) {
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    return all.getMax() - all.getMin();
  }
}
