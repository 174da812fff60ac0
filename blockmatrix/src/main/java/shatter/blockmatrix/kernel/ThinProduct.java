package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Padding;
import shatter.blockmatrix.kernel.Workspace.Block;

/**
 * A matrix times a few vectors. Memory is the limit here, so each plane is read once, in patches
 * that stay in the cache, against the real and imaginary parts of the vectors side by side.
 */
public final class ThinProduct {
  /**
   * Narrower patches add to the result too often: 16 columns take 1.8 times as long on 24 vectors.
   */
  private static final int PATCH_COLUMNS = 64;

  private static final int PATCH_ROWS = 2048;

  private ThinProduct() {}

  /** A X, or Aᴴ X. */
  public static Dense of(Dense matrix, boolean adjoint, Dense vectors) {
    if (vectors.rows() != (adjoint ? matrix.rows() : matrix.columns())) {
      throw new IllegalArgumentException("cannot apply " + matrix + " to " + vectors);
    }
    int length = adjoint ? matrix.columns() : matrix.rows();
    int count = vectors.columns();
    double[] parts = Arrays.copyOf(vectors.re(), vectors.re().length + vectors.im().length);
    System.arraycopy(vectors.im(), 0, parts, vectors.re().length, vectors.im().length);
    Dense stacked = Dense.of(vectors.rows(), vectors.isComplex() ? 2 * count : count, parts);
    Dense result = Dense.zeros(length, count, matrix.isComplex() || vectors.isComplex());
    int size = length * count;
    double[] real = plane(matrix.re(), matrix.rows(), adjoint, stacked);
    System.arraycopy(real, 0, result.re(), 0, size);
    System.arraycopy(real, size, result.im(), 0, real.length - size);
    if (matrix.isComplex()) {
      double[] imaginary = plane(matrix.im(), matrix.rows(), adjoint, stacked);
      double sign = adjoint ? -1 : 1;
      for (int i = 0; i < size; i++) {
        result.im()[i] += sign * imaginary[i];
        result.re()[i] -= vectors.isComplex() ? sign * imaginary[size + i] : 0;
      }
    }
    return result;
  }

  private static double[] plane(double[] plane, int rows, boolean transpose, Dense vectors) {
    int columns = plane.length / rows;
    int count = vectors.columns();
    int length = transpose ? columns : rows;
    int height = Math.min(rows, PATCH_ROWS);
    int stride = Padding.stride(height);
    double[] result = new double[length * count];
    try (Workspace workspace = Kernels.current().workspace()) {
      DoubleBuffer patch = workspace.buffer(stride * PATCH_COLUMNS);
      Block a = new Block(patch, 0, stride, transpose);
      Block x =
          Block.of(workspace.buffer(vectors.re().length).put(0, vectors.re()), vectors.rows());
      Block y = Block.of(workspace.buffer(result.length).put(0, result), length);
      for (int left = 0; left < columns; left += PATCH_COLUMNS) {
        int n = Math.min(PATCH_COLUMNS, columns - left);
        for (int top = 0; top < rows; top += height) {
          int m = Math.min(height, rows - top);
          for (int j = 0; j < n; j++) {
            patch.put(j * stride, plane, (left + j) * rows + top, m);
          }
          if (transpose) {
            workspace.multiply(n, count, m, a, x.from(top, 0), 1, y.from(left, 0));
          } else {
            workspace.multiply(m, count, n, a, x.from(left, 0), 1, y.from(top, 0));
          }
        }
      }
      y.buffer().get(0, result);
    }
    return result;
  }
}
