package shatter.driver.basis;

import java.io.Serializable;
import java.util.Arrays;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Window;

/** Fixes each eigenvector's phase, so that seeds and cluster sizes agree on it. */
public final class Phases {
  /** Entries this near the largest modulus count as tied, and the first of them is taken. */
  private static final double TIE = 1e-10;

  private Phases() {}

  /**
   * Columns of length one, each turned so that its largest entry is real and positive. No shuffle.
   */
  public static Matrix fixed(Matrix vectors) {
    int[] pivots = pivots(vectors);
    double[] entries = vectors.reduce((at, in) -> pivotEntries(at, in[0], pivots), Double::sum);
    return vectors.map((at, in) -> turned(at, in[0], pivots, entries));
  }

  /** The row of the largest entry in each column of length one. No shuffle. */
  public static int[] pivots(Matrix vectors) {
    int rows = vectors.rows();
    int count = vectors.columns();
    double[] largest =
        vectors.reduce(
            (at, in) -> ofEntries(at, in[0], count, (i, j, square) -> square), Math::max);
    Score first = (i, j, square) -> square >= (1 - 2 * TIE) * largest[j] ? rows - i : 0;
    double[] fromEnd = vectors.reduce((at, in) -> ofEntries(at, in[0], count, first), Math::max);
    return Arrays.stream(fromEnd).mapToInt(back -> rows - (int) back).toArray();
  }

  private interface Score extends Serializable {
    double of(int row, int column, double squaredModulus);
  }

  /** The highest score in each column. */
  private static double[] ofEntries(Window window, Dense piece, int count, Score score) {
    double[] best = new double[count];
    for (int j = 0; j < piece.columns(); j++) {
      int column = window.columns()[j];
      for (int i = 0; i < piece.rows(); i++) {
        double square = piece.re(i, j) * piece.re(i, j) + piece.im(i, j) * piece.im(i, j);
        double value = score.of(window.rows()[i], column, square);
        if (value > best[column]) {
          best[column] = value;
        }
      }
    }
    return best;
  }

  private static double[] pivotEntries(Window window, Dense piece, int[] pivots) {
    double[] parts = new double[2 * pivots.length];
    for (int j = 0; j < piece.columns(); j++) {
      int column = window.columns()[j];
      int i = Arrays.binarySearch(window.rows(), pivots[column]);
      if (i >= 0) {
        parts[2 * column] = piece.re(i, j);
        parts[2 * column + 1] = piece.im(i, j);
      }
    }
    return parts;
  }

  private static Dense turned(Window window, Dense piece, int[] pivots, double[] entries) {
    Dense result = Dense.zeros(piece.rows(), piece.columns(), piece.isComplex());
    for (int j = 0; j < piece.columns(); j++) {
      int column = window.columns()[j];
      double modulus = Math.hypot(entries[2 * column], entries[2 * column + 1]);
      double c = entries[2 * column] / modulus;
      double s = -entries[2 * column + 1] / modulus;
      for (int i = 0; i < piece.rows(); i++) {
        double im =
            window.rows()[i] == pivots[column] ? 0 : s * piece.re(i, j) + c * piece.im(i, j);
        result.set(i, j, c * piece.re(i, j) - s * piece.im(i, j), im);
      }
    }
    return result;
  }
}
