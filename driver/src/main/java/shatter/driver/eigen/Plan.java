package shatter.driver.eigen;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import shatter.driver.eigen.Attempt.Care;
import shatter.driver.eigen.Route.Form;
import shatter.driver.eigen.Route.Method;
import shatter.driver.eigen.Score.Cause;
import shatter.driver.eigen.Score.Doubt;
import shatter.driver.eigen.Score.Failed;
import shatter.driver.eigen.Score.Measures;
import shatter.driver.reduce.InvariantSubspace;
import shatter.driver.reduce.NoiseSchedule;
import shatter.driver.reduce.Shattering;
import shatter.driver.scaling.Scaling.Fit;
import shatter.driver.tolerance.Allowances;

/**
 * The one flat list of attempts at an eigenproblem. It chooses each from how the earlier ones
 * scored, says which result is the best, and comes to an end. It sees only scalars.
 *
 * <p>It goes through the routes in a fixed order, and stays on one while more care promises a gain.
 * Only a diagonalization ends with shattering the whole matrix.
 */
final class Plan {
  /** Clusters may come to light only once others are gone, but each look is a whole solve. */
  private static final int MOST_DEFLATIONS = 4;

  private static final int MOST_SHATTERINGS = 5;

  /** What is known of the input before the first attempt. */
  enum Trait {
    COMPLEX,
    PENCIL,
    HERMITIAN,
    REDUCIBLE,
    /** A part of the spectrum is selected. */
    PART,
    /** That part lies within bounds. */
    BOUNDED,
    /** It is a few eigenvalues that an iteration can find. */
    FEW,
    /** It has more rows than LAPACK is given. */
    LARGER_THAN_A_LEAF,
    /** Its checkpoint is of a release whose first noise was always ample. */
    AMPLE_NOISE
  }

  private record Made(Attempt attempt, Measures score) {}

  private final Aim aim;
  private final int size;
  private final Set<Trait> traits;
  private final EigOptions options;
  private final Predicate<Fit> worthwhile;
  private final Deque<Route> routes = new ArrayDeque<>();
  private final List<Attempt> attempts = new ArrayList<>();
  private @Nullable Made best;
  private @Nullable Made bestOnRoute;

  /**
   * The plan before its first attempt.
   *
   * @param worthwhile whether a scaling changes the input enough. It is asked only once that
   *     matters
   */
  Plan(Aim aim, int size, Set<Trait> traits, EigOptions options, Predicate<Fit> worthwhile) {
    this.aim = aim;
    this.size = size;
    this.traits = traits;
    this.options = options;
    this.worthwhile = worthwhile;
    listRoutes();
  }

  private void listRoutes() {
    boolean scalable = options.balance() && aim != Aim.PAPER;
    boolean reducible = traits.contains(Trait.REDUCIBLE);
    if (traits.contains(Trait.PENCIL)) {
      if (traits.contains(Trait.HERMITIAN)) {
        routes.add(new Route(Form.DEFINITE, Method.WHOLE, scalable ? Fit.SYMMETRIC : Fit.NONE));
      }
      // Scaled by B alone, the small eigenvalues lie too close together for a cut.
      List<Fit> fits =
          traits.contains(Trait.PART)
              ? List.of(Fit.UNITS, Fit.EQUILIBRATED, Fit.BY_B, Fit.NONE)
              : List.of(Fit.UNITS, Fit.BY_B, Fit.EQUILIBRATED, Fit.NONE);
      (scalable ? fits : List.of(Fit.NONE))
          .forEach(fit -> routes.add(new Route(Form.SHIFT_INVERT, Method.WHOLE, fit)));
      if (reducible) {
        // A pencil's blocks cost a whole solve, and yield no vectors.
        Route blocks = new Route(Form.SHIFT_INVERT, Method.BLOCKS, Fit.NONE);
        if (aim == Aim.PAIRS) {
          routes.addLast(blocks);
        } else {
          routes.addFirst(blocks);
        }
      }
      return;
    }
    if (reducible && (aim == Aim.VALUES || aim == Aim.COUNT || aim == Aim.PAIRS)) {
      routes.add(new Route(Form.MATRIX, Method.BLOCKS, Fit.NONE));
    }
    boolean cuts =
        traits.contains(Trait.PART)
            && (traits.contains(Trait.LARGER_THAN_A_LEAF) || aim == Aim.SUBSPACE);
    Method method = cuts ? Method.CUTS : Method.WHOLE;
    if (scalable && !traits.contains(Trait.HERMITIAN)) {
      // The least norm can take factors that leave V singular, and a reducible matrix has none.
      if (!reducible && !aim.diagonalizes()) {
        routes.add(new Route(Form.MATRIX, method, Fit.LEAST_NORM));
      }
      routes.add(new Route(Form.MATRIX, method, Fit.BALANCED));
    }
    routes.add(new Route(Form.MATRIX, method, Fit.NONE));
  }

