package shatter.blockmatrix;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Moves entries between matrices in one JVM, in runs of neighbouring rows where it can. */
final class Submatrices {
  /** Below this mean length, a loop beats a call of arraycopy for each run. */
  private static final int WORTHWHILE_RUN = 12;

  private Submatrices() {}

  /** Copies source[from] to target[to]. */
  static void copy(Dense source, Window from, Dense target, Window to) {
    if (source.rows() == target.rows() && to.rows().length == target.rows()) {
      copyMoved(source, from, target, to);
      return;
    }
    // Rows in any other order than that of the taller matrix would defeat the prefetching of
    // memory.
    int[] order = ascending(source.rows() >= target.rows() ? from.rows() : to.rows());
    copyInOrder(source, reordered(from, order), target, reordered(to, order));
  }

  /** Whole columns go as they are, at the speed of memory. Rows that move follow from the cache. */
  private static void copyMoved(Dense source, Window from, Dense target, Window to) {
    int height = source.rows();
    int[] moving = IntStream.range(0, height).filter(i -> from.rows()[i] != to.rows()[i]).toArray();
    int[] read = reordered(from, moving).rows();
    int[] written = reordered(to, moving).rows();
    for (int plane = 0; plane < source.planes().size(); plane++) {
      double[] entries = source.planes().get(plane);
      double[] copies = target.planes().get(plane);
      for (int j = 0; j < from.columns().length; j++) {
        int in = from.columns()[j] * height;
        int out = to.columns()[j] * height;
        System.arraycopy(entries, in, copies, out, height);
        for (int i = 0; i < read.length; i++) {
          copies[out + written[i]] = entries[in + read[i]];
        }
      }
    }
  }

  /** The places of some indices, by their size. */
  private static int[] ascending(int[] indices) {
    if (IntStream.range(1, indices.length).allMatch(i -> indices[i - 1] <= indices[i])) {
      return Window.range(0, indices.length);
    }
    long[] keys = new long[indices.length];
    Arrays.setAll(keys, i -> (long) indices[i] << Integer.SIZE | i);
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    Arrays.setAll(order, i -> (int) keys[i]);
    return order;
  }

  private static Window reordered(Window window, int[] order) {
    int[] rows = new int[order.length];
    Arrays.setAll(rows, i -> window.rows()[order[i]]);
    return new Window(rows, window.columns());
  }

  private static void copyInOrder(Dense source, Window from, Dense target, Window to) {
    int[] starts = runStarts(from.rows(), to.rows());
    copy(source.re(), source.rows(), from, target.re(), target.rows(), to, starts);
    if (source.isComplex()) {
      copy(source.im(), source.rows(), from, target.im(), target.rows(), to, starts);
    }
  }

  private static void copy(
      double[] source,
      int sourceRows,
      Window from,
      double[] target,
      int targetRows,
      Window to,
      int[] starts) {
    int[] read = from.rows();
    int[] written = to.rows();
    boolean inRuns = read.length >= WORTHWHILE_RUN * (starts.length - 1);
    for (int j = 0; j < from.columns().length; j++) {
      int in = from.columns()[j] * sourceRows;
      int out = to.columns()[j] * targetRows;
      if (inRuns) {
        for (int run = 0; run + 1 < starts.length; run++) {
          int i = starts[run];
          System.arraycopy(source, in + read[i], target, out + written[i], starts[run + 1] - i);
        }
      } else {
        for (int i = 0; i < read.length; i++) {
          target[out + written[i]] = source[in + read[i]];
        }
      }
    }
  }

  /** Where each run begins that is contiguous on both sides, and then the end. */
  static int[] runStarts(int[] read, int[] written) {
    int[] starts = new int[read.length + 1];
    int count = 0;
    for (int i = 0; i < read.length; i++) {
      if (i == 0 || read[i] != read[i - 1] + 1 || written[i] != written[i - 1] + 1) {
        starts[count++] = i;
      }
    }
    starts[count++] = read.length;
    return Arrays.copyOf(starts, count);
  }
}
