package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;

/** The kernel in plain Java: Breeze's BLAS and LAPACK, which are real, and complex code of ours. */
final class PortableKernel implements Kernel {
  static final Kernel INSTANCE = new PortableKernel();

  private PortableKernel() {}

  @Override
  public String description() {
    return "portable (Java, " + Netlib.BLAS.getClass().getSimpleName() + ")";
  }

  @Override
  public Workspace workspace() {
    return new HeapWorkspace();
  }

  @Override
  public WorkingCopy workingCopy(Dense matrix) {
    return WorkingCopy.over(matrix.copy());
  }

  @Override
  public Lu lu(Dense matrix) {
    return matrix.isComplex() ? ComplexElimination.lu(matrix) : Netlib.lu(matrix);
  }

  @Override
  public Dense substitute(Lu lu, Substitution substitution, Dense b) {
    Dense x = (substitution == Substitution.FORWARD ? lu.swapped(b) : b).copy();
    if (x.isComplex()) {
      ComplexElimination.substitute(lu.factors(), substitution, x);
    } else if (x.re().length > 0) {
      Netlib.substitute(lu.factors(), substitution, x);
    }
    return x;
  }

  @Override
  public Dense invert(Lu lu) {
    int n = lu.factors().rows();
    Dense identity = Planes.identity(n, n, lu.factors().isComplex());
    return substitute(lu, Substitution.BACKWARD, substitute(lu, Substitution.FORWARD, identity));
  }

  @Override
  public Dense orthonormalBasis(Dense matrix) {
    Dense scaled = Planes.scaled(matrix, -Planes.exponent(matrix));
    return matrix.isComplex() ? Reflector.basis(scaled) : Netlib.basis(scaled);
  }

  @Override
  public Optional<Dense> inverseCholesky(Dense gram) {
    return gram.isComplex()
        ? ComplexElimination.inverseCholesky(gram)
        : Netlib.inverseCholesky(gram);
  }

  @Override
  public Optional<Eigensystem> eigenpairs(Dense matrix) {
    if (!isFinite(matrix)) {
      return Optional.empty();
    }
    int exponent = Planes.exponent(matrix);
    Dense scaled = Planes.scaled(matrix, -exponent);
    return (matrix.isComplex()
            ? ComplexSchur.of(scaled).map(ComplexEigenvectors::of)
            : Netlib.eigenpairs(scaled))
        .map(pairs -> new Eigensystem(scaled(pairs.values(), exponent), pairs.vectors()));
  }

  @Override
  public Optional<Eigensystem> hermitianEigenpairs(Dense matrix) {
    Dense full = matrix.copy();
    for (int j = 0; j < full.columns(); j++) {
      for (int i = 0; i < j; i++) {
        full.set(j, i, full.re(i, j), -full.im(i, j));
      }
      full.set(j, j, full.re(j, j), 0);
    }
    if (!isFinite(full)) {
      return Optional.empty();
    }
    return full.isComplex()
        ? schur(full).map(ComplexEigenvectors::ofHermitian)
        : Netlib.symmetricEigenpairs(full);
  }

  @Override
  public Optional<SchurForm> schur(Dense matrix) {
    if (!isFinite(matrix)) {
      return Optional.empty();
    }
    int exponent = Planes.exponent(matrix);
    Dense scaled = Planes.scaled(matrix, -exponent);
    return (matrix.isComplex() ? ComplexSchur.of(scaled) : Netlib.schur(scaled))
        .map(
            form ->
                new SchurForm(
                    form.q(), Planes.scaled(form.t(), exponent), scaled(form.values(), exponent)));
  }

  /** The Java LAPACK can loop for ever on a NaN. */
  private static boolean isFinite(Dense matrix) {
    return matrix.planes().stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
  }

  private static List<Complex> scaled(List<Complex> values, int exponent) {
    return values.stream()
        .map(z -> new Complex(Math.scalb(z.re(), exponent), Math.scalb(z.im(), exponent)))
        .toList();
  }

  private static final class HeapWorkspace implements Workspace {
    @Override
    public DoubleBuffer buffer(int size) {
      // The Java BLAS wants a whole stride after the start of a block's last column.
      return DoubleBuffer.allocate(size + Math.min(size, Multiplication.EDGE));
    }

    @Override
    public void multiply(int m, int n, int k, Block a, Block b, double beta, Block c) {
      // The Java BLAS multiplies by a beta of zero too, which would keep an old NaN.
      for (int j = 0; beta == 0 && j < n; j++) {
        int start = c.offset() + j * c.stride();
        Arrays.fill(c.buffer().array(), start, start + m, 0);
      }
      Netlib.BLAS.dgemm(
          a.transposed() ? "T" : "N",
          b.transposed() ? "T" : "N",
          m,
          n,
          k,
          1,
          a.buffer().array(),
          a.offset(),
          a.stride(),
          b.buffer().array(),
          b.offset(),
          b.stride(),
          beta,
          c.buffer().array(),
          c.offset(),
          c.stride());
    }

    @Override
    public void close() {
      // The garbage collector frees the buffers.
    }
  }
}
