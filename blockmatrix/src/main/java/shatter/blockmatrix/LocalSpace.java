package shatter.blockmatrix;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** Matrices in this JVM, each a single piece. */
final class LocalSpace implements Space {
  @Override
  public boolean isDistributed() {
    return false;
  }

  @Override
  public int blockSize() {
    return Integer.MAX_VALUE;
  }

  @Override
  public Matrix generate(int rows, int columns, boolean complex, Fill fill) {
    return fill.fill(Window.whole(rows, columns));
  }

  @Override
  public Matrix assemble(int rows, int columns, List<Placement> placements) {
    boolean complex = placements.stream().anyMatch(placed -> placed.matrix().isComplex());
    Dense whole = Dense.zeros(rows, columns, complex);
    for (Placement placed : placements) {
      Dense part = placed.matrix().toDense();
      whole.paste(
          new Window(
              Window.range(placed.row(), placed.row() + part.rows()),
              Window.range(placed.column(), placed.column() + part.columns())),
          part);
    }
    return whole;
  }

  @Override
  public <T extends Serializable> Outcome<T> inOneTask(Task<T> task, Matrix... inputs) {
    return task.run(Arrays.stream(inputs).map(Matrix::toDense).toArray(Dense[]::new));
  }
}
