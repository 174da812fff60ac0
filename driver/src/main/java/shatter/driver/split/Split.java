package shatter.driver.split;

import java.util.List;
import shatter.driver.Curve;

/**
 * A spectrum cut in two. Closing frees the subspaces.
 *
 * @param sides the positive side's subspace, then the negative side's if that was asked for. A real
 *     matrix cut by the real axis has only the first, complex: the other is its conjugate
 * @param steps Newton steps, those on rejected curves included
 */
public record Split(Curve curve, List<Subspace> sides, int steps) implements AutoCloseable {
  @Override
  public void close() {
    sides.forEach(Subspace::close);
  }
}
