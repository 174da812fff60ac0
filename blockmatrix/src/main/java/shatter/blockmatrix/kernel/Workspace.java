package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;

/** Numbered, reused buffers that a kernel multiplies in. Each holds a column-major real matrix. */
public interface Workspace extends AutoCloseable {
  /** How many buffers there are: three planes for each factor and for the product. */
  int BUFFERS = 9;

  /** The buffer of this number, with room for {@code size} entries. Growing loses its content. */
  DoubleBuffer buffer(int number, int size);

  /** The sizes of an m×k by k×n product, and which factors are stored transposed. */
  record Shape(int m, int n, int k, boolean transposeA, boolean transposeB) {
    public int strideA() {
      return transposeA ? k : m;
    }

    public int strideB() {
      return transposeB ? n : k;
    }
  }

  /** C = op(A) op(B) + beta C, on buffers of this workspace. */
  void multiply(Shape shape, DoubleBuffer a, DoubleBuffer b, double beta, DoubleBuffer c);

  @Override
  void close();
}
