package shatter.driver.split;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.DoubleFunction;
import shatter.blockmatrix.Complex;
import shatter.driver.Curve;

/**
 * Parallel lines, or circles about one centre, and a search among them for the median: guessed from
 * the density, and bracketed by the counts of the curves that were tried.
 */
final class Family {
  /** A narrow gap costs Newton steps: this much imbalance is worth one halving of its width. */
  private static final double IMBALANCE_A_STEP = 0.008;

  /** The mean is exact and the density is not, so the mean wins if it looks about right. */
  private static final double MEAN_IS_FINE = 0.2;

  /** A place for a curve, with the share of the eigenvalues expected on its smaller side. */
  record Guess(double position, double smallerShare, double cost) {}

  private record Node(double position, double share) {}

  private final DoubleFunction<Curve> curves;
  private final List<Node> nodes;
  private final double mean;
  private final double resolution;
  private final List<Double> failures = new ArrayList<>();
  private Node low = new Node(Double.NEGATIVE_INFINITY, 0);
  private Node high = new Node(Double.POSITIVE_INFINITY, 1);

  private Family(DoubleFunction<Curve> curves, Density density, boolean lines, double resolution) {
    this.curves = curves;
    this.resolution = resolution;
    Curve origin = curves.apply(0);
    nodes =
        density.masses().stream()
            .map(mass -> new Node(origin.side(mass.point()), mass.share()))
            .filter(node -> Double.isFinite(node.position))
            .sorted(Comparator.comparingDouble(Node::position))
            .toList();
    mean = lines ? origin.side(density.mean()) : Double.NaN;
  }

  static Family lines(Complex normal, Density density, double resolution) {
    // The shift along a line moves no eigenvalue across it, but centring speeds up the sign.
    Complex along = normal.times(Complex.I);
    Complex foot = along.times(along.conjugate().times(density.mean()).re());
    return new Family(
        position -> new Curve.Line(foot.plus(normal.times(position)), normal),
        density,
        true,
        resolution);
  }

  static Family circles(Complex centre, Density density, double resolution) {
    return new Family(radius -> new Curve.Circle(centre, radius), density, false, resolution);
  }

  Curve curve(double position) {
    return curves.apply(position);
  }

  /** The standard deviation of the eigenvalues' positions. */
  double spread() {
    double centre = nodes.stream().mapToDouble(node -> node.share * node.position).sum();
    return Math.sqrt(
        nodes.stream().mapToDouble(node -> node.share * Math.pow(node.position - centre, 2)).sum());
  }

  /** Learns that this share of the eigenvalues lies on the negative side of a position. */
  void counted(double position, double shareBelow) {
    if (shareBelow < 0.5) {
      low = new Node(position, shareBelow);
    } else {
      high = new Node(position, shareBelow);
    }
  }

  /** Learns that a position lies in the pseudospectrum. */
  void failed(double position) {
    failures.add(position);
  }

  /** The best gap between the nodes and the bracket's ends, at a random place near its middle. */
  Optional<Guess> guess(Random random) {
    List<Node> stops = new ArrayList<>();
    if (Double.isFinite(low.position)) {
      stops.add(new Node(low.position, 0));
    }
    nodes.stream()
        .filter(node -> node.position > low.position && node.position < high.position)
        .forEach(stops::add);
    if (Double.isFinite(high.position)) {
      stops.add(new Node(high.position, 0));
    }
    double inside = stops.stream().mapToDouble(Node::share).sum();
    double jitter = random.nextDouble() - 0.5;
    List<Guess> guesses = new ArrayList<>();
    double below = 0;
    for (int i = 0; i + 1 < stops.size(); i++) {
      below += stops.get(i).share;
      double from = stops.get(i).position;
      double to = stops.get(i + 1).position;
      if (to - from <= resolution || failures.stream().anyMatch(at -> at >= from && at <= to)) {
        continue;
      }
      double share = low.share + (high.share - low.share) * (inside > 0 ? below / inside : 0.5);
      double imbalance = Math.abs(share - 0.5);
      double range = stops.get(stops.size() - 1).position - stops.get(0).position;
      double cost = imbalance + IMBALANCE_A_STEP * Math.log(range / (to - from)) / Math.log(2);
      double fraction = 0.5 + 0.2 * jitter;
      if (mean >= from && mean <= to && imbalance < MEAN_IS_FINE && to - from > 1e-6 * range) {
        fraction = Math.max(0.2, Math.min(0.8, (mean - from) / (to - from))) + 0.05 * jitter;
        cost = Math.min(cost, 0);
      }
      guesses.add(new Guess(from + fraction * (to - from), 0.5 - imbalance, cost));
    }
    return guesses.stream().min(Comparator.comparingDouble(Guess::cost));
  }
}
