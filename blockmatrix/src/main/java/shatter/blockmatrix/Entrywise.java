package shatter.blockmatrix;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/** Entry-by-entry arithmetic on one piece, whose place in the whole a window gives. */
public final class Entrywise {
  private Entrywise() {}

  /** The piece of factor · A + shift · I. */
  public static Dense affine(Dense piece, Window window, Complex factor, Complex shift) {
    Dense result;
    double c = factor.re();
    double s = factor.im();
    if (factor.isReal()) {
      result = Dense.of(piece.rows(), piece.columns(), times(c, piece.re()), times(c, piece.im()));
    } else {
      result =
          Dense.of(
              piece.rows(),
              piece.columns(),
              sum(c, piece.re(), -s, piece.im()),
              sum(s, piece.re(), c, piece.im()));
    }
    if (!shift.isReal()) {
      result = result.withImaginaryPlane();
    }
    addToDiagonal(result, window, shift);
    return result;
  }

  /** The piece a · x + b · y. */
  public static Dense combine(double a, Dense x, double b, Dense y) {
    if (x.rows() != y.rows() || x.columns() != y.columns()) {
      throw new IllegalArgumentException("cannot add " + x + " and " + y);
    }
    return Dense.of(x.rows(), x.columns(), sum(a, x.re(), b, y.re()), sum(a, x.im(), b, y.im()));
  }

  /** Adds a piece of the same shape and field in place, to one that nobody else has seen yet. */
  static void add(Dense piece, Dense sum) {
    for (int plane = 0; plane < sum.planes().size(); plane++) {
      double[] to = sum.planes().get(plane);
      add(1, piece.planes().get(plane), to, to.length);
    }
  }

  /** Adds a multiple of the start of one plain array to another's. */
  public static void add(double weight, double[] from, double[] to, int count) {
    for (int i = 0; i < count; i++) {
      to[i] += weight * from[i];
    }
  }

  /** Fills the start of an array with a run of complex entries, as pairs of their two parts. */
  public static void interleave(Dense piece, int from, int count, double[] pairs) {
    double[] re = piece.re();
    double[] im = piece.im();
    for (int i = 0; i < count; i++) {
      pairs[2 * i] = re[from + i];
      pairs[2 * i + 1] = im[from + i];
    }
  }

  /** The reverse of {@link #interleave}, into a piece that nobody else has seen yet. */
  public static void deinterleave(double[] pairs, Dense piece, int from, int count) {
    double[] re = piece.re();
    double[] im = piece.im();
    for (int i = 0; i < count; i++) {
      re[from + i] = pairs[2 * i];
      im[from + i] = pairs[2 * i + 1];
    }
  }

  /** Adds in place, to a piece that nobody else has seen yet. */
  public static void addToDiagonal(Dense piece, Window window, Complex shift) {
    mapDiagonal(piece, window, entry -> entry.plus(shift));
  }

  /** Changes the diagonal in place, in a piece that nobody else has seen yet. */
  public static void mapDiagonal(Dense piece, Window window, UnaryOperator<Complex> change) {
    for (int j = 0; j < piece.columns(); j++) {
      int i = Arrays.binarySearch(window.rows(), window.columns()[j]);
      if (i >= 0) {
        piece.set(i, j, change.apply(piece.get(i, j)));
      }
    }
  }

  /** The piece of diag(rowFactors) · A · diag(columnFactors). */
  public static Dense scale(
      Dense piece, Window window, double[] rowFactors, double[] columnFactors) {
    double[] mine = Arrays.stream(window.rows()).mapToDouble(row -> rowFactors[row]).toArray();
    Dense result = piece.copy();
    for (double[] plane : result.planes()) {
      for (int j = 0; j < piece.columns(); j++) {
        double factor = columnFactors[window.columns()[j]];
        int start = j * mine.length;
        for (int i = 0; i < mine.length; i++) {
          plane[start + i] *= mine[i] * factor;
        }
      }
    }
    return result;
  }

  /** This piece's share of the trace. */
  public static Complex trace(Dense piece, Window window) {
    Complex sum = Complex.ZERO;
    for (int j = 0; j < piece.columns(); j++) {
      int i = Arrays.binarySearch(window.rows(), window.columns()[j]);
      if (i >= 0) {
        sum = sum.plus(piece.get(i, j));
      }
    }
    return sum;
  }

  /** The whole diagonal as (real, imaginary) pairs; zero where other pieces hold it. */
  static double[] diagonal(Dense piece, Window window, int size) {
    double[] parts = new double[2 * size];
    for (int j = 0; j < piece.columns(); j++) {
      int index = window.columns()[j];
      int i = Arrays.binarySearch(window.rows(), index);
      if (i >= 0) {
        parts[2 * index] = piece.re(i, j);
        parts[2 * index + 1] = piece.im(i, j);
      }
    }
    return parts;
  }

  /** This piece's share of each column's xᴴy, as (real, imaginary) pairs. */
  static double[] columnProducts(Dense x, Dense y, Window window, int columns) {
    double[] parts = new double[2 * columns];
    for (int j = 0; j < x.columns(); j++) {
      int at = 2 * window.columns()[j];
      for (int i = 0; i < x.rows(); i++) {
        parts[at] += x.re(i, j) * y.re(i, j) + x.im(i, j) * y.im(i, j);
        parts[at + 1] += x.re(i, j) * y.im(i, j) - x.im(i, j) * y.re(i, j);
      }
    }
    return parts;
  }

  /** The absolute value of each entry, as a new real piece. */
  public static Dense moduli(Dense piece) {
    double[] re = piece.re();
    double[] im = piece.im();
    double[] moduli = new double[re.length];
    for (int k = 0; k < re.length; k++) {
      double plain = im.length == 0 ? Math.abs(re[k]) : Math.sqrt(re[k] * re[k] + im[k] * im[k]);
      // Math.hypot is many times slower, and needed only where a square leaves the range.
      moduli[k] =
          im.length == 0 || (plain > 1e-150 && plain < 1e150) ? plain : Math.hypot(re[k], im[k]);
    }
    return Dense.of(piece.rows(), piece.columns(), moduli);
  }

  static Dense conjugate(Dense piece) {
    return Dense.of(piece.rows(), piece.columns(), piece.re(), times(-1, piece.im()));
  }

  /** A copy that is zero below the diagonal. */
  public static Dense upperTriangle(Dense piece, Window window) {
    Dense result = piece.copy();
    int rows = piece.rows();
    for (int j = 0; j < piece.columns(); j++) {
      int below = window.rowsUpTo(window.columns()[j]);
      for (double[] plane : result.planes()) {
        Arrays.fill(plane, j * rows + below, (j + 1) * rows, 0);
      }
    }
    return result;
  }

  private static double[] times(double a, double[] x) {
    double[] result = new double[x.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = a * x[i];
    }
    return result;
  }

  /** An empty plane stands for zeros. */
  private static double[] sum(double a, double[] x, double b, double[] y) {
    if (x.length != y.length) {
      return x.length == 0 ? times(b, y) : times(a, x);
    }
    double[] result = new double[x.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = a * x[i] + b * y[i];
    }
    return result;
  }
}
