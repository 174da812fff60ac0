package shatter.blockmatrix.distributed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static shatter.blockmatrix.Reference.assertClose;
import static shatter.blockmatrix.Reference.build;
import static shatter.blockmatrix.Reference.random;

import java.util.List;
import java.util.Map;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.memory.MemoryMode;
import org.apache.spark.serializer.KryoSerializer;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.storage.RDDBlockId;
import org.apache.spark.storage.memory.MemoryStore;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import scala.Option;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.MatrixContract;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Reference;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.kernel.Kernels;
import shatter.blockmatrix.kernel.MutableBlock;

class DistributedMatrixTest {
  private static SparkConf shuffling() {
    return new SparkConf().set("spark.default.parallelism", "2");
  }

  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  abstract static class OnSpark extends MatrixContract {
    Cluster cluster;

    abstract Tiling tiling();

    abstract SparkConf settings();

    @BeforeAll
    void start() {
      cluster = new Cluster(new JavaSparkContext("local[2]", "test", settings()), tiling());
    }

    @AfterAll
    void stop() {
      cluster.context().close();
    }

    @Override
    protected Space space() {
      return cluster;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void formsAGramMatrixThatIsExactlyHermitian(boolean complex) {
      Dense a = random(17, 13, complex, 1);
      try (Matrix placed = cluster.distribute(a);
          Matrix gram = placed.gram(-2, 3)) {
        Dense found = gram.toDense();
        assertClose(
            a.adjointTimes(a).affine(Complex.real(-2), Complex.real(3)).toDense(), found, 1e-14);
        assertEquals(0, found.distance(found.adjoint()));
      }
    }

    @Override
    protected void checkNothingIsLeft() {
      assertEquals(Map.of(), cluster.context().getPersistentRDDs());
      MapOutputTrackerMaster tracker =
          (MapOutputTrackerMaster) cluster.context().env().mapOutputTracker();
      assertEquals(0, tracker.shuffleStatuses().size(), "shuffles");
    }
  }

  @Nested
  class TwoByThreeWithJavaSerialization extends OnSpark {
    @Override
    Tiling tiling() {
      return new Tiling(4, 2, 3);
    }

    @Override
    SparkConf settings() {
      return shuffling();
    }

    @Test
    void multipliesInSeveralRounds() {
      Dense a = random(2, 400_000, false, 1);
      Dense b = random(400_000, 1, false, 2);
      try (Cluster wide = new Cluster(cluster.context(), new Tiling(50_000, 4, 4))) {
        Matrix left = wide.gaussian(2, 400_000, false, new Seed(1), 1);
        Matrix right = wide.gaussian(400_000, 1, false, new Seed(2), 1);
        assertClose(a.apply(b), left.times(right).toDense(), 1e-12);
        Matrix triangle = right.upperTriangle();
        assertClose(
            a.apply(triangle.toDense()),
            left.multiply(Product.PLAIN.in(Product.Form.UPPER_RIGHT), triangle, null).toDense(),
            1e-12);
      }
    }

    /** Matches of two tiles each take three rounds over five grid rows. */
    @Test
    void choosesPivotsThroughATreeOfMatches() {
      Tournament smallest = new Tournament(0);
      Dense a = random(30, 30, true, 1);
      // The best pivots lie in the last grid row, and one column has no other.
      Dense skewed = build(30, 30, true, (i, j) -> j == 0 && i != 29 ? Complex.ZERO : a.get(i, j));
      Dense singular = build(30, 30, true, (i, j) -> j == 7 ? Complex.ZERO : a.get(i, j));
      SparkContext spark = cluster.context().sc();
      try (Cluster tall = new Cluster(cluster.context(), new Tiling(6, 5, 1))) {
        Stored stored = tall.distribute(skewed).stored();
        int before = spark.newShuffleId();
        Inversion flat = GaussJordan.invert(stored, Tournament.DEFAULT);
        int between = spark.newShuffleId();
        Inversion tree = GaussJordan.invert(stored, smallest);
        // With 30, 24, 18, 12 and 6 nominees, the steps take 2, 1, 1, 0 and 0 rounds more.
        assertEquals(between - before + 4, spark.newShuffleId() - between);
        assertClose(Reference.inverse(skewed), tree.inverse().toDense(), 1e-11);
        assertEquals(flat.logDeterminant(), tree.logDeterminant(), 1e-10);
        Stored flawed = tall.distribute(singular).stored();
        assertThrows(SingularMatrixException.class, () -> GaussJordan.invert(flawed, smallest));
      }
    }

    @Test
    void keepsNoLineage() {
      try (Slot iterate = new Slot(cluster.identity(9))) {
        for (int step = 0; step < 3; step++) {
          iterate.set(iterate.get().times(iterate.get()));
        }
        String lineage = ((DistributedMatrix) iterate.get()).pieces().toDebugString();
        assertFalse(lineage.contains("ShuffledRDD"), lineage);
      }
    }

    @Test
    void freesWhatFailedJobCached() {
      assertThrows(
          SparkException.class,
          () -> cluster.generate(9, 9, false, window -> random(1, 1, false, 1)));
    }

    @Test
    void closingFreesEverythingAndLeavesTheClusterUsable() {
      cluster.identity(9);
      cluster.close();
      checkNothingIsLeft();
      try (Matrix again = cluster.identity(9)) {
        assertEquals(9, again.trace().re());
      }
    }

    @Test
    void refusesClosedAndForeignOperands() {
      try (Matrix open = cluster.identity(5)) {
        Matrix closed = open.retain();
        closed.close();
        assertThrows(IllegalStateException.class, () -> open.times(closed));
        assertThrows(IllegalArgumentException.class, () -> open.times(random(5, 5, false, 1)));
      }
    }
  }

  @Nested
  class OneByTwoWithKryo extends OnSpark {
    @Override
    Tiling tiling() {
      return new Tiling(4, 1, 2);
    }

    @Override
    SparkConf settings() {
      return shuffling()
          .set("spark.serializer", KryoSerializer.class.getName())
          .set("spark.shuffle.sort.bypassMergeThreshold", "0");
    }

    @Test
    void aWorkingPieceSurvivesTheSerializer() {
      Dense a = random(13, 9, true, 1);
      SerializerInstance kryo = cluster.context().env().serializer().newInstance();
      Piece piece = new Piece(new WorkingPiece(Kernels.current().workingCopy(a), true, false), 0);
      Piece read = kryo.deserialize(kryo.serialize(piece, Rdds.tag()), Rdds.<Piece>tag());
      assertClose(a, read.working().excerpt(WorkingPiece.Excerpt.PANEL, MutableBlock::take), 0);
    }

    /** Spark does this to a piece when it spills, or is read from another executor. */
    @Test
    void piecesSurviveTheSerializer() {
      Dense a = random(13, 9, true, 1);
      try (DistributedMatrix placed = cluster.distribute(a)) {
        List<Piece> pieces = placed.stored().pieces.toJavaRDD().collect();
        for (int p = 0; p < pieces.size(); p++) {
          assertClose(a.select(placed.layout().window(p)), pieces.get(p).entries, 0);
        }
      }
    }
  }

  @Nested
  class TwoByTwoInOneJvm extends OnSpark {
    @Override
    Tiling tiling() {
      return new Tiling(4, 2, 2);
    }

    @Override
    SparkConf settings() {
      return new SparkConf();
    }

    @Test
    void shufflesOnlySpilledPiecesAndGetsTheSameBits() {
      SparkContext spark = cluster.context().sc();
      try (DistributedMatrix a = cluster.distribute(random(13, 13, true, 1))) {
        int before = spark.newShuffleId();
        Dense inPlace = inverseOfSquare(a);
        assertEquals(before + 1, spark.newShuffleId());

        spill(new RDDBlockId(a.stored().pieces.id(), 1));
        Dense shuffled = inverseOfSquare(a);
        assertEquals(before + 3, spark.newShuffleId());
        assertClose(inPlace, shuffled, 0);
      }
    }

    private static Dense inverseOfSquare(Matrix a) {
      try (Matrix square = a.times(a);
          Inversion inversion = square.inverse()) {
        return inversion.inverse().toDense();
      }
    }

    /** Asks for room as a task would, and so makes Spark move cached pieces to disk. */
    private void spill(RDDBlockId block) {
      MemoryStore store = cluster.context().env().blockManager().memoryStore();
      while (store.contains(block)) {
        store.evictBlocksToFreeSpace(Option.empty(), 1, MemoryMode.ON_HEAP);
      }
    }
  }
}
