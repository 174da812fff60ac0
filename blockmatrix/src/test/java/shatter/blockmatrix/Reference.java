package shatter.blockmatrix;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import breeze.linalg.DenseMatrix;
import breeze.linalg.operators.HasOps$;
import java.util.Arrays;
import java.util.function.BiFunction;

/**
 * Arithmetic that shares no code with the matrices under test: plain loops, and Breeze. Breeze has
 * no complex factorizations, so it is given the real matrix [Re −Im; Im Re], which has the same
 * singular values, each twice, and whose products and inverse are those of the complex one.
 */
public final class Reference {
  private Reference() {}

  public static Dense random(int rows, int columns, boolean complex, int seed) {
    return new Seed(seed).probes(rows, columns, complex);
  }

  public static Dense build(
      int rows, int columns, boolean complex, BiFunction<Integer, Integer, Complex> entry) {
    Dense result = Dense.zeros(rows, columns, complex);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        result.set(i, j, entry.apply(i, j));
      }
    }
    return result;
  }

  public static Dense identity(int size) {
    return build(size, size, false, (i, j) -> i.equals(j) ? Complex.ONE : Complex.ZERO);
  }

  public static Dense scaled(Dense a, double factor) {
    return build(a.rows(), a.columns(), a.isComplex(), (i, j) -> a.get(i, j).times(factor));
  }

  public static Dense plus(Dense a, Dense b) {
    boolean complex = a.isComplex() || b.isComplex();
    return build(a.rows(), a.columns(), complex, (i, j) -> a.get(i, j).plus(b.get(i, j)));
  }

  public static Dense adjoint(Dense a) {
    return build(a.columns(), a.rows(), a.isComplex(), (i, j) -> a.get(j, i).conjugate());
  }

  public static Dense times(Dense a, Dense b) {
    assertEquals(a.columns(), b.rows());
    DenseMatrix<Object> product =
        HasOps$.MODULE$.impl_OpMulMatrix_DMD_DMD_eq_DMD().apply(embedded(a), embedded(b));
    return extracted(product, a.isComplex() || b.isComplex());
  }

  public static Dense inverse(Dense a) {
    DenseMatrix<Object> inverse =
        HasOps$.MODULE$
            .impl_OpSolveMatrixBy_DMD_DMD_eq_DMD()
            .apply(embedded(a), embedded(identity(a.rows())));
    return extracted(inverse, a.isComplex());
  }

  /** Descending. */
  public static double[] singularValues(Dense a) {
    double[] twice =
        (double[])
            breeze.linalg.svd.Svd_DM_Impl$.MODULE$.apply(embedded(a)).singularValues().data();
    double[] values = new double[twice.length / 2];
    Arrays.setAll(values, i -> twice[2 * i]);
    return values;
  }

  public static double logDeterminant(Dense a) {
    return Arrays.stream(singularValues(a)).map(Math::log).sum();
  }

  /** A matrix with these singular values and random singular vectors. */
  public static Dense withSingularValues(int rows, double[] values, boolean complex, int seed) {
    int n = values.length;
    Dense u = unitaryColumns(rows, n, complex, seed);
    Dense us = build(rows, n, complex, (i, j) -> u.get(i, j).times(values[j]));
    return times(us, adjoint(unitaryColumns(n, n, complex, seed + 1)));
  }

  /** Gram-Schmidt, twice, on a Gaussian matrix. */
  private static Dense unitaryColumns(int rows, int columns, boolean complex, int seed) {
    Dense q = random(rows, columns, complex, seed);
    for (int j = 0; j < columns; j++) {
      for (int step = 0; step < 2 * j; step++) {
        Complex overlap = dot(q, step % j, j);
        for (int i = 0; i < rows; i++) {
          q.set(i, j, q.get(i, j).minus(q.get(i, step % j).times(overlap)));
        }
      }
      double length = Math.sqrt(dot(q, j, j).re());
      for (int i = 0; i < rows; i++) {
        q.set(i, j, q.get(i, j).times(1 / length));
      }
    }
    return q;
  }

  private static Complex dot(Dense a, int one, int other) {
    Complex sum = Complex.ZERO;
    for (int i = 0; i < a.rows(); i++) {
      sum = sum.plus(a.get(i, one).conjugate().times(a.get(i, other)));
    }
    return sum;
  }

  /** The largest modulus of an entry; NaN if there is one. */
  public static double largest(Dense a) {
    double largest = 0;
    for (int j = 0; j < a.columns(); j++) {
      for (int i = 0; i < a.rows(); i++) {
        largest = Math.max(largest, a.get(i, j).abs());
      }
    }
    return largest;
  }

  /** Every entry agrees, to a tolerance relative to the largest expected one. */
  public static void assertClose(Dense expected, Dense actual, double tolerance) {
    assertEquals(expected.rows(), actual.rows(), "rows");
    assertEquals(expected.columns(), actual.columns(), "columns");
    double error = largest(plus(actual, scaled(expected, -1)));
    double scale = largest(expected);
    assertTrue(error <= tolerance * scale, () -> "off by " + error + " beside " + scale);
  }

  public static void assertOrthonormal(Dense q) {
    assertClose(identity(q.columns()), times(adjoint(q), q), 1e-13);
  }

  /** Zero below this subdiagonal; 0 is the diagonal. */
  public static void assertZeroBelow(Dense a, int subdiagonal) {
    for (int j = 0; j < a.columns(); j++) {
      for (int i = j + subdiagonal + 1; i < a.rows(); i++) {
        assertEquals(0, a.get(i, j).abs(), "entry " + i + ", " + j);
      }
    }
  }

  private static DenseMatrix<Object> embedded(Dense a) {
    int m = a.rows();
    int n = a.columns();
    double[] data = new double[4 * m * n];
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < m; i++) {
        data[j * 2 * m + i] = a.re(i, j);
        data[j * 2 * m + m + i] = a.im(i, j);
        data[(n + j) * 2 * m + i] = -a.im(i, j);
        data[(n + j) * 2 * m + m + i] = a.re(i, j);
      }
    }
    return new breeze.linalg.DenseMatrix$mcD$sp(2 * m, 2 * n, data);
  }

  private static Dense extracted(DenseMatrix<Object> a, boolean complex) {
    int m = a.rows() / 2;
    return build(
        m,
        a.cols() / 2,
        complex,
        (i, j) -> new Complex((double) a.apply(i, j), (double) a.apply(m + i, j)));
  }
}
