package shatter.formats.exchange;

import shatter.formats.storage.FormatException;

/** How the stored triangle of a matrix gives the other one. */
public enum Symmetry {
  GENERAL("general"),
  SYMMETRIC("symmetric"),
  SKEW("skew-symmetric"),
  HERMITIAN("Hermitian");

  /** An imaginary part this small beside the real one is rounding in the program that wrote it. */
  private static final double ROUNDING = 1e-12;

  private final String adjective;

  Symmetry(String adjective) {
    this.adjective = adjective;
  }

  /** The word for a matrix that has it. */
  public String adjective() {
    return adjective;
  }

  /** The flags that mirror one triangle of a real or a complex matrix, for a message. */
  public static String flagsFor(Shape shape) {
    return shape.complex() ? "--symmetric or --hermitian" : "--symmetric";
  }

  /** Refuses a shape that cannot have this symmetry. */
  public void require(Shape shape, long line) throws FormatException {
    if (this != GENERAL && shape.rows() != shape.columns()) {
      throw new FormatException(line, "a " + adjective + " matrix is square, but this is " + shape);
    }
  }

  /** Hands a stored entry to the sink, and its mirror image if there is one. */
  public void emit(EntrySink sink, long row, long column, double re, double im)
      throws FormatException {
    sink.add(row, column, re, im);
    if (this == GENERAL) {
      return;
    }
    if (row != column) {
      sink.addImplied(
          /* row= */ column,
          /* column= */ row,
          this == SKEW ? 0 - re : re,
          this == SYMMETRIC ? im : 0 - im);
    } else if (this == SKEW && (re != 0 || im != 0)) {
      throw badDiagonal(row, "zero");
    } else if (this == HERMITIAN && Math.abs(im) > ROUNDING * Math.abs(re)) {
      throw badDiagonal(row, "real");
    }
  }

  private FormatException badDiagonal(long row, String wanted) {
    return new FormatException(
        "the diagonal of a "
            + adjective
            + " matrix is "
            + wanted
            + ", but its entry in row "
            + (row + 1)
            + " is not");
  }
}
