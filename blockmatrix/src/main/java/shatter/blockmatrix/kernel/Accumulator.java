package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import shatter.blockmatrix.Padding;

/** The real products of one block, and their way from the kernel into the sum. */
final class Accumulator {
  private final Sum sum;
  private final Workspace workspace;
  private final int stride;
  private final Reach reach;
  private final DoubleBuffer[] products;
  private final double[] re;
  private final double[] im;
  private final double[] scratch;

  /** For blocks of at most this shape, each of so many real products. */
  Accumulator(Sum sum, Reach reach, int products, int height, int width, Workspace workspace) {
    this.sum = sum;
    this.workspace = workspace;
    this.reach = reach;
    stride = Padding.stride(height);
    this.products = new DoubleBuffer[products];
    Arrays.setAll(this.products, number -> workspace.buffer(stride * width));
    re = new double[height];
    im = new double[products > 1 ? height : 0];
    scratch = new double[2 * height];
  }

  int products() {
    return products.length;
  }

  Workspace.Block product(int number) {
    return Workspace.Block.of(products[number], stride);
  }

  /** Adds the finished block, times a factor, at each target. */
  void unload(int rows, int columns, double factor, List<Term> targets) {
    for (int j = 0; j < columns; j++) {
      workspace.read(products[0], j * stride, rows, re);
      if (products.length > 1) {
        workspace.read(products[products.length - 1], j * stride, rows, im);
      }
      if (products.length > 2) {
        workspace.read(products[1], j * stride, rows, scratch);
        separate(re, scratch, im, rows);
      }
      for (Term target : targets) {
        int column = target.column() + j;
        if (column < reach.columns() && reach.depth(column) > 0) {
          int count = Math.min(rows, reach.rows(column) - target.row());
          if (count > 0) {
            sum.add(factor * target.weight(), re, im, target.row(), column, count, scratch);
          }
        }
      }
    }
  }

  /** Leaves the real part in t1 and the imaginary part in t3. */
  private static void separate(double[] t1, double[] t2, double[] t3, int count) {
    for (int i = 0; i < count; i++) {
      t3[i] = t3[i] - t1[i] - t2[i];
      t1[i] = t1[i] - t2[i];
    }
  }
}