  Attempt first() {
    return aim == Aim.PAPER
        ? add(
            routes.remove(),
            Care.shattering(new Shattering(options.tolerance().orElseThrow() / 8, true)))
        : nextRoute().orElseThrow();
  }

  /** Learns how the last attempt has scored, and returns whether its result is the best so far. */
  boolean isBest(Score score) {
    if (!(score instanceof Measures measures) || Double.isNaN(measures.error())) {
      return false;
    }
    Made made = new Made(last(), measures);
    if (bestOnRoute != null && fault(measures) >= fault(bestOnRoute.score)) {
      return false;
    }
    boolean better = best == null || best.equals(bestOnRoute) || isBetter(measures, best.score);
    bestOnRoute = made;
    best = better ? made : best;
    return better;
  }

  /** The attempt after one that scored so, if there is any. */
  Optional<Attempt> after(Score score) {
    if (aim.diagonalizes()) {
      return aim == Aim.PAPER || leastError() <= goal()
          ? Optional.empty()
          : nextRoute().or(() -> towardsIndependence(score));
    }
    return onTheSameRoute(score)
        .or(() -> isEnough() ? Optional.empty() : nextRoute().or(this::uncut));
  }

  /** Why an attempt that scored so is not the last. */
  String shortfall(Score score) {
    if (score instanceof Failed failed) {
      return failed.reason();
    }
    Measures found = (Measures) score;
    if (!found.convergence().suspected().isEmpty()) {
      return "a cluster may be one repeated eigenvalue";
    }
    if (found.error() <= goal() && found.doubt() != Doubt.NONE) {
      return String.format(
          Locale.ROOT,
          "its error estimates are wide, at a mean relative error of %.1e",
          found.relativeError());
    }
    return String.format(
        Locale.ROOT,
        "its %s is %.1e",
        aim.diagonalizes() ? "backward error" : "residual",
        found.error() <= goal() ? found.convergence().error() : found.error());
  }

  /**
   * Among results on one route. A scattered cluster is off by ε^(1/k), so deflating it is worth any
   * bearable residual.
   */
  private double fault(Measures score) {
    return aim.diagonalizes()
        ? score.error()
        : score.convergence().error()
            - Allowances.BEARABLE_ERROR * score.convergence().repeated().size();
  }

  /** Among results on different routes with a residual that will do, the eigenvalues decide. */
  private boolean isBetter(Measures one, Measures other) {
    if (aim.diagonalizes() || !isBearable(one) || !isBearable(other)) {
      return one.error() < other.error();
    }
    return one.undetermined() != other.undetermined()
        ? one.undetermined() < other.undetermined()
        : one.relativeError() + one.error() < other.relativeError() + other.error();
  }

  private boolean isBearable(Measures score) {
    return score.error() <= options.tolerance().orElse(Allowances.BEARABLE_ERROR);
  }

  /** The error that leaves nothing to try for. */
  private double goal() {
    return options
        .tolerance()
        .orElse(
            switch (aim) {
              case COUNT, VALUES -> Allowances.BEARABLE_ERROR;
              case PAIRS, SUBSPACE -> Allowances.goodSelectedResidual(size);
              case DIAGONALIZATION, PAPER -> Allowances.goodError(size);
            });
  }

  /** A shattered result is accepted up to 10γ, and a definite pair keeps its real eigenvalues. */
  private boolean isEnough() {
    if (best == null) {
      return false;
    }
    Measures score = best.score;
    Route route = best.attempt.route();
    if (route.method() == Method.BLOCKS) {
      return aim != Aim.PAIRS || isBearable(score);
    }
    return route.form() == Form.DEFINITE
        ? isBearable(score) && (route.method() == Method.WHOLE || score.doubt() != Doubt.IMPROVABLE)
        : score.doubt() == Doubt.NONE && score.error() <= Math.max(goal(), 10 * score.noise());
  }

  private Optional<Attempt> onTheSameRoute(Score score) {
    Route route = last().route();
    Cause cause = score instanceof Failed failed ? failed.cause() : null;
    if (cause == Cause.TOO_FEW) {
      return Optional.of(
          add(
              new Route(route.form(), route.method(), route.scaling(), route.round() + 1),
              Care.NONE));
    }
    List<Care> tried =
        attempts.stream().filter(one -> one.route().equals(route)).map(Attempt::care).toList();
    if (score instanceof Measures found
        && !found.convergence().suspected().isEmpty()
        && tried.stream().filter(care -> !care.suspected().isEmpty()).count() < MOST_DEFLATIONS) {
      return Optional.of(
          add(
              route,
              Care.deflating(found.convergence().repeated(), found.convergence().suspected())));
    }
    boolean poor =
        bestOnRoute == null
            ? cause == Cause.BREAKDOWN
            : !(bestOnRoute.score.convergence().error() <= Allowances.goodSelectedResidual(size));
    // Beside a bearable result from an earlier route, one that needs noise could gain nothing.
    boolean outdone = best != null && !best.equals(bestOnRoute) && isBearable(best.score);
    Care care =
        Care.refining(bestOnRoute == null ? List.of() : bestOnRoute.score.convergence().repeated());
    return poor && !outdone && !tried.contains(care) && route.method() != Method.BLOCKS
        ? Optional.of(add(route, care))
        : Optional.empty();
  }

