package shatter.blockmatrix.distributed;

import java.util.List;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.distributed.Tournament.Pivots;

/**
 * Block Gauss–Jordan inversion in place, one panel of columns a step.
 *
 * <p>Pivot rows are chosen over the whole column by a {@link Tournament}, for which each partition
 * of the panel nominates its best rows. Nominating looks ahead: it is part of the task that has
 * just updated the panel. No row leaves its partition until the end, when one shuffle applies the
 * permutation. Only row numbers reach the driver.
 */
final class GaussJordan {
  private GaussJordan() {}

  static Inversion invert(Stored matrix, Tournament tournament) {
    Cluster cluster = matrix.cluster;
    Layout layout = matrix.layout;
    int size = layout.rows().length();
    int[] placeOfPivot = new int[size];
    int[] rowAt = Window.range(0, size);
    int[] used = new int[layout.rows().owners()];
    double logDeterminant = 0;
    Panel first = new Panel(layout, 0);
    Stored current =
        cluster.store(
            layout,
            matrix.complex,
            List.of(Need.aligned(matrix, layout)),
            (task, in) -> {
              boolean changes = first.isFactored() && first.isIn(task);
              return first.nominate(task, changes ? in.whole(0).copy() : in.whole(0), 0);
            });
    try {
      for (int step = 0; step < layout.panels(); step++) {
        int[] panel = new Panel(layout, step).columns();
        List<Pivots> nominees = current.notes.stream().map(Pivots.class::cast).toList();
        Pivots pivots = tournament.choose(current, nominees, panel);
        if (pivots.firstZero >= 0) {
          throw new SingularMatrixException(panel[pivots.firstZero]);
        }
        logDeterminant += pivots.logDeterminant;
        RowOrder order = new RowOrder(layout.rows(), used, pivots.rows);
        int[] settled = order.settled();
        for (int j = 0; j < panel.length; j++) {
          placeOfPivot[panel[j]] = settled[j];
        }
        rowAt = order.moved(rowAt);
        used = order.used();
        Stored next = new Elimination(new Panel(layout, step), order).of(current);
        current.close();
        current = next;
      }
      // With p the pivot row of each column, entry (i, p(j)) of the inverse is entry j of row p(i).
      int[] columnOfPivot = new int[size];
      for (int column = 0; column < size; column++) {
        columnOfPivot[rowAt[placeOfPivot[column]]] = column;
      }
      Window permutation = new Window(placeOfPivot, columnOfPivot);
      return new Inversion(DistributedMatrix.select(current, permutation), logDeterminant);
    } finally {
      current.close();
    }
  }
}
