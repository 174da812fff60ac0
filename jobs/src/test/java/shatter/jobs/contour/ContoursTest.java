package shatter.jobs.contour;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Dense;

class ContoursTest {
  private static Dense cone(double row, double column) {
    Dense heights = Dense.zeros(21, 21, false);
    Arrays.setAll(heights.re(), k -> Math.hypot(k % 21 - row, Math.floorDiv(k, 21) - column));
    return heights;
  }

  @Test
  void aConeHasOneClosedCircle() {
    List<List<Contours.Place>> lines = Contours.of(cone(8, 12), 6.5);
    assertEquals(1, lines.size());
    List<Contours.Place> line = lines.get(0);
    assertEquals(line.get(0), line.get(line.size() - 1));
    line.forEach(at -> assertEquals(6.5, Math.hypot(at.row() - 8, at.column() - 12), 0.05));
  }

  @Test
  void aLineThatLeavesTheGridRunsFromEdgeToEdge() {
    List<List<Contours.Place>> lines = Contours.of(cone(0, 10), 6.5);
    assertEquals(1, lines.size());
    assertEquals(0, lines.get(0).get(0).row());
    assertEquals(0, lines.get(0).get(lines.get(0).size() - 1).row());
  }

  @Test
  void aSaddleIsCutAwayFromItsMiddle() {
    Dense saddle = Dense.of(2, 2, new double[] {0, 1, 1, 0});
    for (double level : new double[] {0.25, 0.75}) {
      List<List<Contours.Place>> lines = Contours.of(saddle, level);
      assertEquals(2, lines.size());
      lines.forEach(line -> assertEquals(0.25, Math.abs(line.get(0).row() - line.get(1).row())));
    }
  }
}
