package shatter.driver.pseudospectrum;

import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;

/**
 * σ_min(T − z) for an upper triangular T, by Lanczos steps on (T − z)⁻ᴴ(T − z)⁻¹. A step is two
 * triangular solves, so a point costs O(n²). The estimate comes down to σ_min from above.
 */
final class Resolvent {
  /** Two steps in a row that gain less than this end the iteration. */
  private static final double CONVERGED = 1e-5;

  private static final int MOST_STEPS = 200;

  /** Beyond this the squares would overflow, and σ_min is far below rounding error anyway. */
  private static final double HUGE = 1e100;

  /** An upper triangle by columns. Each is an array of its own, which lets the JIT vectorize. */
  private static final class Triangle {
    private final double[][] re;
    private final double[][] im;

    /** T itself, or Tᴴ with its rows and columns reversed, which is upper triangular again. */
    Triangle(Dense t, boolean reversedAdjoint) {
      int last = t.rows() - 1;
      re = new double[last + 1][];
      im = new double[last + 1][];
      for (int j = 0; j <= last; j++) {
        re[j] = new double[j + 1];
        im[j] = new double[j + 1];
        for (int i = 0; i <= j; i++) {
          re[j][i] = reversedAdjoint ? t.re(last - j, last - i) : t.re(i, j);
          im[j][i] = reversedAdjoint ? -t.im(last - j, last - i) : t.im(i, j);
        }
      }
    }

    /** Overwrites x + iy with factor · (T − z)⁻¹ (x + iy), in reverse order. */
    void solve(Complex z, double factor, double[] x, double[] y) {
      for (int j = x.length - 1; j >= 0; j--) {
        double[] a = re[j];
        double[] b = im[j];
        Complex entry = new Complex(x[j], y[j]).over(new Complex(a[j] - z.re(), b[j] - z.im()));
        double p = entry.re();
        double q = entry.im();
        x[j] = factor * p;
        y[j] = factor * q;
        for (int i = 0; i < j; i++) {
          x[i] -= a[i] * p - b[i] * q;
        }
        for (int i = 0; i < j; i++) {
          y[i] -= a[i] * q + b[i] * p;
        }
      }
      reverse(x);
      reverse(y);
    }

    private static void reverse(double[] values) {
      for (int i = 0, j = values.length - 1; i < j; i++, j--) {
        double kept = values[i];
        values[i] = values[j];
        values[j] = kept;
      }
    }
  }

  private final Triangle plain;
  private final Triangle adjoint;
  private final double norm;
  private final Dense start;

  Resolvent(Dense t, Seed seed) {
    plain = new Triangle(t, false);
    adjoint = new Triangle(t, true);
    norm = t.frobeniusNorm();
    Dense probe = seed.probes(t.rows(), 1, true);
    start = probe.scaled(1 / probe.frobeniusNorm()).toDense();
  }

  /** Zero at an eigenvalue, and where the value is below about 1e-50 of ‖T‖ + |z|. */
  double leastSingularValue(Complex z) {
    double unit = norm + z.abs();
    double[] diagonal = new double[MOST_STEPS];
    double[] beside = new double[MOST_STEPS];
    Dense previous = start;
    Dense vector = start;
    double largest = 0;
    int calmSteps = 0;
    for (int step = 0; step < MOST_STEPS && calmSteps < 2; step++) {
      Dense image = vector.copy();
      plain.solve(z, unit, image.re(), image.im());
      // The operator is BᴴB, so its Rayleigh quotient is ‖B v‖².
      diagonal[step] = Math.pow(image.frobeniusNorm(), 2);
      adjoint.solve(z.conjugate(), unit, image.re(), image.im());
      if (!(image.frobeniusNorm() < HUGE)) {
        return 0;
      }
      image = Entrywise.combine(1, image, -diagonal[step], vector);
      if (step > 0) {
        image = Entrywise.combine(1, image, -beside[step - 1], previous);
      }
      beside[step] = image.frobeniusNorm();
      double next = largestEigenvalue(diagonal, beside, step + 1, largest);
      calmSteps = next - largest < CONVERGED * next ? calmSteps + 1 : 0;
      largest = next;
      if (beside[step] <= Matrix.EPSILON * largest) {
        break;
      }
      previous = vector;
      vector = image.scaled(1 / beside[step]).toDense();
    }
    return unit / Math.sqrt(largest);
  }

  /** That of a tridiagonal matrix, by bisection from the one before its last row was added. */
  private static double largestEigenvalue(
      double[] diagonal, double[] beside, int size, double before) {
    double low = Math.max(before, diagonal[size - 1]);
    double high = low + (size > 1 ? beside[size - 2] : 0);
    while (high - low > 1e-9 * high) {
      double middle = (low + high) / 2;
      // The pivots of middle − T are all positive just if middle lies above every eigenvalue.
      double pivot = middle - diagonal[0];
      for (int i = 1; i < size && pivot > 0; i++) {
        pivot = middle - diagonal[i] - beside[i - 1] * (beside[i - 1] / pivot);
      }
      if (pivot > 0) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }
}
