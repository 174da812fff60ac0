package shatter.blockmatrix.distributed;

import java.io.Serializable;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Window;

/**
 * One input of a step: the window of a stored matrix that each task needs.
 *
 * @param view what the windows are windows of
 * @param selector the window for each task's number
 * @param gridColumns the width of the grid that the tasks form; see {@link #onGrid}
 * @param inPlace whether each task needs only the piece of its own number, so nothing travels
 */
record Need(Stored source, View view, Selector selector, int gridColumns, boolean inPlace) {
  /** The matrix that a source's pieces show to other tasks, on the same grid. */
  record View(Layout layout, Reader reader) implements Serializable {
    /** The source itself. */
    static View of(Layout layout) {
      return new View(layout, (partition, piece) -> piece.entries);
    }
  }

  /** A partition's entries of a view. It is asked only if a task needs any of them. */
  @FunctionalInterface
  interface Reader extends Serializable {
    Dense entries(int partition, Piece piece);
  }

  /** Runs both where entries are sent and where they arrive, so no indices travel. */
  @FunctionalInterface
  interface Selector extends Serializable {
    Window windowOf(int task);
  }

  /** Any window for each task. Every sender works out every task's, so this suits few tasks. */
  static Need of(Stored source, Selector selector) {
    return new Need(source, View.of(source.layout), selector, 1, false);
  }

  /**
   * For the tasks of a layout, where a window's rows follow from the task's grid row alone or from
   * its grid column alone, and so do its columns. A sender then works out the windows of one grid
   * row and one grid column only.
   */
  static Need onGrid(Stored source, Layout tasks, Selector selector) {
    return new Need(source, View.of(source.layout), selector, tasks.columns().owners(), false);
  }

  /** The entries that each partition of a layout covers. */
  static Need aligned(Stored source, Layout layout) {
    return new Need(
        source,
        View.of(source.layout),
        layout::window,
        layout.columns().owners(),
        source.layout.equals(layout));
  }

  /** The same windows, of another view of the source. */
  Need in(View other) {
    return new Need(source, other, selector, gridColumns, inPlace);
  }

  /** The whole matrix, for a step of one task. */
  static Need whole(Stored source) {
    Layout layout = source.layout;
    return aligned(source, Layout.whole(layout.rows().length(), layout.columns().length()));
  }
}
