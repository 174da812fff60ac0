package shatter.blockmatrix;

import java.util.ArrayList;
import java.util.List;

/** Owns the intermediate matrices of a step, and frees them however the step ends. */
public final class Scope implements AutoCloseable {
  private final List<Matrix> owned = new ArrayList<>();

  /** Takes a matrix over. It may still be closed earlier, to save memory. */
  public synchronized <T extends Matrix> T own(T matrix) {
    owned.add(matrix);
    return matrix;
  }

  @Override
  public synchronized void close() {
    owned.forEach(Matrix::close);
    owned.clear();
  }
}
