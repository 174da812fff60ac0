package shatter.driver.digits;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.EigOptions;
import shatter.driver.eigen.Eigenproblem;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;

class DigitsOnSparkTest {
  /** No task has room for a round, so that stays on the tiles. */
  @Test
  void worksOnTilesAndFreesEverything() {
    Dense triangle = DigitSolverTest.triangle(4);
    try (JavaSparkContext context = new JavaSparkContext("local[2]", "test", new SparkConf());
        Cluster cluster = new Cluster(context, new Tiling(2, 1, 2))) {
      try (Matrix a = cluster.distribute(DigitSolverTest.hidden(triangle))) {
        Eigenproblem problem =
            Eigenproblem.of(a, Selection.ALL, Aim.VALUES, EigOptions.DEFAULTS.unscaled());
        try (Answer found =
            new DigitSolver(new Precision(4), 0)
                .solve(Run.quiet(1, 4), problem, DigitSolverTest.exact(problem))) {
          DigitSolverTest.assertHolds(triangle, found);
          assertEquals(0, found.unresolved());
        }
      }
      assertEquals(Map.of(), context.getPersistentRDDs());
    }
  }
}
