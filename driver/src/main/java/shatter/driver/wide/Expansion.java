package shatter.driver.wide;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Window;

/**
 * A matrix as a sum of matrices of any doubles, each times a power of two: the form in which one
 * comes in, and is scaled. Closing frees the terms.
 *
 * @param terms at least one
 * @param error log₂ of a bound on the error of each entry
 */
public record Expansion(List<Term> terms, double error) implements Resource {
  /** The matrix times 2 to the exponent. */
  public record Term(Matrix matrix, int exponent) {}

  /** A matrix that is exact as it is, and stays the caller's. */
  public static Expansion of(Matrix matrix) {
    return new Expansion(List.of(new Term(matrix.retain(), 0)), Log2.ZERO);
  }

  /** Under a map that only moves or drops entries. The caller frees the result. */
  public Expansion mapped(UnaryOperator<Matrix> map) {
    return new Expansion(
        terms.stream().map(term -> new Term(map.apply(term.matrix), term.exponent)).toList(),
        error);
  }

  /**
   * The matrix with each row and each column times a power of two, which the caller frees. It is
   * exact unless that takes bits below the tolerance. No shuffle.
   */
  public Wide scaled(Radix radix, int[] rows, int[] columns, double tolerance) {
    int[] exponents = exponents();
    double[] range =
        first()
            .reduce(
                (window, in) -> {
                  double[] ends = {Log2.ZERO, Log2.ZERO};
                  visit(
                      window,
                      in,
                      (term, plane, at, row, column, entry) -> {
                        int shift = exponents[term] + rows[row] + columns[column];
                        ends[0] = Math.max(ends[0], Math.getExponent(entry) + shift);
                        ends[1] = Math.max(ends[1], -lowestBit(entry) - shift);
                      });
                  return ends;
                },
                Math::max,
                others());
    double root = Log2.of(Math.sqrt((double) rows.length * columns.length));
    double finest = Math.max(-range[1], tolerance - root);
    LimbSum sum = new LimbSum(radix, first());
    if (range[0] != Log2.ZERO) {
      int lowest = radix.place(finest);
      for (int place = lowest; range[0] + 2 > (double) place * radix.bits(); place++) {
        int own = place;
        sum.add(place, () -> digits(radix, own, rows, columns));
      }
      if (-range[1] < (double) lowest * radix.bits()) {
        sum.neglect((double) lowest * radix.bits() + root + Log2.of(terms.size()));
      }
    }
    sum.neglect(error + root + largest(rows) + largest(columns));
    return sum.total(Log2.ZERO);
  }

  /** The sum of the terms' digits at one place. */
  private Matrix digits(Radix radix, int place, int[] rows, int[] columns) {
    int[] exponents = exponents();
    return first()
        .map(
            (window, in) -> {
              Dense sum = Radix.zerosLike(in);
              double[][] planes = {sum.re(), sum.im()};
              visit(
                  window,
                  in,
                  (term, plane, at, row, column, entry) ->
                      planes[plane][at] +=
                          radix.digit(entry, exponents[term] + rows[row] + columns[column], place));
              return sum;
            },
            others());
  }

  /**
   * About log₂ of each column's length, once each row is multiplied by a power of two. It is right
   * to a few digits for the terms of a {@link Wide}. No shuffle.
   */
  double[] columnSizes(int[] rows) {
    int[] exponents = exponents();
    int count = first().columns();
    PieceFunction<double[]> ofPiece =
        (window, in) -> {
          double[] sizes = new double[count];
          Arrays.fill(sizes, Log2.ZERO);
          visit(
              window,
              in,
              (term, plane, at, row, column, entry) ->
                  sizes[column] =
                      Math.max(
                          sizes[column], Math.getExponent(entry) + exponents[term] + rows[row]));
          Dense inRange = Radix.zerosLike(in);
          double[][] planes = {inRange.re(), inRange.im()};
          visit(
              window,
              in,
              (term, plane, at, row, column, entry) ->
                  planes[plane][at] +=
                      entry * power(exponents[term] + rows[row] - (int) sizes[column]));
          double[] lengths = inRange.columnNorms();
          for (int j = 0; j < lengths.length; j++) {
            sizes[window.columns()[j]] += Log2.of(lengths[j]);
          }
          return sizes;
        };
    return first().reduce(ofPiece, (one, other) -> Log2.sum(2 * one, 2 * other) / 2, others());
  }

  private interface Visitor {
    void see(int term, int plane, int at, int row, int column, double entry);
  }

  /** Shows each part of each entry of the pieces, unless it is zero. */
  private static void visit(Window window, Dense[] pieces, Visitor visitor) {
    for (int term = 0; term < pieces.length; term++) {
      for (int plane = 0; plane < pieces[term].planes().size(); plane++) {
        double[] entries = pieces[term].planes().get(plane);
        int at = 0;
        for (int column : window.columns()) {
          for (int row : window.rows()) {
            if (entries[at] != 0) {
              visitor.see(term, plane, at, row, column, entries[at]);
            }
            at++;
          }
        }
      }
    }
  }

  /** 2 to an exponent of at most zero; zero if that is no normal double. */
  private static double power(int exponent) {
    return Double.longBitsToDouble((long) Math.max(0, exponent + Double.MAX_EXPONENT) << 52);
  }

  /** The exponent of the last bit that is set. */
  private static int lowestBit(double entry) {
    return Math.max(Math.getExponent(entry), Double.MIN_EXPONENT)
        - 52
        + Math.min(52, Long.numberOfTrailingZeros(Double.doubleToRawLongBits(entry)));
  }

  /** The greatest of some exponents. */
  public static int largest(int[] exponents) {
    return Arrays.stream(exponents).max().orElse(0);
  }

  private int[] exponents() {
    return terms.stream().mapToInt(Term::exponent).toArray();
  }

  private Matrix first() {
    return terms.get(0).matrix;
  }

  private Matrix[] others() {
    return terms.stream().skip(1).map(Term::matrix).toArray(Matrix[]::new);
  }

  @Override
  public void close() {
    terms.forEach(term -> term.matrix.close());
  }
}
