package shatter.driver.basis;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Strips;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.tolerance.Tolerances;

/**
 * The A and B of A x = λ B x, square and in one field. One matrix is a pencil whose B is the
 * identity, which is not stored. Closing frees the matrices.
 *
 * @param normB ‖B‖₂; zero without a B, so that errors are relative to ‖A‖₂ alone
 * @param hermitian whether both equal their conjugate transposes, to rounding error
 * @param scaleA what the given A was divided by, so that no square overflows. It is a power of two,
 *     and one unless the entries are extreme
 * @param scaleB the same for B
 */
public record Pencil(
    Matrix a,
    Optional<Matrix> b,
    double normA,
    double normB,
    boolean hermitian,
    double scaleA,
    double scaleB)
    implements Resource {
  private static final int LARGEST_EXPONENT = 100;

  /** Checks and measures one matrix, which stays the caller's. */
  public static Pencil of(Matrix a, Seed seed) {
    return of(a, Optional.empty(), seed);
  }

  /** Checks and measures the matrices, which stay the caller's. */
  public static Pencil of(Matrix a, Optional<Matrix> b, Seed seed) {
    double scaleA = scale(a);
    double scaleB = b.map(Pencil::scale).orElse(1.0);
    if (b.isPresent() && a.rows() != b.get().rows()) {
      throw new BadInputException(
          "A has "
              + a.rows()
              + " rows and B has "
              + b.get().rows()
              + ", but a pencil's matrices have one size");
    }
    boolean complex = a.isComplex() || b.filter(Matrix::isComplex).isPresent();
    try (Scope scope = new Scope()) {
      Matrix first = scope.own(divided(a, scaleA, complex));
      Optional<Matrix> second = b.map(given -> scope.own(divided(given, scaleB, complex)));
      double normA = TwoNorm.of(first, seed.child("norm"));
      double normB = second.map(it -> TwoNorm.of(it, seed.child("norm"))).orElse(0.0);
      boolean hermitian =
          isHermitian(first, seed) && second.map(it -> isHermitian(it, seed)).orElse(true);
      return new Pencil(
          first.retain(), second.map(Matrix::retain), normA, normB, hermitian, scaleA, scaleB);
    }
  }

  /** One matrix, which it takes over, of a problem with this norm and symmetry. */
  public static Pencil standard(Matrix a, Tolerances whole) {
    return new Pencil(a, Optional.empty(), whole.norm(), 0, whole.hermitian(), 1, 1);
  }

  /** The binary exponent of a matrix's Frobenius norm, which must be finite. */
  public static int exponent(Matrix matrix) {
    double frobenius = matrix.frobeniusNorm();
    if (!Double.isFinite(frobenius)) {
      throw new BadInputException(
          "the matrix holds NaN or infinity, or its norm is above the largest double");
    }
    return frobenius == 0 ? 0 : Math.max(-1022, Math.getExponent(frobenius));
  }

  private static double scale(Matrix given) {
    if (given.rows() != given.columns() || given.rows() == 0) {
      throw new BadInputException(
          "the matrix is " + given.rows() + "×" + given.columns() + ", but must be square");
    }
    int exponent = exponent(given);
    return Math.abs(exponent) > LARGEST_EXPONENT ? Math.scalb(1.0, exponent) : 1;
  }

  private static Matrix divided(Matrix given, double scale, boolean complex) {
    try (Matrix inRange = scale == 1 ? given.retain() : given.scaled(1 / scale)) {
      return complex ? inRange.asComplex() : inRange.retain();
    }
  }

  /**
   * A probe rules out nearly every other matrix, without a shuffle. An entry is then judged beside
   * its own row and column, or one huge entry would make any matrix look Hermitian.
   */
  private static boolean isHermitian(Matrix matrix, Seed seed) {
    Dense probe = seed.child("hermitian").probes(matrix.rows(), 1, false);
    if (matrix.apply(probe).distance(matrix.applyAdjoint(probe)) > 1e-10 * matrix.frobeniusNorm()) {
      return false;
    }
    try (Matrix skew = matrix.mapWithAdjoint((at, in) -> Entrywise.combine(1, in[0], -1, in[1]))) {
      if (skew.frobeniusNorm() == 0) {
        return true;
      }
      double[] rows = matrix.rowNorms();
      double[] columns = matrix.columnNorms();
      double[] even = new double[rows.length];
      Arrays.setAll(
          even, i -> 1 / Math.sqrt(Math.max(Double.MIN_NORMAL, Math.max(rows[i], columns[i]))));
      try (Matrix relative = skew.scaled(even, even)) {
        return relative.frobeniusNorm()
            <= Matrix.EPSILON * Math.min(8 * Math.sqrt(rows.length), 1000);
      }
    }
  }

  public int size() {
    return a.rows();
  }

  /** The given pencil's eigenvalues over this one's. */
  public double scale() {
    return scaleA / scaleB;
  }

  /** A typical |λ|: ‖A‖₂, over ‖B‖₂ if there is a B. */
  public double unit() {
    return b.isEmpty() ? normA : normA > 0 && normB > 0 ? normA / normB : 1;
  }

  /** ‖A‖ + |λ| ‖B‖, beside which an eigenpair's residual is judged; one for a zero matrix. */
  public double weight(Complex value) {
    double weight = normA + value.abs() * normB;
    return weight == 0 ? 1 : weight;
  }

  /** Those of a tree whose subspaces are refined no further than a polish needs. */
  public Tolerances tolerances() {
    return new Tolerances(normA, hermitian, false);
  }

  /** B X, which the caller frees. */
  public Matrix timesB(Matrix x) {
    return b.map(it -> it.multiply(Product.PLAIN.withoutStrassen(), x, null)).orElseGet(x::retain);
  }

  /** A − z B, which the caller frees. */
  public Matrix shifted(Complex z) {
    Complex negated = z.times(-1);
    PieceFunction<Dense> sum =
        (at, in) ->
            Entrywise.combine(1, in[0], 1, Entrywise.affine(in[1], at, negated, Complex.ZERO));
    return b.map(it -> a.map(sum, it)).orElseGet(() -> a.shifted(negated));
  }

  /** A V − B V Λ, which the caller frees. */
  public Matrix residual(Eigenbasis basis) {
    Spectrum values = basis.spectrum();
    // An addend would stay cached through every round, where the solve holds the most.
    try (Matrix mass = timesB(basis.vectors());
        Matrix image = a.multiply(Product.PLAIN.withoutStrassen(), basis.vectors(), null)) {
      return mass.map(
          Strips.mapping(
              (at, in) -> Entrywise.combine(1, in[1], 1, values.negatedProduct(at, in[0]))),
          image);
    }
  }

  /** Each ‖A v − λ B v‖ / ((‖A‖ + |λ| ‖B‖) ‖v‖), from the {@link #residual}. */
  public double[] errors(Eigenbasis basis, Matrix residual) {
    Spectrum spectrum = basis.spectrum();
    double[] lengths = spectrum.joined(basis.vectors().columnNorms());
    double[] errors = spectrum.joined(residual.columnNorms());
    Arrays.setAll(errors, j -> errors[j] / weight(spectrum.value(j)) / lengths[j]);
    return errors;
  }

  /** As that, at the cost of the residual. */
  public double[] errors(Eigenbasis basis) {
    try (Matrix residual = residual(basis)) {
      return errors(basis, residual);
    }
  }

  /** W (VᴴBᴴW)⁻¹, so that WᴴB V = I. The caller frees it; nothing if the vectors are dependent. */
  public Optional<Matrix> biorthogonal(Matrix w, Matrix v) {
    try (Matrix mass = timesB(v);
        Matrix overlap = w.multiply(Product.ADJOINT_LEFT.withoutStrassen(), mass, null);
        Matrix inverse = Inverses.of(overlap).orElse(null)) {
      return Optional.ofNullable(inverse)
          .map(it -> w.multiply(Product.ADJOINT_RIGHT.withoutStrassen(), it, null));
    }
  }

  /** Both matrices under a map, judged by the norms of this pencil. The caller frees the result. */
  public Pencil mapped(UnaryOperator<Matrix> map) {
    try (Matrix first = map.apply(a)) {
      Optional<Matrix> second = b.map(map);
      return new Pencil(first.retain(), second, normA, normB, hermitian, scaleA, scaleB);
    }
  }

  /** The same matrices, not retained, for a method that makes no use of their symmetry. */
  public Pencil general() {
    return new Pencil(a, b, normA, normB, false, scaleA, scaleB);
  }

  @Override
  public void close() {
    a.close();
    b.ifPresent(Matrix::close);
  }
}
