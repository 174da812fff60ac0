package shatter.driver.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.driver.basis.History;
import shatter.driver.basis.Pencil;
import shatter.driver.journal.Journal;
import shatter.driver.reduce.Components;
import shatter.driver.reduce.FewEigenvalues;
import shatter.driver.region.Ranking;
import shatter.driver.region.Selection;
import shatter.driver.scaling.Scaling;
import shatter.driver.step.NoResultException;
import shatter.driver.step.NumericalException;
import shatter.driver.step.OneTask;
import shatter.driver.step.Run;

/**
 * Solves an eigenproblem: makes the attempts that the {@link Plan} asks for, and keeps the best.
 */
public final class EigenSolver implements Resource {
  private final Run run;
  private final Eigenproblem problem;
  private final Pencil input;
  private final Optional<Components> components;
  private final Map<Scaling.Fit, Optional<Scaling>> scalings = new EnumMap<>(Scaling.Fit.class);
  private @Nullable Reduced reduced;

  private EigenSolver(
      Run run, Eigenproblem problem, Pencil input, Optional<Components> components) {
    this.run = run;
    this.problem = problem;
    this.input = input;
    this.components = components;
  }

  /**
   * The best result found, even if it misses the tolerance. The caller frees it. A problem that
   * fits one task is solved in one, with all its attempts.
   *
   * @throws BadInputException if a matrix is not square or not finite, or the pencil is singular
   * @throws NoResultException if no attempt gave any result
   */
  public static Solution solve(Run run, Eigenproblem problem) {
    Matrix a = problem.a();
    if (!run.fitsOneTask(a) || problem.b().filter(b -> b.rows() != a.rows()).isPresent()) {
      return solveInPlace(run, problem);
    }
    Selection selection = problem.selection();
    Aim aim = problem.aim();
    EigOptions options = problem.options();
    OneTask.Work<Solution> whole =
        (there, in) ->
            solveInPlace(
                there,
                new Eigenproblem(
                    in[0], Arrays.stream(in).skip(1).findFirst(), selection, aim, options));
    Matrix[] inputs = Stream.concat(Stream.of(a), problem.b().stream()).toArray(Matrix[]::new);
    run.progress().stage("solve in one task");
    Solution solution =
        run.journal()
            .step(
                "solution", Solution.CODEC, () -> OneTask.run(run, Solution.CODEC, whole, inputs));
    run.progress().solved(solution.findings().estimates().size());
    return solution;
  }

  private static Solution solveInPlace(Run run, Eigenproblem problem) {
    run.progress().stage("measure");
    try (Pencil input = Pencil.of(problem.a(), problem.b(), problem.seed(run));
        Scope scope = new Scope()) {
      Solution best = scope.own(best(run, problem, input, components(run, problem, input)));
      if (!problem.aim().diagonalizes() || !UnperturbedEigenvalues.areNeeded(best.findings())) {
        return scope.release(best);
      }
      run.progress().note("these eigenvalues may not be A's own, so those are found too");
      // Beside a diagonalization only their estimates matter, so any residual will do.
      EigOptions options = problem.options().forValuesAlone().withTolerance(OptionalDouble.of(1));
      Eigenproblem own = Eigenproblem.of(problem.a(), Selection.ALL, Aim.VALUES, options);
      Findings findings = solveInPlace(run.section("own"), own).findings();
      return UnperturbedEigenvalues.beside(scope.release(best), findings);
    }
  }

  /**
   * A Hermitian input's blocks are not coupled, so only a matrix's eigenvalues alone gain by them.
   */
  private static Optional<Components> components(Run run, Eigenproblem problem, Pencil input) {
    if (problem.b().isPresent()) {
      return input.hermitian()
          ? Optional.empty()
          : Components.of(run, problem.a(), problem.b().get());
    }
    boolean valuesAlone = problem.aim() == Aim.VALUES || problem.aim() == Aim.COUNT;
    return problem.aim() == Aim.PAPER || (input.hermitian() && !valuesAlone)
        ? Optional.empty()
        : Components.of(run, problem.a());
  }

  /** For a problem that no permutation reduces further, and an aim that has no vectors. */
  static Solution ofIrreducible(Run run, Eigenproblem problem) {
    try (Pencil input = Pencil.of(problem.a(), problem.b(), problem.seed(run))) {
      return best(run, problem, input, Optional.empty());
    }
  }

  private static Solution best(
      Run run, Eigenproblem problem, Pencil input, Optional<Components> components) {
    try (EigenSolver solver = new EigenSolver(run, problem, input, components)) {
      return solver.best();
    }
  }

