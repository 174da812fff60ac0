package shatter.driver.basis;

import java.util.Optional;
import java.util.function.Supplier;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.factor.BlockLu;

/** Inverses of matrices that may well be singular, where that is an answer and no failure. */
public final class Inverses {
  private Inverses() {}

  /** As {@link Matrix#inverse}, which makes X A − I small. The caller frees it. */
  public static Optional<Matrix> of(Matrix matrix) {
    return unlessSingular(() -> matrix.inverse().inverse());
  }

  /** As {@link Matrix#rightInverse}, which makes A X − I small. The caller frees it. */
  public static Optional<Matrix> right(Matrix matrix) {
    return unlessSingular(matrix::rightInverse);
  }

  /** The inverse in factors, where it is only applied to a few vectors. The caller frees them. */
  public static Optional<BlockLu> factored(Matrix matrix) {
    return unlessSingular(() -> BlockLu.of(matrix));
  }

  private static <T> Optional<T> unlessSingular(Supplier<T> inversion) {
    try {
      return Optional.of(inversion.get());
    } catch (SingularMatrixException zeroPivot) {
      return Optional.empty();
    }
  }
}
