package shatter.blockmatrix.distributed;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PanelInversion;
import shatter.blockmatrix.Permutations;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.distributed.Tournament.Pivots;
import shatter.blockmatrix.kernel.Kernels;

/**
 * Block Gauss–Jordan inversion in place, one panel of columns a step.
 *
 * <p>Pivot rows are chosen over the whole column by a {@link Tournament}, for which each partition
 * of the panel nominates its best rows. Nominating looks ahead: it is part of the task that has
 * just updated the panel. No row leaves its partition until the end, when one shuffle applies the
 * permutation. Only row numbers reach the driver.
 *
 * <p>From the first step to the last, each piece is a {@link WorkingPiece} that stays where it is.
 */
final class GaussJordan {
  private GaussJordan() {}

  /**
   * The matrix once each column has had its step. Closing frees it.
   *
   * @param placeOfPivot where each column's pivot row stands
   * @param rowAt the row of the input that stands at each place
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Eliminated(Stored matrix, int[] placeOfPivot, int[] rowAt, double logDeterminant)
      implements AutoCloseable {
    int[] rowsAt(int[] places) {
      return Arrays.stream(places).map(place -> rowAt[place]).toArray();
    }

    Matrix select(int[] places, int[] columns) {
      return DistributedMatrix.select(matrix, new Window(places, columns));
    }

    @Override
    public void close() {
      matrix.close();
    }
  }

  /** With p the pivot row of each column, entry (i, p(j)) of the inverse is entry j of row p(i). */
  static Inversion invert(Stored matrix, Tournament tournament) {
    try (Eliminated done = eliminate(matrix, tournament)) {
      int[] columnOfPivot = Permutations.inverse(done.rowsAt(done.placeOfPivot));
      return new Inversion(done.select(done.placeOfPivot, columnOfPivot), done.logDeterminant);
    }
  }

  /** The rows that never were pivots end as the multipliers. */
  static PanelInversion invertPanel(Stored matrix, Tournament tournament) {
    try (Eliminated done = eliminate(matrix, tournament)) {
      int[] columns = Window.range(0, done.placeOfPivot.length);
      BitSet pivots = new BitSet();
      Arrays.stream(done.placeOfPivot).forEach(pivots::set);
      int[] others = IntStream.range(0, done.rowAt.length).filter(i -> !pivots.get(i)).toArray();
      int[] places =
          IntStream.concat(Arrays.stream(done.placeOfPivot), Arrays.stream(others)).toArray();
      try (Matrix inverse = done.select(done.placeOfPivot, columns)) {
        Matrix multipliers = done.select(others, columns);
        return new PanelInversion(done.rowsAt(places), inverse.retain(), multipliers);
      }
    }
  }

  private static Eliminated eliminate(Stored matrix, Tournament tournament) {
    Cluster cluster = matrix.cluster;
    Layout layout = matrix.layout;
    int[] placeOfPivot = new int[layout.columns().length()];
    int[] rowAt = Window.range(0, layout.rows().length());
    int[] used = new int[layout.rows().owners()];
    double logDeterminant = 0;
    Panel first = new Panel(layout, matrix.complex, cluster.speculative, 0);
    Stored current =
        cluster.store(
            layout,
            matrix.complex,
            List.of(Need.aligned(matrix, layout)),
            (task, in) ->
                WorkingPiece.freeingOnFailure(
                    Kernels.current().workingCopy(in.whole(0)),
                    copy -> first.nominate(task, copy, 0)));
    try {
      for (Panel panel = first; !panel.isPastTheLast(); panel = panel.next()) {
        int[] columns = panel.columns();
        List<Pivots> nominees = current.notes.stream().map(Pivots.class::cast).toList();
        Pivots pivots = tournament.choose(current, nominees, panel);
        if (pivots.firstZero >= 0) {
          throw new SingularMatrixException(columns[pivots.firstZero]);
        }
        logDeterminant += pivots.logDeterminant;
        RowOrder order = new RowOrder(layout.rows(), used, pivots.rows);
        int[] settled = order.settled();
        for (int j = 0; j < columns.length; j++) {
          placeOfPivot[columns[j]] = settled[j];
        }
        rowAt = order.moved(rowAt);
        used = order.used();
        Stored next = new Elimination(panel, order).of(current);
        current.close();
        current = next;
      }
      return new Eliminated(current.retain(), placeOfPivot, rowAt, logDeterminant);
    } finally {
      current.close();
    }
  }
}
