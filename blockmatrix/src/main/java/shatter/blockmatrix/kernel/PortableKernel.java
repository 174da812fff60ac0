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
  public void useThreads(int threads) {
    // Every call runs in its caller's thread.
  }

  @Override
  public Workspace workspace() {
    return new HeapWorkspace();
  }

  @Override
  public Lu lu(Dense matrix) {
    return matrix.isComplex() ? ComplexElimination.lu(matrix) : Netlib.lu(matrix);
  }

  @Override
  public Dense solve(Lu lu, Dense rightHandSides) {
    return lu.factors().isComplex()
        ? ComplexElimination.solve(lu, rightHandSides)
        : Netlib.solve(lu, rightHandSides);
  }

  @Override
  public Dense invert(Lu lu) {
    int n = lu.factors().rows();
    return solve(lu, Planes.identity(n, n, lu.factors().isComplex()));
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
  public Optional<Eigenpairs> eigenpairs(Dense matrix) {
    if (!isFinite(matrix)) {
      return Optional.empty();
    }
    int exponent = Planes.exponent(matrix);
    Dense scaled = Planes.scaled(matrix, -exponent);
    return (matrix.isComplex()
            ? ComplexSchur.of(scaled).map(ComplexEigenvectors::of)
            : Netlib.eigenpairs(scaled))
        .map(pairs -> new Eigenpairs(scaled(pairs.values(), exponent), pairs.vectors()));
  }

  @Override
  public Optional<Eigenpairs> hermitianEigenpairs(Dense matrix) {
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
    private final DoubleBuffer[] buffers = new DoubleBuffer[BUFFERS];

    HeapWorkspace() {
      Arrays.fill(buffers, DoubleBuffer.allocate(0));
    }

    @Override
    public DoubleBuffer buffer(int number, int size) {
      if (buffers[number].capacity() < size) {
        buffers[number] = DoubleBuffer.allocate(size);
      }
      return buffers[number];
    }

    @Override
    public void multiply(Shape shape, DoubleBuffer a, DoubleBuffer b, double beta, DoubleBuffer c) {
      if (beta == 0) {
        // The Java BLAS multiplies by beta even then, which would keep an old NaN.
        Arrays.fill(c.array(), 0, shape.m() * shape.n(), 0);
      }
      Netlib.BLAS.dgemm(
          shape.transposeA() ? "T" : "N",
          shape.transposeB() ? "T" : "N",
          shape.m(),
          shape.n(),
          shape.k(),
          1,
          a.array(),
          shape.strideA(),
          b.array(),
          shape.strideB(),
          beta,
          c.array(),
          shape.m());
    }

    @Override
    public void close() {
      // The garbage collector frees the buffers.
    }
  }
}
