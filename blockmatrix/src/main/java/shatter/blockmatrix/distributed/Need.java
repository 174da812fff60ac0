package shatter.blockmatrix.distributed;

import java.io.Serializable;
import shatter.blockmatrix.Window;

/**
 * One input of a step: the window of a stored matrix that each task needs.
 *
 * @param selector the window for each task's number
 * @param inPlace whether each task needs only the piece of its own number, so nothing travels
 */
record Need(Stored source, Selector selector, boolean inPlace) {
  /** Runs both where entries are sent and where they arrive, so no indices travel. */
  @FunctionalInterface
  interface Selector extends Serializable {
    Window windowOf(int task);
  }

  static final Window NOTHING = Window.whole(0, 0);

  static Need of(Stored source, Selector selector) {
    return new Need(source, selector, false);
  }

  /** The entries that each partition of a layout covers. */
  static Need aligned(Stored source, Layout layout) {
    return new Need(source, layout::window, source.layout.equals(layout));
  }

  /** The whole matrix, for a step of one task. */
  static Need whole(Stored source) {
    Layout layout = source.layout;
    return aligned(source, Layout.whole(layout.rows().length(), layout.columns().length()));
  }
}
