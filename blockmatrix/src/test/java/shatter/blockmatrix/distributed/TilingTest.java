package shatter.blockmatrix.distributed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.OptionalInt;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Window;

class TilingTest {
  @Property(seed = "1", tries = 300)
  void everyIndexHasOnePlace(
      @ForAll @IntRange(min = 1, max = 500) int length,
      @ForAll @IntRange(min = 1, max = 70) int blockSize,
      @ForAll @IntRange(min = 1, max = 5) int gridRows,
      @ForAll @IntRange(min = 1, max = 7) int gridColumns) {
    Layout layout = new Tiling(blockSize, gridRows, gridColumns).layout(length, length);
    assertEquals(layout.rows().edge(), layout.columns().edge());
    for (Axis axis : new Axis[] {layout.rows(), layout.columns()}) {
      assertTrue(axis.edge() <= Math.max(2, blockSize));
      int count = 0;
      for (int owner = 0; owner < axis.owners(); owner++) {
        int[] indices = axis.indices(owner);
        assertTrue(indices.length > 0);
        assertPlaces(axis, owner, indices, 1);
        count += indices.length;
      }
      assertEquals(length, count);
    }
  }

  @Test
  void theLongestAxisDoesNotOverflow() {
    Axis axis = new Tiling(1000, 4096, 4096).layout(Integer.MAX_VALUE, 1).rows();
    int last = Integer.MAX_VALUE - 1;
    int[] indices = axis.indices(axis.owner(last));
    assertEquals(last, indices[indices.length - 1]);
    assertPlaces(axis, axis.owner(last), indices, 997);
    assertPlaces(axis, 0, axis.indices(0), 997);
  }

  @Test
  void tenBillionEntriesAreDealtIntoPiecesThatFitTheirTasks() {
    int n = 100_000;
    long heap = 4L << 30;
    Layout layout =
        new Resources(64, heap)
            .tiling(n, n, true, OptionalInt.empty(), OptionalInt.empty())
            .layout(n, n);
    long total = 0;
    for (int p = 0; p < layout.partitions(); p++) {
      Window window = layout.window(p);
      long entries = (long) window.rows().length * window.columns().length;
      assertTrue(16 * entries < heap / 8, "a piece of " + entries);
      total += entries;
    }
    assertEquals((long) n * n, total);
  }

  @Test
  void aSolveThatFitsInMemoryGetsOnePartitionACore() {
    // Eight copies of a complex 8000×8000 matrix take 8.2 GB.
    assertEquals(new Tiling(512, 1, 2), defaultTiling(new Resources(2, 7L << 30), 8000));
    assertEquals(new Tiling(896, 2, 2), defaultTiling(new Resources(2, 6L << 30), 8000));
  }

  @Test
  void aWideGridGetsLargerTiles() {
    assertEquals(new Tiling(2048, 32, 32), defaultTiling(new Resources(1024, 4L << 30), 100_000));
  }

  private static Tiling defaultTiling(Resources resources, int n) {
    return resources.tiling(n, n, true, OptionalInt.empty(), OptionalInt.empty());
  }

  private static void assertPlaces(Axis axis, int owner, int[] indices, int step) {
    for (int i = 0; i < indices.length; i += step) {
      assertTrue(indices[i] >= 0 && indices[i] < axis.length());
      assertEquals(owner, axis.owner(indices[i]));
      assertEquals(i, axis.local(indices[i]));
    }
  }
}
