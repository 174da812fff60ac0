package shatter.blockmatrix.kernel;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgetrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dlaswp_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zgetrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zlaswp_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_zgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ztrsm;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Padding;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Window;

/**
 * A block of a matrix in LAPACK's layout, which OpenBLAS changes in place.
 *
 * @param entries from the block's first entry on
 * @param stride the entries from one column to the next
 */
record NativeBlock(DoubleBuffer entries, int rows, int columns, int stride, boolean complex)
    implements MutableBlock {
  private static final DoublePointer ONE = new DoublePointer(1.0, 0.0);
  private static final DoublePointer MINUS_ONE = new DoublePointer(-1.0, 0.0);

  /** A copy of a matrix, which lives as long as the workspace. */
  static NativeBlock of(Dense matrix, NativeWorkspace workspace) {
    return of(matrix, workspace.buffer(Math.toIntExact(size(matrix))));
  }

  /** A copy of a matrix in a buffer of at least its {@link #size}. */
  static NativeBlock of(Dense matrix, DoubleBuffer buffer) {
    int stride = Padding.stride(matrix.rows());
    NativeBlock block =
        new NativeBlock(buffer, matrix.rows(), matrix.columns(), stride, matrix.isComplex());
    block.put(matrix);
    return block;
  }

  /** A block of a matrix's shape and field, with no room between its columns. */
  static NativeBlock packed(Dense model, DoubleBuffer buffer) {
    return new NativeBlock(buffer, model.rows(), model.columns(), model.rows(), model.isComplex());
  }

  /** The doubles that a copy takes. */
  static long size(Dense matrix) {
    return (matrix.isComplex() ? 2L : 1L) * Padding.stride(matrix.rows()) * matrix.columns();
  }

  @Override
  public NativeBlock rows(int from, int to) {
    return new NativeBlock(after(from), to - from, columns, stride, complex);
  }

  @Override
  public NativeBlock columns(int from, int to) {
    return new NativeBlock(after(from * stride), rows, to - from, stride, complex);
  }

  /** The doubles of so many entries. */
  private int doubles(int count) {
    return complex ? 2 * count : count;
  }

  @Override
  public Dense take() {
    Dense matrix = Dense.zeros(rows, columns, complex);
    double[] pairs = new double[complex ? 2 * rows : 0];
    for (int j = 0; j < columns; j++) {
      if (complex) {
        entries.get(2 * j * stride, pairs);
        Entrywise.deinterleave(pairs, matrix, j * rows, rows);
      } else {
        entries.get(j * stride, matrix.re(), j * rows, rows);
      }
    }
    return matrix;
  }

  @Override
  public Dense take(int[] some) {
    Dense matrix = Dense.zeros(some.length, columns, complex);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < some.length; i++) {
        int at = doubles(j * stride + some[i]);
        matrix.set(i, j, entries.get(at), complex ? entries.get(at + 1) : 0);
      }
    }
    return matrix;
  }

  @Override
  public void put(Dense source) {
    double[] pairs = new double[complex ? 2 * rows : 0];
    for (int j = 0; j < columns; j++) {
      if (complex) {
        Entrywise.interleave(source, j * rows, rows, pairs);
        entries.put(2 * j * stride, pairs);
      } else {
        entries.put(j * stride, source.re(), j * rows, rows);
      }
    }
  }

  @Override
  public void setDiagonal(double value) {
    double[] zeros = new double[doubles(rows)];
    for (int j = 0; j < columns; j++) {
      entries.put(doubles(j * stride), zeros);
      if (j < rows) {
        entries.put(doubles(j * stride + j), value);
      }
    }
  }

  /** As {@link Sum#add}, for a complex block. */
  private void addPairs(
      double weight, double[] re, double[] im, int row, int column, int count, double[] scratch) {
    int start = doubles(column * stride + row);
    entries.get(start, scratch, 0, doubles(count));
    for (int i = 0; i < count; i++) {
      scratch[2 * i] += weight * re[i];
      scratch[2 * i + 1] += weight * im[i];
    }
    entries.put(start, scratch, 0, doubles(count));
  }

  @Override
  public int[] factor() {
    return ThreadedLu.factor(this);
  }

  @Override
  public void swap(int[] swaps) {
    TaskThreads.inStrips(0, columns, (from, to) -> columns(from, to).laswp(swaps));
  }

  @Override
  public void solve(Substitution substitution, Lu lu) {
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      NativeSubstitution.solve(this, substitution, lu, workspace);
    }
  }

  /** A real product goes straight into the block. A complex one still takes three real ones. */
  @Override
  public void subtract(Mosaic a, MutableBlock b) {
    if (rows == 0) {
      return;
    }
    if (complex) {
      Multiplication.of(Product.PLAIN.scaled(-1), a, Mosaic.of(b.take())).addTo(this::addPairs);
    } else {
      TaskThreads.inStrips(0, rows, (from, to) -> subtractReal(a, (NativeBlock) b, from, to));
    }
  }

  private void subtractReal(Mosaic a, NativeBlock b, int from, int to) {
    int height = Math.min(to - from, 2 * Multiplication.EDGE);
    int depth = Math.min(b.rows, Multiplication.DEPTH);
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      Factor factor = new Factor(a, false, 1, height, depth, workspace);
      Workspace.Block loaded = factor.plane(0);
      for (int i = from; i < to; i += height) {
        for (int p = 0; p < b.rows; p += depth) {
          int m = Math.min(height, to - i);
          int k = Math.min(depth, b.rows - p);
          factor.load(Term.moved(Term.whole(1), i, p), m, k);
          rows(i, i + m)
              .gemm(
                  new NativeBlock(loaded.buffer(), m, k, loaded.stride(), false), b.rows(p, p + k));
        }
      }
    }
  }

  private DoubleBuffer after(int count) {
    return NativeWorkspace.from(entries, doubles(count));
  }

  private DoublePointer start() {
    return new DoublePointer(entries);
  }

  /** {@link #factor} on one thread. */
  int[] getrf() {
    int[] swaps = new int[Math.min(rows, columns)];
    IntBuffer fromOne = IntBuffer.wrap(swaps);
    Callers.lapack(
        () ->
            complex
                ? LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, rows, columns, entries, stride, fromOne)
                : LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, rows, columns, entries, stride, fromOne));
    return Arrays.stream(swaps).map(row -> row - 1).toArray();
  }

  /** {@link #swap} on one thread. */
  void laswp(int[] swaps) {
    int last = swaps.length;
    if (columns == 0 || Arrays.equals(swaps, Window.range(0, last))) {
      return;
    }
    IntBuffer fromOne = Lu.fromOne(swaps);
    Callers.lapack(
        () ->
            complex
                ? LAPACKE_zlaswp_work(
                    LAPACK_COL_MAJOR, columns, entries, stride, 1, last, fromOne, 1)
                : LAPACKE_dlaswp_work(
                    LAPACK_COL_MAJOR, columns, entries, stride, 1, last, fromOne, 1));
  }

  /** Loses the product A B, on one thread. */
  void gemm(NativeBlock a, NativeBlock b) {
    int plain = CblasNoTrans;
    if (complex) {
      Callers.blas(
          () ->
              cblas_zgemm(
                  CblasColMajor,
                  plain,
                  plain,
                  rows,
                  columns,
                  a.columns,
                  MINUS_ONE,
                  a.start(),
                  a.stride,
                  b.start(),
                  b.stride,
                  ONE,
                  start(),
                  stride));
    } else {
      Callers.blas(
          () ->
              cblas_dgemm(
                  CblasColMajor,
                  plain,
                  plain,
                  rows,
                  columns,
                  a.columns,
                  -1,
                  a.start(),
                  a.stride,
                  b.start(),
                  b.stride,
                  1,
                  start(),
                  stride));
    }
  }

  /** Becomes the solution for a square block of LU factors. No rows are swapped. */
  void trsm(Substitution substitution, NativeBlock factors) {

    int side = substitution == Substitution.FROM_THE_RIGHT ? CblasRight : CblasLeft;
    int triangle = substitution == Substitution.FORWARD ? CblasLower : CblasUpper;
    int diagonal = substitution == Substitution.FORWARD ? CblasUnit : CblasNonUnit;
    if (complex) {
      Callers.blas(
          () ->
              cblas_ztrsm(
                  CblasColMajor,
                  side,
                  triangle,
                  CblasNoTrans,
                  diagonal,
                  rows,
                  columns,
                  ONE,
                  factors.start(),
                  factors.stride,
                  start(),
                  stride));
    } else {
      Callers.blas(
          () ->
              cblas_dtrsm(
                  CblasColMajor,
                  side,
                  triangle,
                  CblasNoTrans,
                  diagonal,
                  rows,
                  columns,
                  1,
                  factors.start(),
                  factors.stride,
                  start(),
                  stride));
    }
  }
}
