package shatter.blockmatrix.distributed;

import java.io.Serializable;
import shatter.blockmatrix.Window;

/** Which partition holds which entries. A partition's tiles are packed into one piece. */
public record Layout(Axis rows, Axis columns) implements Serializable {
  /** Everything in one partition. */
  static Layout whole(int rows, int columns) {
    return new Layout(Axis.whole(rows), Axis.whole(columns));
  }

  public int partitions() {
    return rows.owners() * columns.owners();
  }

  public int partition(int gridRow, int gridColumn) {
    return gridRow * columns.owners() + gridColumn;
  }

  public int gridRow(int partition) {
    return partition / columns.owners();
  }

  public int gridColumn(int partition) {
    return partition % columns.owners();
  }

  public Window window(int partition) {
    return new Window(rows.indices(gridRow(partition)), columns.indices(gridColumn(partition)));
  }
}
