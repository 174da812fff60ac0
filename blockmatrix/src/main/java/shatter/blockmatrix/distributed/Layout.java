package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.stream.IntStream;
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

  /** The entries of the largest piece. */
  public long largestPiece() {
    return (long) rows.share(0) * columns.share(0);
  }

  /**
   * The same matrix in about as many bands of neighbouring rows, or of neighbouring columns. A band
   * has whole lines, unless there are fewer lines than partitions.
   */
  public Layout inBands(boolean ofRows) {
    Axis lines = Axis.stretches((ofRows ? rows : columns).length(), partitions());
    int cuts = Tiling.ceilDiv(partitions(), Math.max(1, lines.length()));
    Axis along = Axis.stretches((ofRows ? columns : rows).length(), cuts);
    return ofRows ? new Layout(lines, along) : new Layout(along, lines);
  }

  /**
   * The columns that a step of an inversion eliminates: one tile's, or two of one owner's. Each
   * step is a job and a pass over the matrix, and a single grid row has no tournament that would
   * grow with the width. For a tall matrix that pass is cheap beside its panels' factorizations,
   * which the others wait for.
   */
  public int panelWidth() {
    boolean doubled =
        rows.owners() == 1
            && rows.length() == columns.length()
            && columns.tiles() > 2 * columns.owners();
    return doubled ? 2 * columns.edge() : columns.edge();
  }

  /** The steps of an inversion. The grid's columns take turns, until each has none left. */
  public int panels() {
    return IntStream.range(0, columns.owners())
        .map(owner -> Tiling.ceilDiv(columns.share(owner), panelWidth()))
        .sum();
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
