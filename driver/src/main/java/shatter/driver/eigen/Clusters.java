package shatter.driver.eigen;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.driver.basis.Estimate;
import shatter.driver.divide.Block;
import shatter.driver.journal.Codec;
import shatter.driver.journal.Journal;
import shatter.driver.region.Curve;
import shatter.driver.split.Cut;
import shatter.driver.step.Run;

/**
 * Guesses which computed eigenvalues are one defective eigenvalue that rounding has scattered. They
 * lie on rings about it, as far apart as their errors, and their mean is far more accurate than any
 * of them. It sees only scalars.
 */
final class Clusters {
  /** On a ring, neighbours lie up to 2π first-order errors apart. */
  private static final double CROWDED = 30;

  /** An error below this, in units of ‖A‖₂, leaves nothing to gain. */
  private static final double HARMLESS = 1e-11;

  /** What is not part of a cluster lies at least this many times further off than what is. */
  private static final double APART = 4;

  /** Each costs a few QR factorizations of the whole block. */
  private static final int MOST = 8;

  /**
   * Where a defective eigenvalue may lie.
   *
   * @param clearance how far off the eigenvalues outside the cluster lie; zero if the centre is
   *     exact
   * @param most how many eigenvalues can be its copies. Others are known to lie elsewhere, however
   *     small they are beside the norm
   */
  record Guess(Complex centre, double clearance, int most) implements Serializable {
    void write(Codec.Out out) {
      out.complex(centre).number(clearance, most);
    }

    static Guess read(Codec.In in) {
      return new Guess(in.complex(), in.number(), in.integer());
    }

    /**
     * The mean of the cluster in a block. Splits inside a cluster spoil the mean of its computed
     * eigenvalues, so this is trace(P A) / trace(P) for the projector of a circle around it.
     */
    Optional<Complex> mean(Block block) {
      Matrix matrix = block.matrix();
      if (clearance == 0 || Double.isInfinite(clearance)) {
        return Optional.of(clearance == 0 ? centre : matrix.meanEigenvalue());
      }
      Curve circle = new Curve.Circle(centre, clearance / 2);
      Run unsaved = block.run().with(Journal.NONE, block.run().progress());
      try (Cut cut =
          Cut.along(circle, matrix, unsaved, block.tolerances(), block.seed(), "")
              .cut()
              .orElse(null)) {
        if (cut == null || cut.count(-1) < 2) {
          return Optional.empty();
        }
        try (Matrix shifted = matrix.shifted(centre.times(-1));
            Matrix inside = shifted.minusProduct(cut.sign(), shifted)) {
          return Optional.of(centre.plus(inside.trace().times(0.5 / cut.count(-1))));
        }
      }
    }
  }

  private Clusters() {}

  /** Those whose error is both large and of the size of the distance to a neighbour. */
  private static List<Estimate> crowded(List<Estimate> firstOrder, double norm) {
    return firstOrder.parallelStream()
        .filter(one -> !(one.error() <= HARMLESS * norm))
        .filter(
            one ->
                firstOrder.stream()
                        .filter(other -> !(distance(one, other) > CROWDED * one.error()))
                        .limit(2)
                        .count()
                    == 2)
        .toList();
  }

  /** Whether every eigenvalue that has a near neighbour is accurate beside its own size. */
  static boolean areResolved(List<Estimate> firstOrder) {
    return crowded(firstOrder, 0).stream()
        .allMatch(one -> one.error() <= HARMLESS * one.value().abs());
  }

  /**
   * Where a defective eigenvalue may lie, the likeliest first. Zero is the usual one in a graph.
   */
  static List<Guess> guesses(List<Estimate> firstOrder, double norm) {
    List<Estimate> crowded = new ArrayList<>(crowded(firstOrder, norm));
    List<Guess> guesses = new ArrayList<>();
    if (crowded.stream().anyMatch(one -> !(one.value().abs() > CROWDED * one.error()))) {
      guesses.add(guess(firstOrder, Complex.ZERO, 0));
    }
    for (int tried = 0; tried < MOST && !crowded.isEmpty(); tried++) {
      Estimate worst = Collections.max(crowded, Comparator.comparingDouble(Estimate::error));
      List<Estimate> nearest =
          firstOrder.stream()
              .sorted(Comparator.comparingDouble(one -> distance(one, worst)))
              .toList();
      List<Estimate> members =
          nearest.subList(0, members(nearest, Math.sqrt(Matrix.EPSILON) * norm));
      crowded.remove(worst);
      crowded.removeAll(new HashSet<>(members));
      Complex mean =
          members.stream()
              .map(Estimate::value)
              .reduce(Complex.ZERO, Complex::plus)
              .times(1.0 / members.size());
      double clearance =
          nearest.stream()
              .skip(members.size())
              .mapToDouble(one -> one.value().minus(mean).abs())
              .min()
              .orElse(Double.POSITIVE_INFINITY);
      // A real centre keeps a real matrix real.
      guesses.add(
          guess(
              firstOrder,
              Math.abs(mean.im()) < clearance / 100 ? Complex.real(mean.re()) : mean,
              clearance));
    }
    return guesses;
  }

  private static Guess guess(List<Estimate> firstOrder, Complex centre, double clearance) {
    ToDoubleFunction<Estimate> distance = one -> one.value().minus(centre).abs();
    double radius =
        firstOrder.stream()
            .filter(one -> !(distance.applyAsDouble(one) > CROWDED * one.error()))
            .mapToDouble(distance)
            .reduce(clearance / 2, Math::max);
    return new Guess(
        centre,
        clearance,
        (int) firstOrder.stream().filter(one -> !(distance.applyAsDouble(one) > radius)).count());
  }

  /** How many lie before the widest jump in distance from the first. No ring is below the blur. */
  private static int members(List<Estimate> nearest, double blur) {
    Estimate worst = nearest.get(0);
    int count = nearest.size();
    double widest = APART;
    for (int k = 2; k < nearest.size(); k++) {
      double jump =
          distance(nearest.get(k), worst) / Math.max(blur, distance(nearest.get(k - 1), worst));
      if (jump > widest) {
        widest = jump;
        count = k;
      }
    }
    return count;
  }

  private static double distance(Estimate one, Estimate other) {
    return one.value().minus(other.value()).abs();
  }
}
