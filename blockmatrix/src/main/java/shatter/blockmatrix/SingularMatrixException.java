package shatter.blockmatrix;

/** Elimination met a column with no usable pivot. */
public final class SingularMatrixException extends BadInputException {
  private static final long serialVersionUID = 1L;

  /** The column is counted from zero. */
  public SingularMatrixException(int column) {
    super("the matrix is singular: column " + (column + 1) + " depends on the columns before it");
  }
}
