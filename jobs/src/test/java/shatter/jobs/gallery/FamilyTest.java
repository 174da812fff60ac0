package shatter.jobs.gallery;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.Tiling;

class FamilyTest {
  private static JavaSparkContext context;

  @BeforeAll
  static void startSpark() {
    context = new JavaSparkContext("local[2]", "gallery");
  }

  @AfterAll
  static void stopSpark() {
    context.close();
  }

  private static Dense make(Family family, int n, Tiling tiling) {
    try (Cluster cluster = new Cluster(context, tiling)) {
      return family.generate(cluster, n, new Seed(1)).toDense();
    }
  }

  private static Dense make(Family family, int n) {
    return make(family, n, new Tiling(2, 2, 2));
  }

  @ParameterizedTest
  @EnumSource
  void theTilingDoesNotMatter(Family family) {
    assertEquals(0, make(family, 9).distance(make(family, 9, new Tiling(9, 1, 1))), 1e-15);
  }

  @ParameterizedTest
  @CsvSource({
    "JORDAN, 0 1 0 0 0 1 0 0 0",
    "GRCAR, 1 1 1 -1 1 1 0 -1 1",
    "CONVECTION, -2 0.5 0 1.5 -2 0.5 0 1.5 -2",
    "FRANK, 3 2 1 2 2 1 0 1 1",
    "CYCLIC, 0 0 1 1 0 0 0 1 0",
    "IDENTITY, 1 0 0 0 1 0 0 0 1"
  })
  void followsItsFormula(Family family, String rowByRow) {
    double[] expected =
        Arrays.stream(rowByRow.split(" ")).mapToDouble(Double::parseDouble).toArray();
    assertArrayEquals(expected, make(family, 3).adjoint().re());
  }

  @ParameterizedTest
  @CsvSource({"HERMITIAN, 1", "SYMMETRIC, 1", "SKEW, -1"})
  void isExactlyItsOwnMirror(Family family, double sign) {
    Dense a = make(family, 9);
    assertTrue(a.frobeniusNorm() > 1);
    assertEquals(0, a.distance(a.adjoint().scaled(sign)));
  }

  @Test
  void markovRowsAreDistributions() {
    Dense a = make(Family.MARKOV, 5);
    double[] ones = {1, 1, 1, 1, 1};
    assertArrayEquals(ones, a.apply(Dense.of(5, 1, ones)).re(), 1e-15);
    assertTrue(Arrays.stream(a.re()).allMatch(p -> p >= 0));
  }
}
