package shatter.driver.run;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.Resources;
import shatter.formats.exchange.Shape;

/** The checks at sizes that no test could hold. */
class CapacityTest {
  private static final long GIB = 1L << 30;

  private static SparkConf executors(String master) {
    return new SparkConf(false)
        .setMaster(master)
        .set("spark.executor.cores", "8")
        .set("spark.executor.memory", "32g");
  }

  @ParameterizedTest
  @ValueSource(strings = {"yarn", "k8s://https://localhost:1"})
  void theDefaultOverheadIsRefusedWhereTilesFillTheHeapAndTheAdviceHolds(String master) {
    SparkConf conf = executors(master);
    Overhead usual = Overhead.of(conf).orElseThrow();
    assertEquals(3276L << 20, usual.overheadBytes());
    String message =
        assertThrows(BadInputException.class, () -> usual.check(20.0 * GIB, 4096)).getMessage();
    assertTrue(usual.check(2.0 * GIB, 4096).orElseThrow().contains("may kill it"));
    assertEquals(Optional.empty(), usual.check(1e6, 100));

    String[] advice = message.substring(message.indexOf("--conf ") + 7).split("=");
    Overhead advised = Overhead.of(conf.set(advice[0], advice[1])).orElseThrow();
    assertEquals(Optional.empty(), advised.check(20.0 * GIB, 4096));
  }

  @Test
  void aSitesFactorCountsAndAStandaloneWorkerSetsNoLimit() {
    SparkConf conf = executors("yarn").set("spark.executor.memoryOverheadFactor", "0.25");
    assertEquals(8 * GIB, Overhead.of(conf).orElseThrow().overheadBytes());
    assertEquals(Optional.empty(), Overhead.of(executors("spark://localhost:1")));
  }

  @Test
  void workingCopiesCountUntilTheyFillTheirShareOfTheHeap() {
    Overhead executor = new Overhead(1, 1, 16 * GIB, GIB);
    assertEquals(GIB, executor.needed(8.0 * GIB, 0) - executor.needed(4.0 * GIB, 0));
    assertEquals(executor.needed(12.0 * GIB, 0), executor.needed(99.0 * GIB, 0));
  }

  private static DriverLoad load(int n, int cores) {
    OptionalInt none = OptionalInt.empty();
    return new DriverLoad(
        new Resources(cores, 4 * GIB).tiling(n, n, false, none, none).layout(n, n),
        Footprint.ofEigenproblem(List.of(new Shape(n, n, false))).probeBytes());
  }

  @ParameterizedTest
  @CsvSource({"100000, 128", "100000, 1024", "100000, 4096"})
  void sparksDefaultsHoldWhatReachesTheDriverAtAHundredThousand(int n, int cores) {
    assertDoesNotThrow(() -> load(n, cores).require("eig", GIB, GIB));
  }

  @Test
  void pastThatTheRefusalNamesTheLargestSizeAndTheSettings() {
    DriverLoad load = load(500_000, 16_384);
    for (long[] limits : new long[][] {{64 * GIB, GIB}, {2 * GIB, 0}}) {
      String message =
          assertThrows(BadInputException.class, () -> load.require("eig", limits[0], limits[1]))
              .getMessage();
      assertTrue(
          message.contains("sends it 4.1 GB, and it takes 1.1 GB, or a size of about 131072"),
          message);
      assertTrue(
          message.endsWith("--driver-memory 11g --conf spark.driver.maxResultSize=5g"), message);
    }
    assertDoesNotThrow(() -> load.require("eig", 11 * GIB, 5 * GIB));
  }
}
