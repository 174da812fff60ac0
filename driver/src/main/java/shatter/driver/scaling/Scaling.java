package shatter.driver.scaling;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.driver.basis.Eigenpairs;
import shatter.driver.basis.Pencil;
import shatter.driver.step.Run;

/**
 * The pencil (2ᵘ R A C, R B C), for diagonal R and C of powers of two. That rounds nothing, and
 * multiplies each eigenvalue by 2ᵘ. One matrix has R = C⁻¹ and u = 0. The exponents are kept, since
 * the factors overflow: convection on 600 points needs 2¹²⁷⁰.
 */
public record Scaling(int[] rows, int[] columns, int unit) {
  /** Lifts every binary exponent above zero, which then stands for no entry. */
  private static final int OFFSET = 1 << 29;

  /** Scaling by less than 2³ from end to end gains less than a digit. */
  private static final int LEAST_RANGE = 3;

  /** How a scaling is chosen. */
  public enum Fit {
    /** See {@link LeastNorm}. */
    LEAST_NORM("scaled to the least norm"),
    /** See {@link Balancing}. */
    BALANCED("balanced"),
    /** See {@link Units}. */
    UNITS("scaled to natural units"),
    /** See {@link Equilibration#of}. */
    EQUILIBRATED("equilibrated"),
    /** See {@link Equilibration#byB}. */
    BY_B("equilibrated by B alone"),
    /** See {@link Equilibration#symmetric}. */
    SYMMETRIC("scaled symmetrically"),
    NONE("unscaled");

    private final String words;

    Fit(String words) {
      this.words = words;
    }

    public String words() {
      return words;
    }
  }

  /**
   * The scaling, unless it would change too little to be worth an attempt.
   *
   * @param given A before it was brought into range, which may have flushed its small entries
   */
  public static Optional<Scaling> of(Fit fit, Run run, Matrix given, Pencil input) {
    return switch (fit) {
      case LEAST_NORM ->
          Optional.of(similarity(LeastNorm.exponents(run, given, input.a())))
              .filter(it -> range(it.columns) > LEAST_RANGE);
      case BALANCED -> Balancing.exponents(input.a()).map(Scaling::similarity);
      case UNITS ->
          Units.of(run, input).filter(it -> it.distance(Equilibration.of(input)) > LEAST_RANGE);
      case BY_B -> Equilibration.byB(input);
      case EQUILIBRATED -> Optional.of(Equilibration.of(input));
      case SYMMETRIC -> Optional.of(Equilibration.symmetric(input));
      case NONE -> Optional.empty();
    };
  }

  /** D⁻¹ A D, for the exponents of D. */
  static Scaling similarity(int[] exponents) {
    return new Scaling(Arrays.stream(exponents).map(e -> -e).toArray(), exponents, 0);
  }

  /** The exponent of the power of two that is nearest to a positive factor. */
  static int nearestExponent(double factor) {
    return Math.getExponent(factor * Math.sqrt(2));
  }

  /** The binary orders of magnitude by which two scalings differ, among the rows or the columns. */
  int distance(Scaling other) {
    return Math.max(
        range(IntStream.range(0, rows.length).map(i -> rows[i] - other.rows[i]).toArray()),
        range(IntStream.range(0, rows.length).map(j -> columns[j] - other.columns[j]).toArray()));
  }

  private static int range(int[] exponents) {
    IntSummaryStatistics all = Arrays.stream(exponents).summaryStatistics();
    return all.getMax() - all.getMin();
  }

  /** The scaled pencil, whose {@link Pencil#scale} leads back to the given eigenvalues. */
  public Pencil applied(Matrix a, Optional<Matrix> b, Seed seed) {
    try (Scope scope = new Scope()) {
      Matrix first =
          scope.own(shifted(a, Arrays.stream(rows).map(e -> e + unit).toArray(), columns));
      Pencil scaled = Pencil.of(first, b.map(it -> scope.own(shifted(it, rows, columns))), seed);
      return new Pencil(
          scaled.a(),
          scaled.b(),
          scaled.normA(),
          scaled.normB(),
          scaled.hermitian(),
          Math.scalb(scaled.scaleA(), -unit),
          scaled.scaleB());
    }
  }

