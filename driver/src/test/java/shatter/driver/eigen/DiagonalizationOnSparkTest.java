package shatter.driver.eigen;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.File;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.storage.BlockManager;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import scala.collection.JavaConverters;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.HardMatrices;
import shatter.driver.Independent;
import shatter.driver.Solve;
import shatter.driver.basis.Pencil;
import shatter.driver.scaling.Scaling;
import shatter.driver.split.SplitRecord;
import shatter.driver.step.Run;

class DiagonalizationOnSparkTest {
  private static JavaSparkContext context;

  @BeforeAll
  static void start() {
    // With a parallelism of its own, a local run shuffles as a cluster does.
    context =
        new JavaSparkContext(
            "local[2]", "test", new SparkConf().set("spark.default.parallelism", "2"));
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  /** Solves through a distributed split, checks the result, and returns the vectors. */
  private static Dense solve(Dense a, Tiling tiling, int leafSize, double tolerance) {
    try (Cluster cluster = new Cluster(context, tiling)) {
      Dense vectors;
      EigOptions options = EigOptions.DEFAULTS.withTolerance(OptionalDouble.of(tolerance));
      try (Matrix matrix = cluster.distribute(a);
          Solution result = Solve.diagonalization(Run.quiet(3, leafSize), matrix, options)) {
        assertTrue(
            result.findings().history().splits().stream().anyMatch(SplitRecord::distributed));
        assertTrue(result.findings().accuracy().backwardError() <= tolerance);
        assertTrue(Independent.backwardError(a, result) <= tolerance);
        vectors = result.vectors().orElseThrow().toDense();
      }
      assertEquals(Map.of(), context.getPersistentRDDs(), "the solver frees what it caches");
      return vectors;
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GAUSSIAN", "HERMITIAN", "REPEATED_PAIR", "JORDAN_ROTATED"})
  void holdsOnSeededSizesAndBlockSizes(HardMatrices kind) {
    Random random = new Random(kind.ordinal());
    int size = 24 + 2 * random.nextInt(6);
    Tiling tiling = new Tiling(size / 2 + 1 + random.nextInt(5), 1 + random.nextInt(2), 2);
    solve(kind.of(size), tiling, size * 3 / 4, kind.isDefective() ? 1e-6 : 1e-12);
  }

  @Test
  void repeatsItsBitsAndLeavesNoShuffleOrBroadcast() throws InterruptedException {
    Dense a = HardMatrices.GINIBRE.of(21);
    Dense first = solve(a, new Tiling(14, 1, 2), 1, 1e-12);
    Dense second = solve(a, new Tiling(14, 1, 2), 1, 1e-12);
    assertArrayEquals(first.re(), second.re());
    assertArrayEquals(first.im(), second.im());
    BlockManager blocks = SparkEnv.get().blockManager();
    assertTrue(eventually(() -> files(blocks).isEmpty()), () -> "left: " + files(blocks));
    // The only broadcasts are Spark's own of each stage's code, which it frees after a collection.
    assertTrue(
        eventually(
            () -> {
              System.gc();
              return blocks.getMatchingBlockIds(id -> id.isBroadcast() || id.isRDD()).isEmpty();
            }));
  }

  /** Nothing in the entries says how the units of unlinked unknowns compare with the others'. */
  @Test
  void unlinkedUnknownsGetUnitsLikeTheOthers() {
    int size = 96;
    Dense a = Dense.zeros(size, size, false);
    Random random = new Random(1);
    for (int i = 0; i < size; i++) {
      a.set(i, i, Math.exp(4 * random.nextGaussian()), 0);
      if (i % 2 == 1 && i + 2 < size) {
        a.set(i, i + 2, Math.exp(4 * random.nextGaussian()), 0);
        a.set(i + 2, i, Math.exp(4 * random.nextGaussian()), 0);
      }
    }
    try (Cluster cluster = new Cluster(context, new Tiling(32, 1, 2));
        Pencil local = Pencil.of(a, Optional.of(a.adjoint()), new Seed(1));
        Pencil tiled = local.mapped(matrix -> cluster.distribute(matrix.toDense()))) {
      Scaling expected = Scaling.of(Scaling.Fit.UNITS, Run.quiet(1, 1), a, local).orElseThrow();
      Scaling found = Scaling.of(Scaling.Fit.UNITS, Run.quiet(1, 1), a, tiled).orElseThrow();
      for (int i = 0; i < size; i++) {
        assertEquals(expected.columns()[i], found.columns()[i], 1);
      }
    }
  }

  private static List<File> files(BlockManager blocks) {
    return JavaConverters.seqAsJavaList(blocks.diskBlockManager().getAllFiles());
  }

  /** Spark removes blocks in the background. */
  private static boolean eventually(BooleanSupplier condition) throws InterruptedException {
    for (int look = 0; look < 200 && !condition.getAsBoolean(); look++) {
      Thread.sleep(100);
    }
    return condition.getAsBoolean();
  }
}
