package shatter.blockmatrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable real or complex matrix, in one JVM or across executors.
 *
 * <p>Every operation runs at once and returns a new matrix, which the caller frees. The operands of
 * an operation live in the same {@link Space}. A dimension is an {@code int}; every count of
 * entries and every offset is a {@code long}.
 */
public interface Matrix extends Resource {
  /** The distance from 1 to the next double. */
  double EPSILON = 0x1p-52;

  int rows();

  int columns();

  boolean isComplex();

  Space space();

  /** A second handle on the same entries, which live until every handle is closed. */
  Matrix retain();

  /** Frees this handle. Closing twice does no harm. */
  @Override
  void close();

  /** Safe from overflow, and not finite if an entry is not. Never launches a job. */
  double frobeniusNorm();

  /** Never launches a job. */
  Complex trace();

  /**
   * The matrix addend + factor · op(this) · op(right). Each tile of a factor goes once to each
   * partition of the grid row or column that needs it; only scalars reach the driver.
   */
  Matrix multiply(Product product, Matrix right, @Nullable Matrix addend);

  /**
   * Inverts with row pivoting over whole columns. Shuffles as much as a multiplication; only the
   * pivots reach the driver.
   *
   * @throws SingularMatrixException if a column has no pivot but zero
   */
  Inversion inverse();

  /**
   * The same elimination on a matrix with more rows than columns.
   *
   * @throws SingularMatrixException if a column has no pivot but zero
   */
  PanelInversion panelInverse();

  /** An orthonormal basis of at most one tile's width of columns, by Householder reflections. */
  Matrix panelBasis();

  /** The conjugate transpose. Shuffles the matrix once. */
  Matrix adjoint();

  /** The submatrix at these rows and columns, in any order. Shuffles what it selects. */
  Matrix select(Window window);

  /** A matrix of the same shape, made piece by piece from this and others. No shuffle. */
  Matrix map(PieceFunction<Dense> function, Matrix... others);

  /**
   * As {@link #map} for a square matrix, with the piece of its conjugate transpose as the last
   * input. The function may change that one. Shuffles the matrix once.
   */
  Matrix mapWithAdjoint(PieceFunction<Dense> function, Matrix... others);

  /** Merges one array from each piece, entry by entry and in a fixed order, on the driver. */
  double[] reduce(PieceFunction<double[]> function, DoubleBinaryOperator merge, Matrix... others);

  /** One small value from each piece, brought to the driver in a fixed order. No shuffle. */
  <T extends Serializable> List<T> fromPieces(
      Class<T> type, PieceFunction<T> function, Matrix... others);

  /** This matrix times a few vectors, which pass through the driver. No shuffle. */
  Dense apply(Dense vectors);

  /** The conjugate transpose times a few vectors, which pass through the driver. No shuffle. */
  Dense applyAdjoint(Dense vectors);

  /** Gathers the whole matrix in this JVM: only for small ones. */
  Dense toDense();

  default Matrix times(Matrix right) {
    return multiply(Product.PLAIN, right, null);
  }

  default Matrix adjointTimes(Matrix right) {
    return multiply(Product.ADJOINT_LEFT, right, null);
  }

  default Matrix timesAdjoint(Matrix right) {
    return multiply(Product.ADJOINT_RIGHT, right, null);
  }

  /**
   * The inverse X by column pivoting, for two more shuffles. Elimination by rows makes X A − I
   * small, but leaves A X − I up to the condition number larger; this makes A X − I small.
   *
   * @throws SingularMatrixException if a row has no pivot but zero
   */
  default Matrix rightInverse() {
    try (Matrix adjoint = adjoint();
        Inversion inversion = adjoint.inverse()) {
      return inversion.inverse().adjoint();
    }
  }

  /** The matrix this − left · right. */
  default Matrix minusProduct(Matrix left, Matrix right) {
    return left.multiply(Product.PLAIN.scaled(-1), right, this);
  }

  /** The matrix factor · this + shift · I. */
  default Matrix affine(Complex factor, Complex shift) {
    return map((window, pieces) -> Entrywise.affine(pieces[0], window, factor, shift));
  }

  default Matrix scaled(double factor) {
    return affine(Complex.real(factor), Complex.ZERO);
  }

  default Matrix shifted(Complex shift) {
    return affine(Complex.ONE, shift);
  }

  /** The matrix own · this + theirs · other. */
  default Matrix combine(double own, Matrix other, double theirs) {
    return map((window, pieces) -> Entrywise.combine(own, pieces[0], theirs, pieces[1]), other);
  }

