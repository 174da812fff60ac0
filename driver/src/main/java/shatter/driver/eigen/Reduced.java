package shatter.driver.eigen;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.driver.basis.Eigenpairs;
import shatter.driver.basis.Pencil;
import shatter.driver.reduce.BoundaryCut;
import shatter.driver.reduce.Congruence;
import shatter.driver.reduce.FewEigenvalues;
import shatter.driver.reduce.FiniteSubspace;
import shatter.driver.reduce.InvariantSubspace;
import shatter.driver.reduce.Reduction;
import shatter.driver.reduce.ShiftInvert;
import shatter.driver.region.Selection;
import shatter.driver.scaling.Scaling;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Allowances;

/**
 * An eigenproblem at the end of a {@link Route}: scaled, and then brought to one matrix by a chain
 * of reductions. Closing frees all of them.
 */
final class Reduced implements Resource {
  /**
   * A Schur form cannot be polished afterwards, so its subspace is refined to this, in units of
   * ‖A‖₂.
   */
  private static final double SUBSPACE_GOAL = 50 * Matrix.EPSILON;

  private static final String INDEFINITE = "B is not positive semidefinite";

  private final Scope owned = new Scope();
  private final Route route;
  private final Optional<Scaling> scaling;
  private final Pencil scaled;
  private final Deque<Reduction> steps = new ArrayDeque<>();
  private Optional<Score.Failed> obstacle = Optional.empty();
  private OptionalInt settled = OptionalInt.empty();
  private @Nullable InvariantSubspace subspace;
  private boolean ranked;
  private int finite;

  private Reduced(Route route, Optional<Scaling> scaling, Pencil scaled) {
    this.route = route;
    this.scaling = scaling;
    this.scaled = owned.own(scaled);
    finite = scaled.size();
  }

  /** The caller frees it. */
  static Reduced of(
      Run run, Eigenproblem problem, Pencil input, Route route, Optional<Scaling> scaling) {
    Seed seed = problem.seed(run);
    Pencil scaled =
        scaling
            .map(it -> it.applied(problem.a(), problem.b(), seed))
            .orElseGet(() -> input.mapped(Matrix::retain));
    boolean general = route.form() == Route.Form.SHIFT_INVERT || problem.aim() == Aim.PAPER;
    try (Scope scope = new Scope()) {
      Reduced reduced = scope.own(new Reduced(route, scaling, general ? scaled.general() : scaled));
      reduced.follow(run, problem, seed);
      return scope.release(reduced);
    }
  }

  /**
   * How the cuts of a selection are made. A worst eigenvector is up to three times its subspace's
   * mean.
   */
  static BoundaryCut boundary(Eigenproblem problem, Pencil scaled) {
    double goal =
        switch (problem.aim()) {
          case SUBSPACE -> SUBSPACE_GOAL;
          case PAIRS ->
              problem.options().tolerance().orElse(Allowances.goodSelectedResidual(scaled.size()))
                  / Allowances.WORST_OVER_MEAN;
          default -> Allowances.polishableResidual(scaled.size());
        };
    return new BoundaryCut(scaled.tolerances(), goal, problem.options().leftVectors());
  }

  private void follow(Run run, Eigenproblem problem, Seed seed) {
    Selection selection = problem.selection().scaled(1 / scaled.scale());
    boolean definite = route.form() == Route.Form.DEFINITE;
    if (route.method() == Route.Method.ITERATION) {
      boolean regular =
          scaled.b().isEmpty()
              || (definite
                  && Congruence.inverseFactor(run, scaled, seed).map(owned::own).isPresent());
      if (regular || dropInfinite(run, seed)) {
        require(
            new FewEigenvalues(
                    run,
                    standard(),
                    selection.ranking().orElseThrow(),
                    problem.options().leftVectors(),
                    seed.child("few"))
                .restriction(),
            "the iteration would be slow, or cannot show that no eigenvalue is missing");
      }
      return;
    }
    if (scaled.b().isPresent()
        && !(definite && push(Congruence.of(run, scaled, seed)))
        && dropInfinite(run, seed)) {
      require(
          definite ? Congruence.of(run, standard(), seed) : ShiftInvert.of(run, standard(), seed),
          definite ? INDEFINITE : "the finite and infinite eigenvalues cannot be told apart");
    }
    if (route.method() == Route.Method.CUTS && standard().b().isEmpty()) {
      cut(
          run,
          problem,
          steps.isEmpty() ? selection : steps.element().mapped(selection),
          seed.child("select").child(route.round()));
    }
  }

