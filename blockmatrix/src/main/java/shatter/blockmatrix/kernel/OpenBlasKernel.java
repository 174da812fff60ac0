package shatter.blockmatrix.kernel;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dgees;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeev;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgeqrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dgetri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dorgqr_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dtrtri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zgees;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zgeev;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zgeqrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zgetri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zheevd;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_ztrtri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_zungqr_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas.blas_set_num_threads;

import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.openblas.global.openblas;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;

/** The kernel on the OpenBLAS, with its LAPACK, that the jar carries. */
final class OpenBlasKernel implements Kernel {
  private static final int LAYOUT = LAPACK_COL_MAJOR;
  private static final byte NO = 'N';
  private static final byte VECTORS = 'V';
  private static final byte UPPER = 'U';

  /** Columns of work space: more than LAPACK's blocked routines ask for. */
  private static final int BLOCK = 128;

  private OpenBlasKernel() {}

  /** Loads the library, or throws. */
  static Kernel load() {
    OpenBlasLibrary.load();
    // For good: TaskThreads says why.
    blas_set_num_threads(1);
    return new OpenBlasKernel();
  }

  @Override
  public String description() {
    return openblas.OPENBLAS_VERSION.strip()
        + OpenBlasCore.chosen().map(core -> " (" + core + ")").orElse(" (core unknown)");
  }

  @Override
  public Workspace workspace() {
    return NativeWorkspace.borrow();
  }

  @Override
  public Workspace singleWorkspace() {
    return new SinglePrecision();
  }

  @Override
  public WorkingCopy workingCopy(Dense matrix) {
    WorkingMemory.Stretch memory = WorkingMemory.borrow(NativeBlock.size(matrix));
    return new WorkingCopy(
        NativeBlock.of(matrix, memory.entries), () -> WorkingMemory.giveBack(memory));
  }

