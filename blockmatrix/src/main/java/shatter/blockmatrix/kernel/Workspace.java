package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;

/** Memory that a kernel multiplies in. Each buffer holds a column-major real matrix. */
public interface Workspace extends AutoCloseable {
  /** A new buffer of this many entries, with any content. It lives until the workspace closes. */
  DoubleBuffer buffer(int size);

  /** The matrix that starts at an offset of a buffer, with columns a stride apart. */
  record Block(DoubleBuffer buffer, int offset, int stride, boolean transposed) {
    /** A matrix of so many rows that fills the start of a buffer. */
    static Block of(DoubleBuffer buffer, int rows) {
      return new Block(buffer, 0, rows, false);
    }

    /** The same without its first rows and columns. */
    Block from(int row, int column) {
      int skipped = transposed ? column + row * stride : row + column * stride;
      return new Block(buffer, offset + skipped, stride, transposed);
    }
  }

  /** Copies the start of an array into a buffer. */
  default void write(double[] from, int count, DoubleBuffer to, int offset) {
    to.put(offset, from, 0, count);
  }

  /** Copies a stretch of a buffer to the start of an array. */
  default void read(DoubleBuffer from, int offset, int count, double[] to) {
    from.get(offset, to, 0, count);
  }

  /** C = A B + beta C, for an m×k A and a k×n B. C is not transposed. */
  void multiply(int m, int n, int k, Block a, Block b, double beta, Block c);

  @Override
  void close();
}
