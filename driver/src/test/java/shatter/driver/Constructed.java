package shatter.driver;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;

/** Local matrices whose eigenvalues or singular values are known from how they were made. */
public final class Constructed {
  private Constructed() {}

  public static Dense of(int size, ToDoubleBiFunction<Integer, Integer> entry) {
    Dense matrix = Dense.zeros(size, size, false);
    for (int k = 0; k < size * size; k++) {
      matrix.re()[k] = entry.applyAsDouble(k % size, k / size);
    }
    return matrix;
  }

  public static Dense gaussian(int rows, int columns, boolean complex, int seed) {
    return Space.LOCAL
        .gaussian(rows, columns, complex, new Seed(seed), 1 / Math.sqrt(rows))
        .toDense();
  }

  public static Dense grcar(int size) {
    return of(size, (i, j) -> j - i == -1 ? -1 : j >= i && j - i < 4 ? 1 : 0);
  }

  public static Dense rotated(Dense matrix) {
    Dense q = gaussian(matrix.rows(), matrix.rows(), false, 9).panelBasis();
    return q.times(matrix).timesAdjoint(q).toDense();
  }

  /** Values in the unit square; if real, a third on the axis and the rest in adjacent pairs. */
  public static List<Complex> values(int size, boolean complex) {
    Random random = new Random(size);
    List<Complex> values = new ArrayList<>();
    while (values.size() < size) {
      Complex z = new Complex(2 * random.nextDouble() - 1, 2 * random.nextDouble() - 1);
      if (complex) {
        values.add(z);
      } else if (values.size() < 2 * (size / 3)) {
        values.addAll(List.of(z, z.conjugate()));
      } else {
        values.add(Complex.real(z.re()));
      }
    }
    return values;
  }

  /** The well-conditioned V of {@link #withValues}. */
  public static Dense basis(int size, boolean complex) {
    return gaussian(size, size, complex, 7).affine(Complex.real(0.5), Complex.ONE).toDense();
  }

  /** V D V⁻¹. For a real one, conjugates must stand side by side. */
  public static Dense withValues(List<Complex> values, boolean complex) {
    int size = values.size();
    Dense d = Dense.zeros(size, size, complex);
    for (int j = 0; j < size; j++) {
      Complex z = values.get(j);
      d.set(j, j, z);
      if (!complex && !z.isReal()) {
        d.set(j, j ^ 1, z.im(), 0);
      }
    }
    Dense v = basis(size, complex);
    return v.times(d).times(v.inverse().inverse());
  }

  /** Each expected value is matched by a found one of its own. */
  public static void assertSameValues(List<Complex> expected, List<Complex> found, double within) {
    assertEquals(expected.size(), found.size(), () -> expected + " but " + found);
    List<Complex> left = new ArrayList<>(found);
    for (Complex z : expected) {
      Complex nearest = Collections.min(left, Comparator.comparingDouble(w -> w.minus(z).abs()));
      assertEquals(0, nearest.minus(z).abs(), within, z::toString);
      left.remove(nearest);
    }
  }

  /** ‖QᴴQ − I‖ in the Frobenius norm. */
  public static double loss(Matrix q) {
    return q.toDense().adjointTimes(q.toDense()).shifted(Complex.real(-1)).frobeniusNorm();
  }
}