  /** C V and R W, for a scaling whose factors are within range. The caller frees them. */
  public Eigenpairs undo(Eigenpairs pairs) {
    int[] same = new int[pairs.spectrum().size()];
    return pairs.mapped(v -> shifted(v, columns, same), w -> shifted(w, rows, same));
  }

  /** The columns of C V, each over a power of two that keeps it in range. The caller frees them. */
  public Matrix rightDirections(Matrix v) {
    return directions(v, columns);
  }

  /** The same of R W. */
  public Matrix leftDirections(Matrix w) {
    return directions(w, rows);
  }

  /**
   * About log₂ (‖C v‖ ‖R w‖) for each eigenvalue. Two jobs with no shuffle.
   *
   * @param pairs with vectors of length one
   * @param noise their entries up to this do not count
   */
  public int[] stretches(Eigenpairs pairs, double noise) {
    int[] ofRight = joined(pairs, magnitudes(pairs.right().vectors(), columns, noise));
    int[] ofLeft = joined(pairs, magnitudes(pairs.left(), rows, noise));
    return IntStream.range(0, ofRight.length).map(j -> ofRight[j] + ofLeft[j]).toArray();
  }

  /**
   * About the largest ‖D r‖ / ‖D v‖ among the eigenpairs of one matrix: what undoing the scaling
   * makes of their residuals. Two jobs with no shuffle.
   */
  public double undoneResidual(Eigenpairs pairs, Matrix residual) {
    int[] ofVectors = joined(pairs, magnitudes(pairs.right().vectors(), columns, 0));
    int[] ofResiduals = joined(pairs, magnitudes(residual, columns, 0));
    return IntStream.range(0, ofVectors.length)
        .mapToDouble(j -> Math.scalb(1.0, ofResiduals[j] - ofVectors[j]))
        .max()
        .orElse(0);
  }

  /** Both columns of a conjugate pair get the larger of their magnitudes. */
  private static int[] joined(Eigenpairs pairs, int[] magnitudes) {
    return IntStream.range(0, magnitudes.length)
        .map(j -> Math.max(magnitudes[j], magnitudes[j < pairs.spectrum().paired() ? j ^ 1 : j]))
        .toArray();
  }

  private static Matrix directions(Matrix vectors, int[] exponents) {
    return shifted(
        vectors,
        exponents,
        Arrays.stream(magnitudes(vectors, exponents, 0)).map(e -> -e).toArray());
  }

  /** The binary exponent of the largest entry in each column of D X. */
  private static int[] magnitudes(Matrix vectors, int[] exponents, double noise) {
    int count = vectors.columns();
    PieceFunction<double[]> largest =
        (window, in) -> {
          double[] most = new double[count];
          for (int j = 0; j < in[0].columns(); j++) {
            int column = window.columns()[j];
            for (int i = 0; i < in[0].rows(); i++) {
              double size = Math.max(Math.abs(in[0].re(i, j)), Math.abs(in[0].im(i, j)));
              if (size > noise) {
                most[column] =
                    Math.max(
                        most[column],
                        OFFSET + Math.getExponent(size) + exponents[window.rows()[i]]);
              }
            }
          }
          return most;
        };
    return Arrays.stream(vectors.reduce(largest, Math::max))
        .mapToInt(e -> (int) e - OFFSET)
        .toArray();
  }

  private static Matrix shifted(Matrix matrix, int[] ofRows, int[] ofColumns) {
    return matrix.map(
        (window, in) -> {
          Dense result = in[0].copy();
          for (double[] plane : result.planes()) {
            int at = 0;
            for (int column : window.columns()) {
              for (int row : window.rows()) {
                plane[at] = Math.scalb(plane[at], ofRows[row] + ofColumns[column]);
                at++;
              }
            }
          }
          return result;
        });
  }
}