  private Optional<Attempt> nextRoute() {
    while (!routes.isEmpty()) {
      Route route = routes.remove();
      if (route.scaling() == Fit.NONE || worthwhile.test(route.scaling())) {
        Optional<Route> shortCut = shortCut(route);
        shortCut.ifPresent(unused -> routes.addFirst(route));
        return Optional.of(add(shortCut.orElse(route), Care.NONE));
      }
      if (route.scaling() == Fit.LEAST_NORM) {
        // The search for the least norm has started from the balancing.
        routes.remove();
      }
    }
    return Optional.empty();
  }

  /**
   * What is tried once, before the first route of each form, since it may save most of the work.
   */
  private Optional<Route> shortCut(Route route) {
    if (route.method() == Method.BLOCKS
        || aim == Aim.SUBSPACE
        || !traits.contains(Trait.LARGER_THAN_A_LEAF)
        || attempts.stream()
            .map(Attempt::route)
            .anyMatch(made -> made.form() == route.form() && made.method() != Method.BLOCKS)) {
      return Optional.empty();
    }
    if (traits.contains(Trait.FEW)) {
      return Optional.of(route.by(Method.ITERATION));
    }
    return Optional.of(route.by(Method.CUTS))
        .filter(cuts -> route.form() != Form.MATRIX && traits.contains(Trait.BOUNDED));
  }

  /**
   * A very oblique cut magnifies its block's errors, and no polish can mend what a cut has left.
   */
  private Optional<Attempt> uncut() {
    boolean poor =
        best == null
            || best.score.doubt() == Doubt.IMPROVABLE
            || !(best.score.error()
                <= Math.max(
                    options.tolerance().orElse(Allowances.BEARABLE_ERROR),
                    10 * best.score.noise()));
    Fit scaling =
        best == null || !isBearable(best.score) ? Fit.NONE : best.attempt.route().scaling();
    return poor && last().route().method() == Method.CUTS
        ? Optional.of(add(new Route(Form.MATRIX, Method.WHOLE, scaling), Care.NONE))
        : Optional.empty();
  }

  /** Refined subspaces if polishing has stopped short, and then noise. */
  private Optional<Attempt> towardsIndependence(Score score) {
    Care care = last().care();
    if (!care.refineSubspaces()
        && best != null
        && !best.score.convergence().converged()
        && leastError() < 100 * Allowances.BEARABLE_ERROR) {
      return Optional.of(add(best.attempt.route(), Care.refining(List.of())));
    }
    NoiseSchedule schedule = NoiseSchedule.of(options.tolerance());
    boolean hermitian = traits.contains(Trait.HERMITIAN);
    long shattered = attempts.stream().filter(one -> one.care().shatters()).count();
    Optional<Shattering> ample = schedule.afterTooLittle(care.shattering(), size, leastError());
    Optional<Shattering> noise;
    if (!care.shatters()) {
      noise =
          (traits.contains(Trait.AMPLE_NOISE)
                  ? schedule.firstAmple(size, leastError())
                  : schedule.first(size, leastError()))
              .map(gamma -> new Shattering(gamma, traits.contains(Trait.COMPLEX)));
    } else if (shattered == 1 && ample.isPresent()) {
      noise = ample;
    } else if (score instanceof Measures found && Double.isFinite(found.error())) {
      noise =
          schedule.afterResult(
              care.shattering(), found.convergence().error(), leastError(), hermitian);
    } else {
      noise = schedule.afterBreakdown(care.shattering(), size, leastError(), hermitian);
    }
    return shattered < MOST_SHATTERINGS
        ? noise.map(
            next -> add(new Route(Form.MATRIX, Method.WHOLE, Fit.NONE), Care.shattering(next)))
        : Optional.empty();
  }

  private double leastError() {
    return best == null ? Double.POSITIVE_INFINITY : best.score.error();
  }

  private Attempt last() {
    return attempts.get(attempts.size() - 1);
  }

  /** A diagonalization's routes have no steps of their own, so its attempts are only numbered. */
  private Attempt add(Route route, Care care) {
    if (attempts.isEmpty() || !last().route().equals(route)) {
      bestOnRoute = null;
    }
    int pass =
        1
            + (int)
                attempts.stream()
                    .filter(one -> aim.diagonalizes() || one.route().equals(route))
                    .count();
    String shared =
        aim.diagonalizes() ? "" : route.section() + "/" + InvariantSubspace.DEPENDENTS + "/";
    attempts.add(new Attempt(route, care, pass, shared + pass));
    return last();
  }
}
