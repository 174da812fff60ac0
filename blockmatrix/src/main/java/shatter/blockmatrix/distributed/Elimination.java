package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.kernel.Kernel;
import shatter.blockmatrix.kernel.Kernels;
import shatter.blockmatrix.kernel.Lu;
import shatter.blockmatrix.kernel.Multiplication;
import shatter.blockmatrix.kernel.Substitution;

/**
 * One step of {@link GaussJordan}. With the pivot tile K = L U, the pivot rows become R = U⁻¹ U₁₂,
 * where U₁₂ = L⁻¹ A[pivots, :]. Earlier pivot rows lose their panel times R. The rows that later
 * pivots come from lose L₂₁ U₁₂ instead, as in an LU factorization: R is large where K is
 * ill-conditioned, and would leave its rounding error in them.
 *
 * <p>All of these come from triangular solves. Multiplying by an explicit K⁻¹ is faster, and loses
 * the shattered Jordan and Grcar matrices.
 */
record Elimination(Panel panel, RowOrder order) implements Serializable {
  private static final Product LESS = Product.PLAIN.scaled(-1);

  /** One job. Each piece's note is its nomination for the next step. */
  Stored of(Stored matrix) {
    Layout layout = matrix.layout;
    boolean factored = panel.isFactored();
    List<Need> needs =
        List.of(
            Need.aligned(matrix, layout),
            Need.onGrid(
                matrix,
                layout,
                task -> new Window(factored ? order.settled() : order.pivots(), panel.columns())),
            Need.onGrid(
                matrix, layout, task -> new Window(order.pivots(), layout.window(task).columns())),
            Need.onGrid(
                matrix,
                layout,
                task -> new Window(order.free(layout.gridRow(task), factored), panel.columns())),
            Need.onGrid(
                matrix,
                layout,
                task -> new Window(earlier(layout.gridRow(task)), panel.columns())));
    return matrix.cluster.store(layout, matrix.complex, needs, this::update);
  }

  private Piece update(int task, Inbox in) {
    int gridRow = panel.layout().gridRow(task);
    int[] all = Window.range(0, in.whole(0).columns());
    Dense piece = in.whole(0).select(new Window(order.sources(gridRow), all));
    int used = order.used()[gridRow];
    Window places = new Window(Window.range(order.earlier()[gridRow], used), all);
    boolean holdsAll = places.rows().length == order.pivots().length;
    Dense pivotRows = holdsAll ? piece.select(places) : in.whole(2);
    if (panel.isIn(task)) {
      // A selection is this task's own, but what the inbox holds may be another's piece.
      pivotRows = holdsAll ? pivotRows : pivotRows.copy();
      giveWayToIdentity(piece, pivotRows);
    }
    Kernel kernel = Kernels.current();
    Lu lu = panel.isFactored() ? Lu.unswapped(in.whole(1)) : kernel.lu(in.whole(1));
    Dense u12 = kernel.substitute(lu, Substitution.FORWARD, pivotRows);
    Mosaic l21 =
        panel.isFactored()
            ? in.mosaic(3)
            : Mosaic.of(kernel.substitute(lu, Substitution.FROM_THE_RIGHT, in.whole(3)));
    Multiplication.of(LESS, l21, Mosaic.of(u12)).addTo(piece, used);
    Dense r = kernel.substitute(lu, Substitution.BACKWARD, u12);
    Multiplication.of(LESS, in.mosaic(4), Mosaic.of(r)).addTo(piece, 0);
    piece.paste(places, r, new Window(order.held(gridRow), all));
    return panel.next().nominate(task, piece, used);
  }

  /** The inverse grows in the columns that elimination has no more use for. */
  private void giveWayToIdentity(Dense piece, Dense pivotRows) {
    int first = panel.places()[0];
    int count = order.pivots().length;
    for (Dense matrix : List.of(piece, pivotRows)) {
      for (double[] plane : matrix.planes()) {
        Arrays.fill(plane, first * matrix.rows(), (first + count) * matrix.rows(), 0);
      }
    }
    for (int i = 0; i < count; i++) {
      pivotRows.set(i, first + i, 1, 0);
    }
  }

  /** A grid row's pivot rows of earlier steps. */
  private int[] earlier(int gridRow) {
    return order.rows().indices(gridRow, Window.range(0, order.earlier()[gridRow]));
  }
}
