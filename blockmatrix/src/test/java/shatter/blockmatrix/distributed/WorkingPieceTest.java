package shatter.blockmatrix.distributed;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.blockmatrix.Reference.assertClose;
import static shatter.blockmatrix.Reference.build;
import static shatter.blockmatrix.Reference.random;

import java.time.Duration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.distributed.WorkingPiece.Excerpt;
import shatter.blockmatrix.kernel.Kernels;
import shatter.blockmatrix.kernel.MutableBlock;
import shatter.blockmatrix.kernel.WorkingCopy;
import shatter.blockmatrix.kernel.WorkingMemory;

class WorkingPieceTest {
  private final Dense entries = random(9, 7, false, 1);
  private final long before = WorkingMemory.bytesInUse();

  private WorkingPiece piece(boolean speculative) {
    return new WorkingPiece(Kernels.current().workingCopy(entries), false, speculative);
  }

  /** A step that spoils its copy, and returns what it was given. */
  private static Piece step(WorkingCopy copy) {
    try (copy) {
      Dense given = copy.all().take();
      copy.all().setDiagonal(0);
      return new Piece(given, 0);
    }
  }

  @Test
  void afterItsStepOnlyWhatItHasPublishedIsLeft() {
    WorkingPiece piece = piece(false);
    piece.excerpt(Excerpt.PANEL, MutableBlock::take);
    assertClose(entries, piece.advance(WorkingPieceTest::step).entries, 0);
    assertClose(entries, piece.excerpt(Excerpt.PANEL, MutableBlock::take), 0);
    assertThrows(
        StaleCopyException.class, () -> piece.excerpt(Excerpt.PIVOT_ROWS, MutableBlock::take));
    assertThrows(StaleCopyException.class, () -> piece.advance(WorkingPieceTest::step));
  }

  @Test
  void aFailedStepFreesItsCopyAndEveryLaterTryNamesTheFailure() {
    WorkingPiece piece = piece(false);
    assertThrows(
        ArithmeticException.class,
        () ->
            piece.advance(
                copy -> {
                  throw new ArithmeticException("a fault");
                }));
    assertTrue(WorkingMemory.bytesInUse() <= before);
    for (int again = 0; again < 2; again++) {
      Exception stale =
          assertThrows(StaleCopyException.class, () -> piece.advance(WorkingPieceTest::step));
      assertTrue(stale.getMessage().endsWith("a fault"), stale.getMessage());
    }
  }

  @Test
  void onTheHeapItServesAnyNumberOfTries() {
    WorkingPiece piece = piece(true);
    assertTrue(WorkingMemory.bytesInUse() <= before);
    for (int again = 0; again < 2; again++) {
      assertClose(entries, piece.advance(WorkingPieceTest::step).entries, 0);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void anInversionHasTheSameBitsOffTheHeapAndFreesItsCopiesHoweverItEnds(int gridRows) {
    Dense a = random(30, 30, gridRows == 2, 1);
    Dense singular = build(30, 30, false, (i, j) -> j == 17 ? Complex.ZERO : a.get(i, j));
    Dense[] inverses = new Dense[2];
    for (int k = 0; k < 2; k++) {
      SparkConf conf = new SparkConf().set("spark.speculation", Boolean.toString(k == 1));
      try (JavaSparkContext context = new JavaSparkContext("local[2]", "test", conf);
          Cluster cluster = new Cluster(context, new Tiling(4, gridRows, 2))) {
        inverses[k] = cluster.distribute(a).inverse().inverse().toDense();
        assertThrows(SingularMatrixException.class, () -> cluster.distribute(singular).inverse());
        assertTimeoutPreemptively(
            Duration.ofMinutes(1),
            () -> {
              // Spark drops pieces in the background.
              while (WorkingMemory.bytesInUse() > before) {
                Thread.sleep(10);
              }
            });
      }
    }
    assertEquals(0, inverses[0].distance(inverses[1]));
  }
}
