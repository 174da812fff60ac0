package shatter.blockmatrix;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A matrix in one JVM: a real plane and, if complex, an imaginary one, each column-major.
 *
 * <p>Whoever makes one may fill it in; once it is handed on, nobody changes it.
 */
public final class Dense implements Matrix, Serializable {
  private static final long serialVersionUID = 1L;
  private static final double[] NONE = {};

  /** Found by this class's own loader: a thread's need not see the application's jar. */
  private static final Arithmetic ARITHMETIC =
      ServiceLoader.load(Arithmetic.class, Dense.class.getClassLoader())
          .findFirst()
          .orElseThrow(
              () ->
                  new IllegalStateException(
                      "META-INF/services/shatter.blockmatrix.Arithmetic is missing:"
                          + " keep that file when repackaging Shatter's jar"));

  private int rows;
  private int columns;
  private double[] re;
  private double[] im;

  private Dense(int rows, int columns, double[] re, double[] im) {
    this.rows = rows;
    this.columns = columns;
    this.re = re;
    this.im = im;
  }

  public static Dense zeros(int rows, int columns, boolean complex) {
    int size = Math.multiplyExact(rows, columns);
    return new Dense(rows, columns, new double[size], complex ? new double[size] : NONE);
  }

  /** The size of a matrix's entries, in one JVM or over many. */
  public static double bytes(int rows, int columns, boolean complex) {
    return (double) rows * columns * Double.BYTES * (complex ? 2 : 1);
  }

  /** Wraps planes without a copy. The imaginary one is empty for a real matrix. */
  public static Dense of(int rows, int columns, double[] re, double[] im) {
    if (re.length != (long) rows * columns || (im.length != 0 && im.length != re.length)) {
      throw new IllegalArgumentException("the planes do not fit " + rows + "×" + columns);
    }
    return new Dense(rows, columns, re, im);
  }

  public static Dense of(int rows, int columns, double[] re) {
    return of(rows, columns, re, NONE);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public boolean isComplex() {
    return im.length > 0;
  }

  /** The real plane itself. */
  public double[] re() {
    return re;
  }

  public double re(int row, int column) {
    return re[column * rows + row];
  }

  /** The imaginary plane itself; empty for a real matrix. */
  public double[] im() {
    return im;
  }

  public double im(int row, int column) {
    return isComplex() ? im[column * rows + row] : 0;
  }

  /** The real plane, then the imaginary one if there is one. */
  public List<double[]> planes() {
    return isComplex() ? List.of(re, im) : List.of(re);
  }

  public Complex get(int row, int column) {
    return new Complex(re(row, column), im(row, column));
  }

  /** A real matrix takes the real part alone. */
  public void set(int row, int column, double real, double imaginary) {
    re[column * rows + row] = real;
    if (isComplex()) {
      im[column * rows + row] = imaginary;
    }
  }

  public void set(int row, int column, Complex value) {
    set(row, column, value.re(), value.im());
  }

  /** Overwrites a window with a whole matrix. */
  public void paste(Window to, Dense source) {
    paste(to, source, Window.whole(source.rows, source.columns));
  }

  /** Overwrites a window with a window of another matrix. */
  public void paste(Window to, Dense source, Window from) {
    Submatrices.copy(source, from, this, to);
  }

  public Dense copy() {
    return new Dense(rows, columns, re.clone(), im.clone());
  }

  /** The same entries as a complex matrix, sharing the planes that exist. */
  public Dense withImaginaryPlane() {
    return isComplex() ? this : new Dense(rows, columns, re, new double[re.length]);
  }

  @Override
  public Space space() {
    return Space.LOCAL;
  }

  @Override
  public Dense retain() {
    return this;
  }

  @Override
  public void close() {
    // The garbage collector frees the planes.
  }

  @Override
  public double frobeniusNorm() {
    return Norms.frobenius(this);
  }

  @Override
  public Complex trace() {
    return Entrywise.trace(this, Window.whole(rows, columns));
  }

  @Override
  public Dense multiply(Product product, Matrix right, @Nullable Matrix addend) {
    product.requireConforming(this, right);
    return ARITHMETIC.multiply(
        product, this, right.toDense(), addend == null ? null : addend.toDense());
  }

  @Override
  public Dense times(Matrix right) {
    return multiply(Product.PLAIN, right, null);
  }

  @Override
  public Dense adjointTimes(Matrix right) {
    return multiply(Product.ADJOINT_LEFT, right, null);
  }

  @Override
  public Inversion inverse() {
    if (rows != columns) {
      throw new IllegalArgumentException("cannot invert " + this);
    }
    return ARITHMETIC.invert(this);
  }

  @Override
  public PanelInversion panelInverse() {
    return ARITHMETIC.invertPanel(this);
  }

  @Override
  public Dense panelBasis() {
    return ARITHMETIC.orthonormalBasis(this);
  }

  @Override
  public Dense adjoint() {
    return Mosaic.of(this).adjoint();
  }

  @Override
  public Dense select(Window window) {
    Dense part = zeros(window.rows().length, window.columns().length, isComplex());
    if (!window.isEmpty()) {
      part.paste(Window.whole(part.rows, part.columns), this, window);
    }
    return part;
  }

  @Override
  public Dense map(PieceFunction<Dense> function, Matrix... others) {
    return function.apply(Window.whole(rows, columns), withOthers(others));
  }

  @Override
  public Dense mapWithAdjoint(PieceFunction<Dense> function, Matrix... others) {
    Matrix[] all = Arrays.copyOf(others, others.length + 1, Matrix[].class);
    all[others.length] = adjoint();
    return map(function, all);
  }

  @Override
  public double[] reduce(
      PieceFunction<double[]> function, DoubleBinaryOperator merge, Matrix... others) {
    return function.apply(Window.whole(rows, columns), withOthers(others));
  }

  @Override
  public <T extends Serializable> List<T> fromPieces(
      Class<T> type, PieceFunction<T> function, Matrix... others) {
    return List.of(function.apply(Window.whole(rows, columns), withOthers(others)));
  }

  @Override
  public Dense apply(Dense vectors) {
    return ARITHMETIC.apply(this, false, vectors);
  }

  @Override
  public Dense applyAdjoint(Dense vectors) {
    return ARITHMETIC.apply(this, true, vectors);
  }

  @Override
  public Dense toDense() {
    return this;
  }

  @Override
  public String toString() {
    return (isComplex() ? "complex " : "real ") + rows + "×" + columns;
  }

  private Dense[] withOthers(Matrix[] others) {
    Dense[] pieces = new Dense[others.length + 1];
    pieces[0] = this;
    for (int i = 0; i < others.length; i++) {
      pieces[i + 1] = others[i].toDense();
    }
    return pieces;
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    RawBytes.write(this, out);
  }

  private void readObject(ObjectInputStream in) throws IOException {
    Dense read = RawBytes.read(in);
    rows = read.rows;
    columns = read.columns;
    re = read.re;
    im = read.im;
  }
}
