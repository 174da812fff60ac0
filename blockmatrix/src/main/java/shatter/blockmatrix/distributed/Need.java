package shatter.blockmatrix.distributed;

import java.io.Serializable;
import shatter.blockmatrix.Window;

/**
 * One input of a step: the window of a stored matrix that each task needs.
 *
 * @param selector the window for each task's number
 * @param gridColumns the width of the grid that the tasks form; see {@link #onGrid}
 * @param inPlace whether each task needs only the piece of its own number, so nothing travels
 */
record Need(Stored source, Selector selector, int gridColumns, boolean inPlace) {
  /** Runs both where entries are sent and where they arrive, so no indices travel. */
  @FunctionalInterface
  interface Selector extends Serializable {
    Window windowOf(int task);
  }

  /** Any window for each task. Every sender works out every task's, so this suits few tasks. */
  static Need of(Stored source, Selector selector) {
    return new Need(source, selector, 1, false);
  }

  /**
   * For the tasks of a layout, where a window's rows follow from the task's grid row alone or from
   * its grid column alone, and so do its columns. A sender then works out the windows of one grid
   * row and one grid column only.
   */
  static Need onGrid(Stored source, Layout tasks, Selector selector) {
    return new Need(source, selector, tasks.columns().owners(), false);
  }

  /** The entries that each partition of a layout covers. */
  static Need aligned(Stored source, Layout layout) {
    return new Need(
        source, layout::window, layout.columns().owners(), source.layout.equals(layout));
  }

  /** The whole matrix, for a step of one task. */
  static Need whole(Stored source) {
    Layout layout = source.layout;
    return aligned(source, Layout.whole(layout.rows().length(), layout.columns().length()));
  }
}
