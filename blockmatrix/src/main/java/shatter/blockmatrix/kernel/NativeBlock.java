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
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Padding;

/**
 * A block of a matrix in LAPACK's layout, which OpenBLAS changes in place.
 *
 * @param entries from the block's first entry on
 * @param stride the entries from one column to the next
 */
record NativeBlock(DoubleBuffer entries, int rows, int columns, int stride, boolean complex) {
  private static final DoublePointer ONE = new DoublePointer(1.0, 0.0);
  private static final DoublePointer MINUS_ONE = new DoublePointer(-1.0, 0.0);

  /** A copy of a matrix, which lives as long as the workspace. */
  static NativeBlock of(Dense matrix, NativeWorkspace workspace) {
    int stride = Padding.stride(matrix.rows());
    return new NativeBlock(
        workspace.put(matrix, stride), matrix.rows(), matrix.columns(), stride, matrix.isComplex());
  }

  /** Copies out a block that {@link #of} has made. */
  Dense take() {
    return NativeWorkspace.take(entries, rows, columns, stride, complex);
  }

  NativeBlock rows(int from, int to) {
    return new NativeBlock(after(from), to - from, columns, stride, complex);
  }

  NativeBlock columns(int from, int to) {
    return new NativeBlock(after(from * stride), rows, to - from, stride, complex);
  }

  private DoubleBuffer after(int count) {
    return NativeWorkspace.from(entries, (complex ? 2 : 1) * count);
  }

  private DoublePointer start() {
    return new DoublePointer(entries);
  }

  /** Becomes its LU factors. The swaps are counted from one. */
  void factor(IntPointer swaps) {
    Callers.lapack(
        () ->
            complex
                ? LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, rows, columns, start(), stride, swaps)
                : LAPACKE_dgetrf_work(LAPACK_COL_MAJOR, rows, columns, start(), stride, swaps));
  }

  /** Repeats the swaps of the steps from the first up to, but without, the last. */
  void swap(IntPointer swaps, int first, int last) {
    Callers.lapack(
        () ->
            complex
                ? LAPACKE_zlaswp_work(
                    LAPACK_COL_MAJOR, columns, start(), stride, first + 1, last, swaps, 1)
                : LAPACKE_dlaswp_work(
                    LAPACK_COL_MAJOR, columns, start(), stride, first + 1, last, swaps, 1));
  }

  /** Loses the product A B. */
  void subtract(NativeBlock a, NativeBlock b) {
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
  void solve(Substitution substitution, NativeBlock factors) {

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
