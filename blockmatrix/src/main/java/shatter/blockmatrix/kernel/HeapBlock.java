package shatter.blockmatrix.kernel;

import java.util.Arrays;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Window;

/**
 * A block of a matrix on the heap, from a top row and a left column on, for the portable kernel.
 */
record HeapBlock(Dense matrix, int top, int left, int rows, int columns)
    implements MutableBlock, Sum {
  static HeapBlock of(Dense matrix) {
    return new HeapBlock(matrix, 0, 0, matrix.rows(), matrix.columns());
  }

  @Override
  public HeapBlock rows(int from, int to) {
    return new HeapBlock(matrix, top + from, left, to - from, columns);
  }

  @Override
  public HeapBlock columns(int from, int to) {
    return new HeapBlock(matrix, top, left + from, rows, to - from);
  }

  private Window window(int[] some) {
    return new Window(
        Arrays.stream(some).map(i -> top + i).toArray(), Window.range(left, left + columns));
  }

  @Override
  public Dense take() {
    return take(Window.range(0, rows));
  }

  @Override
  public Dense take(int[] some) {
    return matrix.select(window(some));
  }

  @Override
  public void put(Dense source) {
    if (rows > 0 && columns > 0) {
      matrix.paste(window(Window.range(0, rows)), source);
    }
  }

  @Override
  public void setDiagonal(double value) {
    Dense diagonal = Dense.zeros(rows, columns, matrix.isComplex());
    for (int i = 0; i < Math.min(rows, columns); i++) {
      diagonal.set(i, i, value, 0);
    }
    put(diagonal);
  }

  @Override
  public int[] factor() {
    Lu lu = Kernels.portable().lu(take());
    put(lu.factors());
    return lu.swaps();
  }

  @Override
  public void swap(int[] swaps) {
    put(take(Lu.order(swaps, rows)));
  }

  @Override
  public void solve(Substitution substitution, Lu lu) {
    put(Kernels.portable().substitute(lu, substitution, take()));
  }

  @Override
  public void subtract(Mosaic a, MutableBlock b) {
    Multiplication.of(Product.PLAIN.scaled(-1), a, Mosaic.of(b.take())).addTo(this);
  }

  @Override
  public void add(
      double weight, double[] re, double[] im, int row, int column, int count, double[] scratch) {
    int start = (left + column) * matrix.rows() + top + row;
    for (int plane = 0; plane < (im.length == 0 ? 1 : 2); plane++) {
      double[] entries = plane == 0 ? matrix.re() : matrix.im();
      // Loops over arrays that share one index are the ones that the compiler vectorizes.
      System.arraycopy(entries, start, scratch, 0, count);
      Entrywise.add(weight, plane == 0 ? re : im, scratch, count);
      System.arraycopy(scratch, 0, entries, start, count);
    }
  }
}
