package shatter.jobs.contour;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import shatter.blockmatrix.Matrix;
import shatter.driver.pseudospectrum.Pseudospectrum;
import shatter.jobs.page.Scale;

/** Chooses the levels of a picture. */
public final class Levels {
  /** As many as there are colours that can be told apart. */
  public static final int MOST = 8;

  /** Fewer decades than this get levels in between. */
  private static final int FEW = 3;

  /** Each eigenvalue is a pit of any depth; below this share of the points there is only that. */
  private static final double PITS = 0.005;

  private Levels() {}

  /** Round levels within the range of the samples and above their noise, descending. */
  public static List<Double> of(Pseudospectrum sampled) {
    double[] sorted = sampled.sigma().re().clone();
    Arrays.sort(sorted);
    double noise =
        Math.max(Double.MIN_NORMAL, Math.max(sampled.residual(), Matrix.EPSILON) * sampled.norm());
    double low = Math.max(noise, sorted[(int) (PITS * sorted.length)]);
    double high = sorted[sorted.length - 1];
    if (!(high > low) || Double.isInfinite(high)) {
      return List.of();
    }
    List<Double> levels = round(low, high, 1);
    if (levels.size() < FEW) {
      levels = round(low, high, 5, 2, 1);
    }
    if (levels.size() < FEW) {
      levels =
          new Scale(low, high, 0, 1)
              .ticks().stream()
                  .map(BigDecimal::doubleValue)
                  .sorted(Comparator.reverseOrder())
                  .toList();
    }
    int stride = (levels.size() + MOST - 1) / MOST;
    return IntStream.range(0, levels.size())
        .filter(i -> i % stride == 0)
        .mapToObj(levels::get)
        .toList();
  }

  private static List<Double> round(double low, double high, int... digits) {
    List<Double> levels = new ArrayList<>();
    for (int decade = (int) Math.floor(Math.log10(high)); decade >= Math.log10(low) - 1; decade--) {
      for (int digit : digits) {
        double level = BigDecimal.valueOf(digit, -decade).doubleValue();
        if (level > low && level < high) {
          levels.add(level);
        }
      }
    }
    return levels;
  }
}
