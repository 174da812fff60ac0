package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.kernel.Kernel;
import shatter.blockmatrix.kernel.Kernels;
import shatter.blockmatrix.kernel.Lu;
import shatter.blockmatrix.kernel.MutableBlock;
import shatter.blockmatrix.kernel.Substitution;
import shatter.blockmatrix.kernel.WorkingCopy;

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
  private static final int OWN = 0;
  private static final int PIVOT_TILE = 1;
  private static final int FREE_ROWS = 2;
  private static final int EARLIER_ROWS = 3;
  private static final int PIVOT_ROWS = 4;

  /** One job, after which the matrix is stale. Each piece's note nominates for the next step. */
  Stored of(Stored matrix) {
    Layout layout = matrix.layout;
    boolean factored = panel.isFactored();
    List<Need> needs = new ArrayList<>(List.of(Need.aligned(matrix, layout)));
    for (Need.Selector ofPanel :
        List.<Need.Selector>of(
            task -> panel.window(factored ? order.settled() : order.pivots()),
            task -> panel.window(order.free(layout.gridRow(task), factored)),
            task -> panel.window(earlier(layout.gridRow(task))))) {
      needs.add(Need.onGrid(matrix, layout, ofPanel).in(panel.view()));
    }
    if (!factored) {
      needs.add(pivotRows(matrix));
    }
    return matrix.cluster.store(
        layout,
        matrix.complex,
        needs,
        (task, in) -> in.resident(OWN).working().advance(copy -> update(task, in, copy)));
  }

  /** Each grid row publishes those that it holds, as the start of one tile. */
  private Need pivotRows(Stored matrix) {
    Layout layout = matrix.layout;
    Axis rows = order.rows();
    int[] pivots = order.pivots();
    Axis published = new Axis(rows.owners() * pivots.length, pivots.length, rows.owners());
    int[] counts = new int[rows.owners()];
    int[] places = new int[pivots.length];
    for (int i = 0; i < places.length; i++) {
      int gridRow = rows.owner(pivots[i]);
      places[i] = published.index(gridRow, counts[gridRow]++);
    }
    Need.Reader held =
        (partition, piece) ->
            piece
                .working()
                .excerpt(
                    WorkingPiece.Excerpt.PIVOT_ROWS,
                    all ->
                        all.take(
                            Arrays.stream(order.held(layout.gridRow(partition)))
                                .map(i -> rows.local(pivots[i]))
                                .toArray()));
    return Need.onGrid(matrix, layout, task -> new Window(places, layout.window(task).columns()))
        .in(new Need.View(new Layout(published, layout.columns()), held));
  }

  private Piece update(int task, Inbox in, WorkingCopy copy) {
    int gridRow = panel.layout().gridRow(task);
    int earlier = order.earlier()[gridRow];
    int used = order.used()[gridRow];
    MutableBlock piece = copy.all();
    piece.rows(earlier, piece.rows()).swap(order.swaps(gridRow));
    MutableBlock places = piece.rows(earlier, used);
    Kernel kernel = Kernels.current();
    if (panel.isFactored()) {
      eliminate(task, in, piece, places, Lu.unswapped(in.whole(PIVOT_TILE)), in.mosaic(FREE_ROWS));
    } else {
      Lu lu = kernel.lu(in.whole(PIVOT_TILE));
      Dense l21 = kernel.substitute(lu, Substitution.FROM_THE_RIGHT, in.whole(FREE_ROWS));
      try (WorkingCopy pivotRows = kernel.workingCopy(in.whole(PIVOT_ROWS))) {
        eliminate(task, in, piece, pivotRows.all(), lu, Mosaic.of(l21));
        places.put(pivotRows.all().take(order.held(gridRow)));
      }
    }
    return panel.next().nominate(task, copy, used);
  }

  private void eliminate(
      int task, Inbox in, MutableBlock piece, MutableBlock pivotRows, Lu lu, Mosaic l21) {
    if (panel.isIn(task)) {
      // The inverse grows in the columns that elimination has no more use for.
      panel.of(piece).setDiagonal(0);
      panel.of(pivotRows).setDiagonal(1);
    }
    pivotRows.solve(Substitution.FORWARD, lu);
    piece.rows(piece.rows() - l21.rows(), piece.rows()).subtract(l21, pivotRows);
    pivotRows.solve(Substitution.BACKWARD, lu);
    Mosaic earlier = in.mosaic(EARLIER_ROWS);
    piece.rows(0, earlier.rows()).subtract(earlier, pivotRows);
  }

  /** A grid row's pivot rows of earlier steps. */
  private int[] earlier(int gridRow) {
    return order.rows().indices(gridRow, Window.range(0, order.earlier()[gridRow]));
  }
}
