package shatter.blockmatrix.kernel;

import java.util.Arrays;
import java.util.Optional;
import shatter.blockmatrix.Mosaic;

/**
 * A left factor that is nearly all zeros, as a discretized operator is, by its nonzeros. Each entry
 * of its product is an ordinary sum, less the terms that are zero.
 */
final class SparseFactor {
  /** A nonzero takes the time of about twenty entries in the kernel. */
  private static final int LEAST_ENTRIES_A_NONZERO = 64;

  private final int height;
  private int[] rows = new int[1024];
  private int[] columns = new int[rows.length];
  private double[] re = new double[rows.length];
  private double[] im = new double[rows.length];
  private int count;
  private final boolean complex;

  private SparseFactor(int height, boolean complex) {
    this.height = height;
    this.complex = complex;
  }

  /** The nonzeros of op(A), if there are few. Of a full matrix it reads only the start. */
  static Optional<SparseFactor> of(Mosaic a, boolean adjoint) {
    long most = (long) a.rows() * a.columns() / LEAST_ENTRIES_A_NONZERO;
    SparseFactor found = new SparseFactor(adjoint ? a.columns() : a.rows(), a.isComplex());
    double[] real = new double[a.rows()];
    double[] imaginary = new double[a.rows()];
    for (int j = 0; j < a.columns(); j++) {
      a.read(false, 0, j, real.length, real);
      if (a.isComplex()) {
        a.read(true, 0, j, real.length, imaginary);
      }
      for (int i = 0; i < real.length; i++) {
        if (real[i] != 0 || imaginary[i] != 0) {
          found.append(
              adjoint ? j : i, adjoint ? i : j, real[i], adjoint ? -imaginary[i] : imaginary[i]);
        }
      }
      // A few full columns may come first, but more end the search.
      if (found.count > Math.min(most, 4L * a.rows() + most * (j + 1) / a.columns())) {
        return Optional.empty();
      }
    }
    return Optional.of(found);
  }

  private void append(int row, int column, double real, double imaginary) {
    if (count == rows.length) {
      rows = Arrays.copyOf(rows, 2 * count);
      columns = Arrays.copyOf(columns, 2 * count);
      re = Arrays.copyOf(re, 2 * count);
      im = Arrays.copyOf(im, 2 * count);
    }
    rows[count] = row;
    columns[count] = column;
    re[count] = real;
    im[count++] = imaginary;
  }

  /** Adds a multiple of its product with B to a sum, a strip of columns on each thread. */
  void addProduct(double factor, Mosaic b, Sum sum) {
    TaskThreads.inStrips(
        0,
        b.columns(),
        (from, to) -> {
          double[] x = new double[b.rows()];
          double[] real = new double[height];
          double[] imaginary = new double[complex || b.isComplex() ? height : 0];
          double[] scratch = new double[2 * height];
          for (int j = from; j < to; j++) {
            Arrays.fill(real, 0);
            Arrays.fill(imaginary, 0);
            b.read(false, 0, j, x.length, x);
            add(1, re, x, real);
            if (complex) {
              add(1, im, x, imaginary);
            }
            if (b.isComplex()) {
              b.read(true, 0, j, x.length, x);
              add(1, re, x, imaginary);
              if (complex) {
                add(-1, im, x, real);
              }
            }
            sum.add(factor, real, imaginary, 0, j, height, scratch);
          }
        });
  }

  private void add(double sign, double[] plane, double[] x, double[] y) {
    for (int k = 0; k < count; k++) {
      y[rows[k]] += sign * plane[k] * x[columns[k]];
    }
  }
}
