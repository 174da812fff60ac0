package shatter.blockmatrix.distributed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.storage.BlockManagerId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import scala.Option;

/** Bounds the schedules of matrices that no test could hold. */
class ScheduleAtSizeTest {
  private static final long GIB = 1L << 30;
  private static final int EXECUTOR_CORES = 8;

  record Site(int n, boolean complex, int executors, int threads, long taskHeap) {
    Tiling tiling() {
      return new Resources(executors * EXECUTOR_CORES / threads, taskHeap)
          .tiling(n, n, complex, OptionalInt.empty(), OptionalInt.empty());
    }

    Layout layout() {
      return tiling().layout(n, n);
    }

    long entryBytes() {
      return complex ? 16 : 8;
    }
  }

  static Stream<Site> sites() {
    return Stream.of(
            new int[] {100_000, 8},
            new int[] {100_000, 60},
            new int[] {100_000, 128},
            new int[] {100_000, 512},
            new int[] {500_000, 128},
            new int[] {500_000, 331},
            new int[] {500_000, 1480})
        .flatMap(
            site ->
                Stream.of(
                    new Site(site[0], true, site[1], 1, 4 * GIB),
                    new Site(site[0], true, site[1], 1, 32 * GIB),
                    new Site(site[0], true, site[1], EXECUTOR_CORES, 32 * GIB),
                    new Site(site[0], false, site[1], 1, 4 * GIB),
                    new Site(site[0], false, site[1], EXECUTOR_CORES, 64 * GIB)));
  }

  /**
   * A cached block, an array and a shuffled record are each a piece, or part of one. A real input
   * has complex eigenvectors, on the same tiles.
   */
  @ParameterizedTest
  @MethodSource("sites")
  void noPieceOrBandNearsTwoGibibytes(Site site) {
    Layout layout = site.layout();
    assertTrue(16 * layout.largestPiece() <= 1.5 * GIB, layout.toString());
    for (boolean ofRows : new boolean[] {true, false}) {
      assertTrue(layout.inBands(ofRows).largestPiece() * site.entryBytes() <= 1.6 * GIB);
    }
  }

  @Test
  void norDoesAPieceOfAThinMatrix() {
    for (int[] shape : new int[][] {{100_000_000, 100}, {100, 100_000_000}}) {
      Layout layout =
          new Resources(64, 8 * GIB)
              .tiling(shape[0], shape[1], false, OptionalInt.empty(), OptionalInt.empty())
              .layout(shape[0], shape[1]);
      assertTrue(8 * layout.largestPiece() <= 1.5 * GIB, layout.toString());
      assertTrue(8 * layout.inBands(true).largestPiece() <= 2 * GIB - 1);
    }
  }

  @ParameterizedTest
  @MethodSource("sites")
  void thePanelsOfARoundFitATaskBesideItsPieces(Site site) {
    Layout layout = site.layout();
    long depth = Tiling.ceilDiv(site.n, site.tiling().rounds(site.n, site.n, site.n));
    long panels = depth * (layout.rows().share(0) + layout.columns().share(0));
    assertTrue(panels <= 3.2 * layout.largestPiece());
    assertTrue((panels + 2 * layout.largestPiece()) * site.entryBytes() <= 0.6 * site.taskHeap);
  }

  @ParameterizedTest
  @MethodSource("sites")
  void theTournamentIsAShortTreeOfBoundedMatches(Site site) {
    Layout layout = site.layout();
    int width = layout.columns().edge();
    int rounds = 0;
    int rows = layout.rows().owners() * width;
    do {
      int matches = Tournament.DEFAULT.matches(rows, width, site.complex);
      assertTrue(site.entryBytes() * Tiling.ceilDiv(rows, matches) * width <= GIB / 4);
      rows = matches * width;
      assertTrue(++rounds <= 4);
    } while (rows > width);
  }

  @ParameterizedTest
  @MethodSource("sites")
  void everyExecutorHasItsShareOfTheMatrixAndOfEachPanel(Site site) {
    Layout layout = site.layout();
    Tiling tiling = site.tiling();
    assertSpread(tiling, site.executors);
    long[] entries = new long[site.executors];
    for (int p = 0; p < layout.partitions(); p++) {
      entries[PreferredLocations.executorOf(tiling, p, site.executors)] +=
          (long) layout.rows().share(layout.gridRow(p))
              * layout.columns().share(layout.gridColumn(p));
    }
    // Where the grid's rows do not divide the tiles, some pieces have a row of tiles more.
    double even = (double) site.n * site.n / site.executors;
    long most = Arrays.stream(entries).max().orElseThrow();
    assertTrue(most <= 1.5 * even, tiling + ": " + most / even);
  }

  @Test
  void homesAreSpreadOnEverySmallGrid() {
    for (int rows = 1; rows <= 12; rows++) {
      for (int columns = 1; columns <= 12; columns++) {
        for (int executors = 1; executors <= 20; executors++) {
          assertSpread(new Tiling(1, rows, columns), executors);
        }
      }
    }
  }

  @Test
  void neighbouringHomesAreOnDifferentHosts() {
    List<BlockManagerId> executors =
        Stream.of("b3", "a1", "a2", "b4", "c5")
            .map(id -> BlockManagerId.apply(id.substring(1), id.substring(0, 1), 1, Option.empty()))
            .toList();
    assertEquals(
        List.of("executor_a_1", "executor_b_3", "executor_c_5", "executor_a_2", "executor_b_4"),
        PreferredLocations.inTurn(executors));
  }

  private static void assertSpread(Tiling tiling, int executors) {
    int rows = tiling.gridRows();
    int columns = tiling.gridColumns();
    assertEven(tiling, executors, IntStream.range(0, rows * columns));
    for (int j = 0; j < columns; j++) {
      assertEven(tiling, executors, IntStream.iterate(j, p -> p + columns).limit(rows));
    }
    for (int i = 0; i < rows; i++) {
      assertEven(tiling, executors, IntStream.range(i * columns, (i + 1) * columns));
    }
  }

  private static void assertEven(Tiling tiling, int executors, IntStream partitions) {
    int[] counts = new int[executors];
    partitions.forEach(p -> counts[PreferredLocations.executorOf(tiling, p, executors)]++);
    assertEquals(
        Tiling.ceilDiv(Arrays.stream(counts).sum(), executors),
        Arrays.stream(counts).max().orElseThrow(),
        () -> tiling + " on " + executors);
  }
}
