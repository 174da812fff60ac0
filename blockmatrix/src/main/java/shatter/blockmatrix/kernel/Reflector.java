package shatter.blockmatrix.kernel;

import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;

/** A complex Householder reflection I − 2vvᴴ, on the coordinates from {@code first} on. */
final class Reflector {
  private final int first;

  /** Of length one; or zero, for the identity. */
  private final Dense v;

  private Reflector(int first, Dense v) {
    this.first = first;
    this.v = v;
  }

  /** The Q of a thin QR factorization whose R has a real diagonal. Overwrites its argument. */
  static Dense basis(Dense a) {
    Reflector[] reflectors = new Reflector[a.columns()];
    for (int k = 0; k < reflectors.length; k++) {
      reflectors[k] = clearingBelow(a, k, k);
      reflectors[k].applyLeft(a, k + 1);
    }
    Dense q = Planes.identity(a.rows(), a.columns(), true);
    for (int k = reflectors.length - 1; k >= 0; k--) {
      q.set(k, k, Complex.direction(a.get(k, k).angle()));
      reflectors[k].applyLeft(q, k);
    }
    return q;
  }

  /** The reflection that clears a column below this row, which it does at once. */
  static Reflector clearingBelow(Dense a, int row, int column) {
    int length = a.rows() - row;
    Dense x = Dense.zeros(length, 1, true);
    Planes.add(Complex.ONE, a, column * a.rows() + row, x, 0, length);
    boolean clear = true;
    for (int i = 1; i < length; i++) {
      clear &= Planes.size(x, i, 0) == 0;
      a.set(row + i, column, 0, 0);
    }
    if (clear) {
      return new Reflector(row, Dense.zeros(length, 1, true));
    }
    // At this scale no square overflows, and none that matters underflows.
    int exponent = Planes.exponent(x);
    Dense v = Planes.scaled(x, -exponent);
    Complex image = Complex.direction(v.get(0, 0).angle()).times(-length(v));
    a.set(row, column, image.times(Math.scalb(1.0, exponent)));
    v.set(0, 0, v.get(0, 0).minus(image));
    Planes.divide(v, 0, 0, length, Complex.real(length(v)));
    return new Reflector(row, v);
  }

  /** Reflects the columns from this one on. */
  void applyLeft(Dense a, int fromColumn) {
    for (int j = fromColumn; j < a.columns(); j++) {
      int at = j * a.rows() + first;
      Planes.add(Planes.dot(v, 0, a, at, v.rows()).times(-2), v, 0, a, at, v.rows());
    }
  }

  /** Reflects every row. */
  void applyRight(Dense a) {
    int m = a.rows();
    Dense av = Dense.zeros(m, 1, true);
    for (int j = 0; j < v.rows(); j++) {
      Planes.add(v.get(j, 0), a, (first + j) * m, av, 0, m);
    }
    for (int j = 0; j < v.rows(); j++) {
      Planes.add(v.get(j, 0).conjugate().times(-2), av, 0, a, (first + j) * m, m);
    }
  }

  private static double length(Dense v) {
    return Math.sqrt(Planes.dot(v, 0, v, 0, v.rows()).re());
  }
}
