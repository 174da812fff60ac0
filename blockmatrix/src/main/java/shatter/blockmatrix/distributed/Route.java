package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import shatter.blockmatrix.Window;

/**
 * A {@link Need} as the executors see it: which of a piece's entries go to which task, and where
 * they stand there.
 *
 * @param input the need's place among the step's inputs
 * @param source the source's place among the pieces that a task reads together
 */
record Route(
    int input,
    int source,
    Need.View view,
    boolean complex,
    Need.Selector selector,
    int gridColumns,
    boolean inPlace)
    implements Serializable {
  private Layout layout() {
    return view.layout();
  }

  /**
   * The entries of its piece that a partition owes each of so many tasks; often none. The windows
   * share the index arrays of the first grid column's tasks and the first grid row's.
   */
  Window[] owed(int partition, int tasks) {
    Window[] down = new Window[tasks / gridColumns];
    Window[] across = new Window[gridColumns];
    Arrays.setAll(down, i -> owedTo(i * gridColumns, partition));
    Arrays.setAll(across, j -> owedTo(j, partition));
    boolean rowsGoDown = varies(down, Window::rows);
    boolean columnsGoDown = varies(down, Window::columns);
    Window[] owed = new Window[tasks];
    for (int task = 0; task < tasks; task++) {
      Window ofGridRow = down[task / gridColumns];
      Window ofGridColumn = across[task % gridColumns];
      owed[task] =
          new Window(
              (rowsGoDown ? ofGridRow : ofGridColumn).rows(),
              (columnsGoDown ? ofGridRow : ofGridColumn).columns());
    }
    return owed;
  }

  private Window owedTo(int task, int partition) {
    Window wanted = selector.windowOf(task);
    return local(wanted, places(wanted, partition));
  }

  private static boolean varies(Window[] windows, Function<Window, int[]> side) {
    int[] first = side.apply(windows[0]);
    return Arrays.stream(windows).anyMatch(window -> !Arrays.equals(first, side.apply(window)));
  }

  /** Marks the partitions that owe anything to one of so many tasks. */
  void markSenders(int tasks, BitSet senders) {
    for (int task = 0; task < tasks; task++) {
      Window wanted = selector.windowOf(task);
      int[] owners = layout().columns().ownersOf(wanted.columns());
      for (int gridRow : layout().rows().ownersOf(wanted.rows())) {
        Arrays.stream(owners).forEach(j -> senders.set(layout().partition(gridRow, j)));
      }
    }
  }

  /** The places in a wanted window that a partition fills. */
  Window places(Window wanted, int partition) {
    return new Window(
        owned(wanted.rows(), layout().rows(), layout().gridRow(partition)),
        owned(wanted.columns(), layout().columns(), layout().gridColumn(partition)));
  }

  /** Where the entries for those places stand in the partition's piece. */
  Window local(Window wanted, Window places) {
    return new Window(
        local(wanted.rows(), places.rows(), layout().rows()),
        local(wanted.columns(), places.columns(), layout().columns()));
  }

  private static int[] local(int[] indices, int[] places, Axis axis) {
    int[] local = new int[places.length];
    for (int i = 0; i < local.length; i++) {
      local[i] = axis.local(indices[places[i]]);
    }
    return local;
  }

  private static int[] owned(int[] indices, Axis axis, int owner) {
    int[] places = new int[indices.length];
    int count = 0;
    for (int i = 0; i < indices.length; i++) {
      if (axis.owner(indices[i]) == owner) {
        places[count++] = i;
      }
    }
    return Arrays.copyOf(places, count);
  }
}
