package shatter.driver.eigen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.driver.Solve;
import shatter.driver.journal.Journal;
import shatter.driver.progress.Progress;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;

class UnscalingTest {
  /** Diffusion on an m×m grid, in a flow that varies from place to place. */
  private static Dense flow(int m) {
    Dense a = Dense.zeros(m * m, m * m, false);
    for (int at = 0; at < m * m; at++) {
      int x = at / m;
      int y = at % m;
      a.set(at, at, 4 + 0.1 * Math.sin(at), 0);
      if (x > 0) {
        link(a, at, at - m, 0.6 + 0.5 * y / m);
      }
      if (y > 0) {
        link(a, at, at - 1, 1.1 - 0.5 * x / m);
      }
    }
    return a;
  }

  private static void link(Dense a, int from, int to, double drift) {
    a.set(from, to, -1 - drift, 0);
    a.set(to, from, -1 + drift, 0);
  }

  @Test
  void vectorsSurviveAWideScalingWithoutInverseIteration() {
    List<String> stages = new CopyOnWriteArrayList<>();
    Progress progress =
        new Progress() {
          @Override
          public void stage(String name) {
            stages.add(name);
          }
        };
    Dense a = flow(14);
    int n = a.rows();
    Solution found =
        Solve.pairs(new Run(1, 50, Journal.NONE, progress), a, Selection.ALL, EigOptions.DEFAULTS);

    assertTrue(found.findings().history().balanced());
    assertFalse(stages.stream().anyMatch(stage -> stage.startsWith("inverse iteration")));
    for (int j = 0; j < n; j++) {
      Matrix v = found.vectors().orElseThrow().slice(0, n, j, j + 1);
      Complex z = found.findings().values().get(j);
      assertEquals(0, a.times(v).distance(v.affine(z, Complex.ZERO)), 1e-11);
    }
  }
}
