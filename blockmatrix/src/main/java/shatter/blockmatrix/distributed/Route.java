package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Window;

/**
 * A {@link Need} as the executors see it: which of a piece's entries go to which task, and where
 * they stand there.
 *
 * @param input the need's place among the step's inputs
 * @param source the source's place among the pieces that a task reads together
 */
record Route(
    int input, int source, Layout layout, boolean complex, Need.Selector selector, boolean inPlace)
    implements Serializable {

  /** The entries that a partition owes a task, if any. */
  Optional<Dense> outgoing(Dense piece, int partition, int task) {
    Window wanted = selector.windowOf(task);
    Window places = places(wanted, partition);
    if (places.isEmpty()) {
      return Optional.empty();
    }
    Window local = local(wanted, places);
    return Optional.of(isWhole(local, piece) ? piece : piece.select(local));
  }

  /** The places in a wanted window that a partition fills. */
  Window places(Window wanted, int partition) {
    return new Window(
        owned(wanted.rows(), layout.rows(), layout.gridRow(partition)),
        owned(wanted.columns(), layout.columns(), layout.gridColumn(partition)));
  }

  /** Where the entries for those places stand in the partition's piece. */
  Window local(Window wanted, Window places) {
    return new Window(
        Arrays.stream(places.rows()).map(i -> layout.rows().local(wanted.rows()[i])).toArray(),
        Arrays.stream(places.columns())
            .map(j -> layout.columns().local(wanted.columns()[j]))
            .toArray());
  }

  static boolean isWhole(Window local, Dense piece) {
    return isIdentity(local.rows(), piece.rows()) && isIdentity(local.columns(), piece.columns());
  }

  private static boolean isIdentity(int[] indices, int length) {
    return indices.length == length && IntStream.range(0, length).allMatch(i -> indices[i] == i);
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
