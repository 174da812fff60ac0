package shatter.blockmatrix.distributed;

import java.io.Serializable;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.distributed.Tournament.Pivots;
import shatter.blockmatrix.kernel.Kernels;
import shatter.blockmatrix.kernel.Lu;
import shatter.blockmatrix.kernel.MutableBlock;
import shatter.blockmatrix.kernel.WorkingCopy;

/**
 * The columns that one step of an inversion eliminates, and its nomination of pivots.
 *
 * @param speculative whether Spark may run a task twice at once
 */
record Panel(Layout layout, boolean complex, boolean speculative, int step)
    implements Serializable {
  int[] columns() {
    return layout.columns().indices(owner(), Window.range(first(), first() + width()));
  }

  private int owner() {
    return step % layout.columns().owners();
  }

  /** Where its first column stands in a piece that holds it. */
  private int first() {
    return step / layout.columns().owners() * layout.panelWidth();
  }

  int width() {
    return Math.min(layout.panelWidth(), layout.columns().share(owner()) - first());
  }

  Panel next() {
    return new Panel(layout, complex, speculative, step + 1);
  }

  /** Whether every column has had its step. */
  boolean isPastTheLast() {
    return step == layout.panels();
  }

  boolean isIn(int task) {
    return owner() == layout.gridColumn(task);
  }

  /**
   * Whether its rows without a pivot hold their LU factors, in the next {@link RowOrder} already. A
   * sole nominator's choice is final, so it leaves the factors in the piece that it has just made,
   * and no task computes them again.
   */
  boolean isFactored() {
    return layout.rows().owners() == 1;
  }

  /** Its columns, of a block that has all the columns of a piece. */
  MutableBlock of(MutableBlock block) {
    return block.columns(first(), first() + width());
  }

  /** The panel as its partitions publish it. Each grid column stands for one tile. */
  Need.View view() {
    int owners = layout.columns().owners();
    return new Need.View(
        new Layout(layout.rows(), new Axis(owners * width(), width(), owners)),
        (partition, piece) ->
            piece.working().excerpt(WorkingPiece.Excerpt.PANEL, all -> of(all).take()));
  }

  /** Some rows of the panel in that view. */
  Window window(int[] rows) {
    return new Window(rows, Window.range(owner() * width(), (owner() + 1) * width()));
  }

  /**
   * The piece that awaits this step, with its best rows as the note; past the last step, an
   * ordinary piece. Takes the copy over.
   *
   * @param used how many of the piece's first rows are pivots already
   */
  Piece nominate(int task, WorkingCopy copy, int used) {
    MutableBlock all = copy.all();
    if (isPastTheLast()) {
      try (copy) {
        return new Piece(all.take(), Pivots.NONE);
      }
    }
    Pivots best = Pivots.NONE;
    if (isIn(task) && used < all.rows()) {
      int[] rows = layout.rows().indices(layout.gridRow(task), Window.range(used, all.rows()));
      best = Pivots.of(rows, factors(of(all).rows(used, all.rows())));
    }
    return new Piece(new WorkingPiece(copy, complex, speculative), best);
  }

  private Lu factors(MutableBlock free) {
    if (!isFactored()) {
      return Kernels.current().lu(free.take());
    }
    int[] swaps = free.factor();
    return new Lu(free.rows(0, swaps.length).take(), swaps);
  }
}
