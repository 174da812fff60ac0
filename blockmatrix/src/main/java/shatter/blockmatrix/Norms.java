package shatter.blockmatrix;

/** Euclidean lengths of a piece, its rows and its columns, safe from overflow and underflow. */
public final class Norms {
  /** Between these, a plain sum of squares has lost nothing that matters. */
  private static final double SMALL = 1e-130;

  private static final double LARGE = 1e130;

  private Norms() {}

  /** The length of two parts together. */
  static double merge(double one, double other) {
    return one == 0 ? other : other == 0 ? one : Math.hypot(one, other);
  }

  static double frobenius(Dense piece) {
    return merge(of(piece.re(), 0, piece.re().length), of(piece.im(), 0, piece.im().length));
  }

  static double distance(Dense one, Dense other) {
    if (one.isComplex() == other.isComplex()) {
      double plain = Math.sqrt(squaredGap(one.re(), other.re()) + squaredGap(one.im(), other.im()));
      if (plain > SMALL && plain < LARGE) {
        return plain;
      }
    }
    return frobenius(Entrywise.combine(1, one, -1, other));
  }

  /** Lengths by column of the whole matrix; zero for the columns of other pieces. */
  static double[] ofColumns(Dense piece, Window window, int columns) {
    double[] norms = new double[columns];
    int rows = piece.rows();
    for (int j = 0; j < piece.columns(); j++) {
      double imaginary = piece.isComplex() ? of(piece.im(), j * rows, (j + 1) * rows) : 0;
      norms[window.columns()[j]] = merge(of(piece.re(), j * rows, (j + 1) * rows), imaginary);
    }
    return norms;
  }

  /** Lengths by row of the whole matrix; zero for the rows of other pieces. */
  static double[] ofRows(Dense piece, Window window, int rows) {
    double[] squares = new double[piece.rows()];
    for (double[] plane : piece.planes()) {
      for (int start = 0; start < plane.length; start += squares.length) {
        for (int i = 0; i < squares.length; i++) {
          squares[i] += plane[start + i] * plane[start + i];
        }
      }
    }
    double[] norms = new double[rows];
    int[] all = Window.range(0, piece.columns());
    for (int i = 0; i < squares.length; i++) {
      double plain = Math.sqrt(squares[i]);
      norms[window.rows()[i]] =
          plain > SMALL && plain < LARGE
              ? plain
              : frobenius(piece.select(new Window(new int[] {i}, all)));
    }
    return norms;
  }

  /** The length of a plain vector. */
  public static double of(double[] values) {
    return of(values, 0, values.length);
  }

  private static double of(double[] values, int from, int to) {
    double plain = Math.sqrt(squares(values, from, to, 1));
    if ((plain > SMALL && plain < LARGE) || Double.isNaN(plain)) {
      return plain;
    }
    double scale = plain <= SMALL ? 0x1p600 : 0x1p-600;
    return Math.sqrt(squares(values, from, to, scale)) / scale;
  }

  /** Four sums side by side, since one is bound by the latency of an addition. */
  private static double squares(double[] values, int from, int to, double scale) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      a += square(values[i] * scale);
      b += square(values[i + 1] * scale);
      c += square(values[i + 2] * scale);
      d += square(values[i + 3] * scale);
    }
    for (; i < to; i++) {
      a += square(values[i] * scale);
    }
    return a + b + c + d;
  }

  private static double squaredGap(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += square(one[i] - other[i]);
    }
    return sum;
  }

  private static double square(double value) {
    return value * value;
  }
}
