package shatter.driver.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Strips;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.basis.Eigenpairs;
import shatter.driver.basis.Estimate;
import shatter.driver.basis.Pencil;
import shatter.driver.basis.Spectrum;

/**
 * How far each eigenvalue may lie from a true one. With wᴴB v = 1 and r = A v − λ B v, to first
 * order |δλ| ≤ |w|ᵀ (|r| + ε (|A| + |λ| |B|) |v|), entry by entry. No scaling of rows and columns
 * changes that, and it leaves the small eigenvalues of a graded problem small errors.
 *
 * @param firstOrder those bounds, for the eigenvalues that were not deflated by rank
 * @param rounding their second terms: what rounding the entries of A and B would cause
 * @param estimates for all eigenvalues, widened by {@link Discs} where first order fails
 */
record ErrorBounds(List<Estimate> firstOrder, double[] rounding, List<Estimate> estimates) {
  /** A pencil's eigenvalues have no bound but the range of doubles. */
  private static final double UNBOUNDED = Double.MAX_VALUE / 4;

  /**
   * The rounding term costs a multiplication, so norms bound it unless rows or columns differ so
   * much in length.
   */
  private static final double GRADED = 30;

  static ErrorBounds of(Pencil pencil, Measured measured) {
    return of(pencil, measured, 0);
  }

  /**
   * For eigenpairs of a matrix that lies this far from the pencil's: no residual counts as less.
   */
  static ErrorBounds of(Pencil pencil, Measured measured, double moved) {
    Eigenpairs pairs = measured.pairs();
    Spectrum spectrum = pairs.spectrum();
    int simple = spectrum.size() - pairs.repeated().size();
    double[] conditions = pairs.conditions();
    double[] ofResidual = withLeft(pairs, measured.residual(), spectrum);
    double[] rounding =
        pencil.b().isPresent()
                || isGraded(pencil.a().rowNorms())
                || isGraded(pencil.a().columnNorms())
            ? rounding(pencil, pairs)
            : Arrays.stream(conditions)
                .map(condition -> Matrix.EPSILON * condition * pencil.normA())
                .toArray();
    boolean real = !measured.residual().isComplex();
    List<Estimate> firstOrder = new ArrayList<>();
    for (int j = 0; j < simple; j++) {
      double condition = pencil.b().isPresent() ? conditions[j] : Math.max(1, conditions[j]);
      firstOrder.add(
          new Estimate(
              spectrum.value(j),
              condition,
              Math.max(ofResidual[j], condition * moved) + rounding[j],
              real && spectrum.value(j).isReal()));
    }
    List<Estimate> widened =
        Discs.widened(
            firstOrder, pencil.b().isPresent() ? UNBOUNDED : TwoNorm.MARGIN * pencil.normA());
    return new ErrorBounds(
        firstOrder,
        rounding,
        pencil.hermitian()
            ? hermitian(pencil, measured, moved, widened)
            : Discs.beside(widened, pairs.repeated()));
  }

  /**
   * The eigenvalues are real, and one matrix has one within each residual, however they cluster.
   */
  private static List<Estimate> hermitian(
      Pencil pencil, Measured measured, double moved, List<Estimate> widened) {
    double[] residuals = measured.residual().columnNorms();
    List<Estimate> estimates = new ArrayList<>();
    for (Estimate one : widened) {
      double sure =
          pencil.b().isPresent()
              ? UNBOUNDED
              : Math.max(residuals[estimates.size()], moved) + Matrix.EPSILON * pencil.normA();
      estimates.add(new Estimate(one.value(), one.condition(), Math.min(one.error(), sure), true));
    }
    return estimates;
  }

  private static boolean isGraded(double[] lengths) {
    DoubleSummaryStatistics all = Arrays.stream(lengths).summaryStatistics();
    return all.getMax() > GRADED * all.getMin();
  }

  /** One real multiplication for each matrix. */
  private static double[] rounding(Pencil pencil, Eigenpairs pairs) {
    Spectrum spectrum = pairs.spectrum();
    Product product = Product.PLAIN.withoutStrassen().scaled(Matrix.EPSILON);
    double[] sums = new double[spectrum.size()];
    try (Matrix v =
        pairs
            .right()
            .vectors()
            .map(
                Strips.mapping((at, in) -> Entrywise.moduli(spectrum.complexColumns(at, in[0]))))) {
      Function<Matrix, double[]> term =
          matrix -> {
            try (Matrix moduli = matrix.map((at, in) -> Entrywise.moduli(in[0]));
                Matrix image = moduli.multiply(product, v, null)) {
              return withLeft(pairs, image, new Spectrum(List.of(), 0));
            }
          };
      double[] ofA = term.apply(pencil.a());
      double[] ofB = pencil.b().map(term).orElse(sums);
      Arrays.setAll(sums, j -> ofA[j] + spectrum.value(j).abs() * ofB[j]);
    }
    return sums;
  }

  /** Each |w|ᵀ|x|, for columns x in the form that a spectrum describes. One job with no shuffle. */
  private static double[] withLeft(Eigenpairs pairs, Matrix columns, Spectrum form) {
    Spectrum spectrum = pairs.spectrum();
    PieceFunction<double[]> products =
        (at, in) -> {
          double[] w = Entrywise.moduli(spectrum.complexColumns(at, in[0])).re();
          double[] x = Entrywise.moduli(form.complexColumns(at, in[1])).re();
          double[] sums = new double[in[0].columns()];
          for (int j = 0, k = 0; j < sums.length; j++) {
            double sum = 0;
            for (int end = k + in[0].rows(); k < end; k++) {
              sum += w[k] * x[k];
            }
            sums[j] = sum;
          }
          return sums;
        };
    double[] sums =
        pairs.left().reduce(Strips.perColumn(spectrum.size(), products), Double::sum, columns);
    Arrays.setAll(sums, j -> pairs.share(j) * sums[j]);
    return sums;
  }

  /**
   * Whether an eigenvalue's error is above this share of it, and this many times its rounding term.
   */
  boolean isImprovable(int index, double share, double factor) {
    if (index >= firstOrder.size()) {
      return false;
    }
    Estimate one = firstOrder.get(index);
    return one.error() > share * one.value().abs() && one.error() > factor * rounding[index];
  }
}