  private Solution best() {
    Plan plan =
        new Plan(
            problem.aim(),
            input.size(),
            traits(),
            problem.options(),
            fit -> scaling(fit).isPresent());
    List<History.Entry> log = new ArrayList<>();
    List<Score> scores = new ArrayList<>();
    try (Scope scope = new Scope()) {
      Solution best = null;
      int kept = 0;
      for (Attempt attempt = plan.first(); attempt != null; ) {
        run.progress().attempt(log.size() + 1, attempt.words());
        Outcome outcome = scope.own(outcome(attempt));
        if (plan.isBest(outcome.score())) {
          Optional.ofNullable(best).map(scope::release).ifPresent(Solution::close);
          best = scope.own(scope.release(outcome).solution().orElseThrow());
          kept = log.size();
        } else {
          scope.release(outcome).close();
        }
        Attempt next = plan.after(outcome.score()).orElse(null);
        String shortfall =
            next == null && kept == log.size() && best != null
                ? ""
                : plan.shortfall(outcome.score());
        log.add(
            new History.Entry(
                attempt.section(),
                attempt.words(),
                attempt.route().method().completeness(),
                shortfall,
                false));
        scores.add(outcome.score());
        if (next != null) {
          run.progress()
              .note(
                  String.format(
                      Locale.ROOT,
                      "attempt %d (%s) fell short: %s. Attempt %d is %s",
                      log.size(),
                      attempt.words(),
                      shortfall,
                      log.size() + 1,
                      next.words()));
        }
        attempt = next;
      }
      if (best == null) {
        throw failure(scores, log.get(log.size() - 1).shortfall());
      }
      log.set(kept, log.get(kept).asKept());
      History history = best.findings().history();
      return scope
          .release(best)
          .with(
              best.findings()
                  .with(
                      history.attempts().size() > log.size()
                          ? history
                          : history.withAttempts(log)));
    }
  }

  private Set<Plan.Trait> traits() {
    return Arrays.stream(Plan.Trait.values())
        .filter(
            trait ->
                switch (trait) {
                  case COMPLEX -> input.a().isComplex();
                  case PENCIL -> input.b().isPresent();
                  case HERMITIAN -> input.hermitian();
                  case REDUCIBLE -> components.isPresent();
                  case PART -> !problem.wantsEverything();
                  case BOUNDED -> !problem.selection().bounds().isEmpty();
                  case FEW ->
                      FewEigenvalues.suits(problem.selection(), input.size())
                          && (input.b().isEmpty()
                              || problem
                                  .selection()
                                  .ranking()
                                  .flatMap(Ranking::target)
                                  .isPresent());
                  case LARGER_THAN_A_LEAF -> input.size() > run.leafSize();
                  case AMPLE_NOISE -> run.journal().load(Journal.AMPLE_NOISE).isPresent();
                })
        .collect(Collectors.toSet());
  }

  private Optional<Scaling> scaling(Scaling.Fit fit) {
    return scalings.computeIfAbsent(fit, unused -> Scaling.of(fit, run, problem.a(), input));
  }

  /** A restart skips an attempt that has ended, however it ended. */
  private Outcome outcome(Attempt attempt) {
    Run own = run.section(attempt.section());
    Outcome outcome = own.journal().step("outcome", Outcome.CODEC, () -> made(own, attempt));
    own.journal().forget(Bisector.INVERTED);
    return outcome;
  }

  private Outcome made(Run own, Attempt attempt) {
    Verifier verifier = new Verifier(own, problem, input, problem.seed(run).child(attempt.pass()));
    try {
      if (attempt.route().method() == Route.Method.BLOCKS) {
        return verifier.ofBlocks(DiagonalBlocks.solve(run, problem, components.orElseThrow()));
      }
      if (reduced == null || !reduced.route().equals(attempt.route())) {
        close();
        reduced =
            Reduced.of(
                run.section(attempt.route().section()),
                problem,
                input,
                attempt.route(),
                scaling(attempt.route().scaling()));
      }
      return new Pipeline(verifier, attempt, reduced).outcome(components);
    } catch (NumericalException breakdown) {
      return Outcome.of(
          new Score.Failed(Score.Cause.BREAKDOWN, String.valueOf(breakdown.getMessage())));
    }
  }

  /** A singular pencil is singular in every scaling. */
  private static RuntimeException failure(List<Score> scores, String last) {
    Set<Score.Cause> causes =
        scores.stream()
            .map(
                score ->
                    score instanceof Score.Failed failed ? failed.cause() : Score.Cause.BREAKDOWN)
            .collect(Collectors.toSet());
    return causes.equals(Set.of(Score.Cause.SINGULAR))
        ? new BadInputException(
            "the pencil is singular: det(A - zB) vanishes for every z, to working precision, so every"
                + " number is an eigenvalue; remove the equations and unknowns that are redundant")
        : new NoResultException(
            "no attempt gave a result, the last because "
                + last
                + "; try another --seed, or a larger --tolerance");
  }

  /** Frees what the last route has made. */
  @Override
  public void close() {
    if (reduced != null) {
      reduced.close();
      reduced = null;
    }
  }
}
