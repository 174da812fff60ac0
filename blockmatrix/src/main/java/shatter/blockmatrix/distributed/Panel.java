package shatter.blockmatrix.distributed;

import java.io.Serializable;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.distributed.Tournament.Pivots;
import shatter.blockmatrix.kernel.Kernels;
import shatter.blockmatrix.kernel.Lu;

/** The columns that one step of an inversion eliminates, and its nomination of pivots. */
record Panel(Layout layout, int step) implements Serializable {
  int[] columns() {
    return layout.columns().indices(owner(), places());
  }

  private int owner() {
    return step % layout.columns().owners();
  }

  Panel next() {
    return new Panel(layout, step + 1);
  }

  boolean isIn(int task) {
    return step < layout.panels() && owner() == layout.gridColumn(task);
  }

  /**
   * Whether its rows without a pivot hold their LU factors, in the next {@link RowOrder} already. A
   * sole nominator's choice is final, so it leaves the factors in the piece that it has just made,
   * and no task computes them again.
   */
  boolean isFactored() {
    return layout.rows().owners() == 1;
  }

  /** Where its columns stand in a piece that holds them. */
  int[] places() {
    int width = layout.panelWidth();
    int first = step / layout.columns().owners() * width;
    return Window.range(first, first + Math.min(width, layout.columns().share(owner()) - first));
  }

  /**
   * A piece, with its best rows as the note. Changes the piece if the panel is factored.
   *
   * @param used how many of the piece's first rows are pivots already
   */
  Piece nominate(int task, Dense piece, int used) {
    if (!isIn(task) || used == piece.rows()) {
      return new Piece(piece, Pivots.NONE);
    }
    Window free = new Window(Window.range(used, piece.rows()), places());
    Lu lu = Kernels.current().lu(piece.select(free));
    if (isFactored()) {
      piece.paste(free, lu.factors());
    }
    return new Piece(
        piece, Pivots.of(layout.rows().indices(layout.gridRow(task), free.rows()), lu));
  }
}