  /** The matrix diag(rowFactors) · this · diag(columnFactors). */
  default Matrix scaled(double[] rowFactors, double[] columnFactors) {
    return map((window, pieces) -> Entrywise.scale(pieces[0], window, rowFactors, columnFactors));
  }

  /** The same entries, stored as complex numbers. */
  default Matrix asComplex() {
    return isComplex() ? retain() : map((window, pieces) -> pieces[0].withImaginaryPlane());
  }

  default Matrix conjugate() {
    return map((window, pieces) -> Entrywise.conjugate(pieces[0]));
  }

  default Matrix realPart() {
    return map((window, in) -> Dense.of(in[0].rows(), in[0].columns(), in[0].re()));
  }

  /** The real matrix [Re x₁, Im x₁, Re x₂, …] of a complex one's columns. Shuffles it twice. */
  default Matrix interleavedParts() {
    int count = columns();
    try (Matrix re = realPart();
        Matrix im = map((window, in) -> Dense.of(in[0].rows(), in[0].columns(), in[0].im()));
        Matrix both = space().beside(re, im)) {
      return both.selectColumns(
          IntStream.range(0, 2 * count).map(j -> j / 2 + j % 2 * count).toArray());
    }
  }

  /** (A + Aᴴ) / 2. Shuffles the matrix once. */
  default Matrix hermitianPart() {
    return mapWithAdjoint((window, in) -> Entrywise.combine(0.5, in[0], 0.5, in[1]));
  }

  /**
   * The exactly Hermitian factor · AᴴA + shift · I, for little more than half of a product's
   * arithmetic. Shuffles as a product does, and the result once.
   */
  default Matrix gram(double factor, double shift) {
    Product product = Product.ADJOINT_LEFT.in(Product.Form.UPPER_RESULT).scaled(factor);
    try (Matrix upper = multiply(product, this, null)) {
      return upper.mapWithAdjoint(
          (window, in) -> {
            Dense sum = in[1];
            Entrywise.add(in[0], sum);
            Entrywise.mapDiagonal(sum, window, twice -> Complex.real(twice.re() / 2 + shift));
            return sum;
          });
    }
  }

  /** The mean of a square matrix's eigenvalues. Never launches a job. */
  default Complex meanEigenvalue() {
    return trace().times(1.0 / rows());
  }

  /** Zero below the diagonal. */
  default Matrix upperTriangle() {
    return map((window, pieces) -> Entrywise.upperTriangle(pieces[0], window));
  }

  /** The rows and columns from the first of each pair up to, but without, the second. */
  default Matrix slice(int rowFrom, int rowTo, int columnFrom, int columnTo) {
    return select(new Window(Window.range(rowFrom, rowTo), Window.range(columnFrom, columnTo)));
  }

  /** All columns in their own order are this matrix again, which takes no job. */
  default Matrix selectColumns(int[] columns) {
    return Window.isIdentity(columns, columns())
        ? retain()
        : select(new Window(Window.range(0, rows()), columns));
  }

  /** ‖this − other‖ in the Frobenius norm. */
  default double distance(Matrix other) {
    return reduce(
        (window, pieces) -> new double[] {Norms.distance(pieces[0], pieces[1])},
        Math::hypot,
        other)[0];
  }

  /** The length of each column. */
  default double[] columnNorms() {
    int columns = columns();
    return reduce((window, pieces) -> Norms.ofColumns(pieces[0], window, columns), Norms::merge);
  }

  /** Each xᴴy, for a column x of this matrix and the same column y of another. No shuffle. */
  default Complex[] columnProducts(Matrix other) {
    int columns = columns();
    double[] parts =
        reduce(
            (window, in) -> Entrywise.columnProducts(in[0], in[1], window, columns),
            Double::sum,
            other);
    return IntStream.range(0, columns)
        .mapToObj(j -> new Complex(parts[2 * j], parts[2 * j + 1]))
        .toArray(Complex[]::new);
  }

  /** The length of each row. */
  default double[] rowNorms() {
    int rows = rows();
    return reduce((window, pieces) -> Norms.ofRows(pieces[0], window, rows), Norms::merge);
  }

  default Complex[] diagonal() {
    int size = Math.min(rows(), columns());
    double[] parts =
        reduce((window, pieces) -> Entrywise.diagonal(pieces[0], window, size), Double::sum);
    Complex[] diagonal = new Complex[size];
    Arrays.setAll(diagonal, i -> new Complex(parts[2 * i], parts[2 * i + 1]));
    return diagonal;
  }
}