  @Override
  public Lu lu(Dense matrix) {
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      NativeBlock block = NativeBlock.of(matrix, workspace);
      int[] swaps = block.factor();
      return new Lu(block.take(), swaps);
    }
  }

  @Override
  public Dense substitute(Lu lu, Substitution substitution, Dense b) {
    if (b.rows() == 0 || b.columns() == 0) {
      return b;
    }
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      NativeBlock x = NativeBlock.of(b, workspace);
      NativeSubstitution.solve(x, substitution, lu, workspace);
      return x.take();
    }
  }

  @Override
  public Dense invert(Lu lu) {
    int n = lu.factors().rows();
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      DoubleBuffer a = workspace.put(lu.factors());
      DoubleBuffer work = workspace.room(n, BLOCK, true);
      Callers.lapack(
          () ->
              lu.factors().isComplex()
                  ? LAPACKE_zgetri_work(LAYOUT, n, a, n, Lu.fromOne(lu.swaps()), work, n * BLOCK)
                  : LAPACKE_dgetri_work(LAYOUT, n, a, n, Lu.fromOne(lu.swaps()), work, n * BLOCK));
      return like(lu.factors(), a);
    }
  }

  @Override
  public Dense orthonormalBasis(Dense matrix) {
    int m = matrix.rows();
    int n = matrix.columns();
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      DoubleBuffer a = workspace.put(matrix);
      DoubleBuffer tau = workspace.room(n, 1, true);
      DoubleBuffer work = workspace.room(n, BLOCK, true);
      if (matrix.isComplex()) {
        Callers.lapack(() -> LAPACKE_zgeqrf_work(LAYOUT, m, n, a, m, tau, work, n * BLOCK));
        Callers.lapack(() -> LAPACKE_zungqr_work(LAYOUT, m, n, n, a, m, tau, work, n * BLOCK));
      } else {
        Callers.lapack(() -> LAPACKE_dgeqrf_work(LAYOUT, m, n, a, m, tau, work, n * BLOCK));
        Callers.lapack(() -> LAPACKE_dorgqr_work(LAYOUT, m, n, n, a, m, tau, work, n * BLOCK));
      }
      return like(matrix, a);
    }
  }

  @Override
  public Optional<Dense> inverseCholesky(Dense gram) {
    int n = gram.rows();
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      DoubleBuffer a = workspace.put(gram);
      boolean definite =
          gram.isComplex()
              ? Callers.lapack(() -> LAPACKE_zpotrf_work(LAYOUT, UPPER, n, a, n))
                  && Callers.lapack(() -> LAPACKE_ztrtri_work(LAYOUT, UPPER, NO, n, a, n))
              : Callers.lapack(() -> LAPACKE_dpotrf_work(LAYOUT, UPPER, n, a, n))
                  && Callers.lapack(() -> LAPACKE_dtrtri_work(LAYOUT, UPPER, NO, n, a, n));
      return definite ? Optional.of(like(gram, a).upperTriangle().toDense()) : Optional.empty();
    }
  }

  @Override
  public Optional<Eigensystem> eigenpairs(Dense matrix) {
    int n = matrix.rows();
    boolean complex = matrix.isComplex();
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      DoubleBuffer a = workspace.put(matrix);
      DoubleBuffer v = workspace.room(n, n, complex);
      DoubleBuffer w = workspace.room(n, 1, true);
      DoubleBuffer wi = workspace.room(n, 1, false);
      DoubleBuffer unused = workspace.room(1, 1, true);
      boolean converged =
          Callers.lapack(
              () ->
                  complex
                      ? LAPACKE_zgeev(LAYOUT, NO, VECTORS, n, a, n, w, unused, 1, v, n)
                      : LAPACKE_dgeev(LAYOUT, NO, VECTORS, n, a, n, w, wi, unused, 1, v, n));
      return converged
          ? Optional.of(new Eigensystem(values(n, complex, w, wi), like(matrix, v)))
          : Optional.empty();
    }
  }

  @Override
  public Optional<Eigensystem> hermitianEigenpairs(Dense matrix) {
    int n = matrix.rows();
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      DoubleBuffer a = workspace.put(matrix);
      DoubleBuffer w = workspace.room(n, 1, false);
      boolean converged =
          Callers.lapack(
              () ->
                  matrix.isComplex()
                      ? LAPACKE_zheevd(LAYOUT, VECTORS, UPPER, n, a, n, w)
                      : LAPACKE_dsyevd(LAYOUT, VECTORS, UPPER, n, a, n, w));
      List<Complex> values = IntStream.range(0, n).mapToObj(i -> Complex.real(w.get(i))).toList();
      return converged ? Optional.of(new Eigensystem(values, like(matrix, a))) : Optional.empty();
    }
  }

  @Override
  public Optional<SchurForm> schur(Dense matrix) {
    int n = matrix.rows();
    boolean complex = matrix.isComplex();
    try (NativeWorkspace workspace = NativeWorkspace.borrow()) {
      DoubleBuffer a = workspace.put(matrix);
      DoubleBuffer q = workspace.room(n, n, complex);
      DoubleBuffer w = workspace.room(n, 1, true);
      DoubleBuffer wi = workspace.room(n, 1, false);
      IntBuffer sorted = IntBuffer.allocate(1);
      boolean converged =
          Callers.lapack(
              () ->
                  complex
                      ? LAPACKE_zgees(LAYOUT, VECTORS, NO, null, n, a, n, sorted, w, q, n)
                      : LAPACKE_dgees(LAYOUT, VECTORS, NO, null, n, a, n, sorted, w, wi, q, n));
      return converged
          ? Optional.of(new SchurForm(like(matrix, q), like(matrix, a), values(n, complex, w, wi)))
          : Optional.empty();
    }
  }

  private static List<Complex> values(int n, boolean complex, DoubleBuffer w, DoubleBuffer wi) {
    return IntStream.range(0, n)
        .mapToObj(
            i ->
                complex
                    ? new Complex(w.get(2 * i), w.get(2 * i + 1))
                    : new Complex(w.get(i), wi.get(i)))
        .toList();
  }

  private static Dense like(Dense model, DoubleBuffer buffer) {
    return NativeBlock.packed(model, buffer).take();
  }
}
