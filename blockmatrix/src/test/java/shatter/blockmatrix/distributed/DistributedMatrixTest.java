package shatter.blockmatrix.distributed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static shatter.blockmatrix.Reference.assertClose;
import static shatter.blockmatrix.Reference.random;

import java.util.List;
import java.util.Map;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.KryoSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.MatrixContract;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.Space;

class DistributedMatrixTest {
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
      return new SparkConf();
    }

    @Test
    void multipliesInSeveralRounds() {
      Dense a = random(2, 400_000, false, 1);
      Dense b = random(400_000, 1, false, 2);
      try (Cluster wide = new Cluster(cluster.context(), new Tiling(50_000, 4, 4))) {
        Matrix left = wide.gaussian(2, 400_000, false, new Seed(1), 1);
        Matrix right = wide.gaussian(400_000, 1, false, new Seed(2), 1);
        assertClose(a.apply(b), left.times(right).toDense(), 1e-12);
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
      return new SparkConf().set("spark.serializer", KryoSerializer.class.getName());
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
}