  /**
   * Returns whether a pencil is left to solve. A definite route comes here only if B is not
   * definite.
   */
  private boolean dropInfinite(Run run, Seed seed) {
    if (FiniteSubspace.isWhole(scaled, seed)) {
      obstacle =
          Optional.of(Score.Failed.unsuited(INDEFINITE))
              .filter(unused -> route.form() == Route.Form.DEFINITE);
      return obstacle.isEmpty();
    }
    try (Reduction shifted = ShiftInvert.of(run, scaled, seed).orElse(null)) {
      if (shifted == null) {
        obstacle =
            Optional.of(new Score.Failed(Score.Cause.SINGULAR, "no shift makes A - zB regular"));
        return false;
      }
    }
    finite =
        push(new FiniteSubspace(run, seed.child("infinite")).of(scaled)) ? standard().size() : 0;
    settled = finite == 0 ? OptionalInt.of(0) : settled;
    return finite > 0;
  }

  private void require(Optional<Reduction> step, String otherwise) {
    if (!push(step)) {
      obstacle = Optional.of(Score.Failed.unsuited(otherwise));
    }
  }

  private void cut(Run run, Eigenproblem problem, Selection selection, Seed seed) {
    Pencil matrix = standard();
    // Only eigenvalues that are measured against a pencil itself are sure to be its own.
    boolean byCutsAlone =
        problem.aim().mayLeaveUncomputed() && selection.ranking().isEmpty() && steps.isEmpty();
    int enough = byCutsAlone ? 0 : run.leafSize();
    InvariantSubspace kept =
        owned.own(new InvariantSubspace(run, boundary(problem, matrix), matrix.a(), seed));
    subspace = kept;
    kept.enclose(selection.bounds(), enough);
    int bounded = kept.size();
    selection
        .ranking()
        .ifPresent(
            ranking -> {
              // The subspace may hold eigenvalues outside the bounds, and those do not count
              // towards a rank.
              double wanted =
                  Math.scalb(
                      (double) ranking.count(),
                      2 * route.round()
                          + (selection.isSymmetric() || scaled.a().isComplex() ? 0 : 1));
              if (wanted < bounded) {
                kept.enclose(ranking, (int) wanted, enough);
              }
            });
    ranked = kept.size() < bounded;
    if (bounded == 0 || (byCutsAlone && kept.isWellInside(selection.bounds()))) {
      settled = OptionalInt.of(bounded);
    } else {
      push(kept.restriction(matrix.a()));
    }
  }

  private boolean push(Optional<Reduction> step) {
    step.map(owned::own).ifPresent(steps::push);
    return step.isPresent();
  }

  Route route() {
    return route;
  }

  Optional<Scaling> scaling() {
    return scaling;
  }

  /**
   * The input in this route's scaling, against which eigenpairs are polished and their errors
   * bounded.
   */
  Pencil scaled() {
    return scaled;
  }

  /** Why the route leads nowhere, if it does not. */
  Optional<Score.Failed> obstacle() {
    return obstacle;
  }

  /** How many eigenvalues are selected, if that is known with none computed. */
  OptionalInt settled() {
    return settled;
  }

  /** How many of the input's eigenvalues are finite. */
  int finite() {
    return finite;
  }

  /** What the cuts have kept, on a route that has cuts. */
  Optional<InvariantSubspace> subspace() {
    return Optional.ofNullable(subspace);
  }

  /** Whether a cut has dropped eigenvalues by their rank, and so may have dropped too many. */
  boolean isRanked() {
    return ranked;
  }

  /** The matrix that is left to solve. */
  Pencil standard() {
    return steps.isEmpty() ? scaled : steps.element().reduced();
  }

  /** The error that it has inherited. */
  double noise() {
    return steps.stream().mapToDouble(Reduction::noise).sum();
  }

  /** Takes its eigenpairs over, and gives those of the scaled input. The caller frees them. */
  Measured undo(Measured ofStandard) {
    if (steps.isEmpty()) {
      return ofStandard;
    }
    try (Scope scope = new Scope()) {
      Eigenpairs pairs = scope.own(ofStandard).pairs();
      ofStandard.residual().close();
      for (Reduction step : steps) {
        try (Eigenpairs smaller = pairs) {
          pairs = step.undo(smaller);
        }
      }
      return Measured.of(scaled, pairs);
    }
  }

  @Override
  public void close() {
    owned.close();
  }
}
