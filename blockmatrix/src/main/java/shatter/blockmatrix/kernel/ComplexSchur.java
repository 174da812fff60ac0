package shatter.blockmatrix.kernel;

import java.util.Optional;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;

/** The complex Schur form: reduction to Hessenberg form, then the QR algorithm with one shift. */
final class ComplexSchur {
  /** Sweeps for one eigenvalue. Three are usual. */
  private static final int MOST_SWEEPS = 300;

  /** After so many sweeps without an eigenvalue, one odd shift breaks a possible cycle. */
  private static final int PATIENCE = 10;

  /** Negligible beside any matrix whose largest entry is near one, and far from underflow. */
  private static final double TINY = 1e-290;

  private final int n;
  private final Dense t;
  private final Dense q;

  private ComplexSchur(Dense matrix) {
    n = matrix.rows();
    t = matrix;
    q = Planes.identity(n, n, true);
  }

  /** Overwrites its argument, whose largest entry must be near one. */
  static Optional<SchurForm> of(Dense matrix) {
    ComplexSchur schur = new ComplexSchur(matrix);
    schur.reduceToHessenberg();
    return schur.iterate();
  }

  private void reduceToHessenberg() {
    for (int k = 0; k + 2 < n; k++) {
      Reflector reflector = Reflector.clearingBelow(t, k + 1, k);
      reflector.applyLeft(t, k + 1);
      reflector.applyRight(t);
      reflector.applyRight(q);
    }
  }

  private Optional<SchurForm> iterate() {
    for (int last = n - 1; last > 0; last--) {
      for (int sweeps = 1; blockStart(last) < last; sweeps++) {
        if (sweeps > MOST_SWEEPS) {
          return Optional.empty();
        }
        Complex shift =
            sweeps % PATIENCE == 0
                ? t.get(last, last)
                    .plus(Complex.direction(sweeps).times(0.75 * Planes.size(t, last, last - 1)))
                : wilkinsonShift(last);
        sweep(blockStart(last), last, shift);
      }
    }
    return Optional.of(
        new SchurForm(q, t, IntStream.range(0, n).mapToObj(i -> t.get(i, i)).toList()));
  }

  /** The first row of the unreduced block that ends here. Zeroes the negligible entry before it. */
  private int blockStart(int last) {
    for (int k = last; k > 0; k--) {
      double beside = Planes.size(t, k - 1, k - 1) + Planes.size(t, k, k);
      if (beside == 0) {
        beside = (k > 1 ? Planes.size(t, k - 1, k - 2) : 0) + Planes.size(t, k - 1, k);
      }
      if (Planes.size(t, k, k - 1) <= Math.max(TINY, Matrix.EPSILON * beside)) {
        t.set(k, k - 1, 0, 0);
        return k;
      }
    }
    return 0;
  }

  /** The eigenvalue of the trailing block [a b; c d] nearer to d: d − bc / (h ± √(h² + bc)). */
  private Complex wilkinsonShift(int last) {
    Complex d = t.get(last, last);
    Complex u = t.get(last - 1, last).sqrt().times(t.get(last, last - 1).sqrt());
    if (u.abs() == 0) {
      return d;
    }
    Complex half = t.get(last - 1, last - 1).minus(d).times(0.5);
    Complex scale = Complex.real(Math.max(u.abs(), half.abs()));
    Complex h = half.over(scale);
    Complex v = u.over(scale);
    Complex root = h.times(h).plus(v.times(v)).sqrt();
    Complex divisor = h.times(root.conjugate()).re() < 0 ? h.minus(root) : h.plus(root);
    return d.minus(u.times(v.over(divisor)));
  }

  /** Chases the shift's bulge down the block with rotations [c s; −s̄ c]. */
  private void sweep(int first, int last, Complex shift) {
    for (int k = first; k < last; k++) {
      int column = Math.max(first, k - 1);
      Complex x = k == first ? t.get(k, k).minus(shift) : t.get(k, column);
      Complex y = t.get(k + 1, column);
      double head = x.abs();
      double length = Math.hypot(head, y.abs());
      if (length > TINY) {
        Complex phase = head > TINY ? x.times(1 / head) : Complex.direction(x.angle());
        double c = head / length;
        Complex s = phase.times(y.conjugate().times(1 / length));
        rotate(t, column * n + k, 1, n, n - column, c, s);
        rotate(t, k * n, n, 1, Math.min(k + 2, last) + 1, c, s.conjugate());
        rotate(q, k * n, n, 1, n, c, s.conjugate());
      }
      if (k > first) {
        t.set(k + 1, column, 0, 0);
      }
    }
  }

  /** Replaces pairs (x, y), which lie {@code apart} in the planes, with (cx + sy, cy − s̄x). */
  private static void rotate(
      Dense a, int start, int apart, int step, int count, double c, Complex s) {
    double[] re = a.re();
    double[] im = a.im();
    double sr = s.re();
    double si = s.im();
    for (int i = 0; i < count; i++) {
      int x = start + i * step;
      int y = x + apart;
      double xr = re[x];
      double xi = im[x];
      double yr = re[y];
      double yi = im[y];
      re[x] = c * xr + sr * yr - si * yi;
      im[x] = c * xi + sr * yi + si * yr;
      re[y] = c * yr - sr * xr - si * xi;
      im[y] = c * yi - sr * xi + si * xr;
    }
  }
}
