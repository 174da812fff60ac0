package shatter.driver.wide;

import java.math.MathContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;

/** A small matrix of long numbers, by rows, in arithmetic that owes nothing to limbs. */
public record Exact(BigComplex[][] entries) {
  private static final MathContext DIGITS = new MathContext(200);

  public static Exact of(int rows, int columns, BiFunction<Integer, Integer, BigComplex> entry) {
    BigComplex[][] entries = new BigComplex[rows][columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        entries[i][j] = entry.apply(i, j);
      }
    }
    return new Exact(entries);
  }

  public static Exact sum(List<? extends Matrix> terms) {
    List<Dense> all = terms.stream().map(Matrix::toDense).toList();
    return of(
        all.get(0).rows(),
        all.get(0).columns(),
        (i, j) ->
            all.stream()
                .map(it -> BigComplex.of(it.get(i, j)))
                .reduce(BigComplex.ZERO, BigComplex::plus));
  }

  public static Exact of(Matrix matrix) {
    return sum(List.of(matrix));
  }

  public static Exact diagonal(List<BigComplex> values) {
    return of(
        values.size(), values.size(), (i, j) -> i.equals(j) ? values.get(i) : BigComplex.ZERO);
  }

  private static BigComplex times(BigComplex x, BigComplex y) {
    return x.times(y.re()).plus(new BigComplex(x.im().negate(), x.re()).times(y.im()));
  }

  public Exact times(Exact right) {
    return of(
        entries.length,
        right.entries[0].length,
        (i, j) ->
            IntStream.range(0, right.entries.length)
                .mapToObj(k -> times(entries[i][k], right.entries[k][j]))
                .reduce(BigComplex.ZERO, BigComplex::plus));
  }

  public Exact minus(Exact other) {
    return of(
        entries.length, entries[0].length, (i, j) -> entries[i][j].minus(other.entries[i][j]));
  }

  public Exact adjoint() {
    return of(entries[0].length, entries.length, (i, j) -> entries[j][i].conjugate());
  }

  /** By Gauss and Jordan's elimination, to 200 digits. */
  public Exact inverse() {
    int n = entries.length;
    BigComplex[][] rows =
        of(
                n,
                2 * n,
                (i, j) -> j < n ? entries[i][j] : j - n == i ? BigComplex.ONE : BigComplex.ZERO)
            .entries;
    for (int k = 0; k < n; k++) {
      int column = k;
      Arrays.sort(rows, k, n, Comparator.comparingDouble(row -> -row[column].rounded().abs()));
      BigComplex[] pivots = rows[k];
      BigComplex factor = pivots[k].reciprocal(DIGITS);
      Arrays.setAll(pivots, j -> times(pivots[j], factor).rounded(DIGITS.getPrecision()));
      for (BigComplex[] row : rows) {
        BigComplex lead = row == pivots ? BigComplex.ZERO : row[k];
        Arrays.setAll(
            row, j -> row[j].minus(times(lead, pivots[j])).rounded(DIGITS.getPrecision()));
      }
    }
    return of(n, n, (i, j) -> rows[i][n + j]);
  }

  public Dense rounded() {
    Dense matrix = Dense.zeros(entries.length, entries[0].length, true);
    for (int i = 0; i < matrix.rows(); i++) {
      for (int j = 0; j < matrix.columns(); j++) {
        matrix.set(i, j, entries[i][j].rounded());
      }
    }
    return matrix;
  }

  /** The Frobenius norm. */
  public double norm() {
    return rounded().frobeniusNorm();
  }
}
