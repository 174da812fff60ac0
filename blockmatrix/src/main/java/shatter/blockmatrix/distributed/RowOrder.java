package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.kernel.Lu;

/**
 * Where one step of an inversion moves the rows. Each grid row keeps its pivot rows first, in the
 * order of their choice, so that an update reads and writes whole stretches of a column. No row
 * leaves its partition.
 *
 * @param earlier how many pivot rows each grid row has from earlier steps
 * @param pivots where this step's pivot rows stand before it
 */
@SuppressWarnings("ArrayRecordComponent")
record RowOrder(Axis rows, int[] earlier, int[] pivots) implements Serializable {
  /** Which of the pivots a grid row holds. */
  int[] held(int gridRow) {
    return IntStream.range(0, pivots.length)
        .filter(i -> rows.owner(pivots[i]) == gridRow)
        .toArray();
  }

  /** How many pivot rows each grid row has after the step. */
  int[] used() {
    int[] used = earlier.clone();
    for (int pivot : pivots) {
      used[rows.owner(pivot)]++;
    }
    return used;
  }

  /** The swaps that bring a grid row's pivots to the top of its other rows, as LAPACK's do. */
  int[] swaps(int gridRow) {
    int top = earlier[gridRow];
    int[] sources = Window.range(0, rows.share(gridRow) - top);
    int[] places = sources.clone();
    int[] held = held(gridRow);
    int[] swaps = new int[held.length];
    for (int next = 0; next < held.length; next++) {
      swaps[next] = places[rows.local(pivots[held[next]]) - top];
      sources[swaps[next]] = sources[next];
      places[sources[next]] = swaps[next];
    }
    return swaps;
  }

  /** For each place of a grid row, the place that its row comes from. */
  private int[] sources(int gridRow) {
    int top = earlier[gridRow];
    int[] below = Lu.order(swaps(gridRow), rows.share(gridRow) - top);
    return IntStream.range(0, top + below.length)
        .map(i -> i < top ? i : top + below[i - top])
        .toArray();
  }

  /** Where the pivot rows stand after the step, and stay. */
  int[] settled() {
    int[] next = earlier.clone();
    int[] settled = new int[pivots.length];
    for (int i = 0; i < settled.length; i++) {
      int gridRow = rows.owner(pivots[i]);
      settled[i] = rows.index(gridRow, next[gridRow]++);
    }
    return settled;
  }

  /** One label for each row, moved as the rows are. */
  int[] moved(int[] labels) {
    int[] moved = new int[labels.length];
    for (int gridRow = 0; gridRow < rows.owners(); gridRow++) {
      int[] own = rows.indices(gridRow);
      int[] sources = sources(gridRow);
      for (int i = 0; i < own.length; i++) {
        moved[own[i]] = labels[own[sources[i]]];
      }
    }
    return moved;
  }

  /** Where a grid row's rows that have yet to be pivots stand, before the step or after it. */
  int[] free(int gridRow, boolean after) {
    int[] places = after ? Window.range(0, rows.share(gridRow)) : sources(gridRow);
    return rows.indices(gridRow, Arrays.copyOfRange(places, used()[gridRow], places.length));
  }
}
