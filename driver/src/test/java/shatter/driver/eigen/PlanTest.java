package shatter.driver.eigen;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.driver.eigen.Plan.Trait.COMPLEX;
import static shatter.driver.eigen.Plan.Trait.HERMITIAN;
import static shatter.driver.eigen.Plan.Trait.LARGER_THAN_A_LEAF;
import static shatter.driver.eigen.Plan.Trait.PART;
import static shatter.driver.eigen.Plan.Trait.PENCIL;
import static shatter.driver.eigen.Plan.Trait.REDUCIBLE;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import shatter.blockmatrix.Complex;
import shatter.driver.eigen.Attempt.Care;
import shatter.driver.eigen.Plan.Trait;
import shatter.driver.eigen.Score.Cause;
import shatter.driver.eigen.Score.Convergence;
import shatter.driver.eigen.Score.Doubt;
import shatter.driver.reduce.Shattering;
import shatter.driver.scaling.Scaling.Fit;

/** The plan's choices, from scores alone. */
class PlanTest {
  private static final int SIZE = 300;
  private static final Score GOOD = result(1e-15);
  private static final Score WIDE = doubted(Doubt.ILL_CONDITIONED, 0, 1e-4);
  private static final Score BREAKDOWN = new Score.Failed(Cause.BREAKDOWN, "no curve");
  private static final Score UNSUITED = Score.Failed.unsuited("it does not suit");
  private static final List<Clusters.Guess> CLUSTER =
      List.of(new Clusters.Guess(Complex.ONE, 1, 3));

  /** Every scaling is worthwhile. */
  private static Plan plan(Aim aim, Trait... traits) {
    return new Plan(aim, SIZE, Set.of(traits), EigOptions.DEFAULTS, fit -> true);
  }

  private static Plan unscaled(Aim aim, Trait... traits) {
    return new Plan(aim, SIZE, Set.of(traits), EigOptions.DEFAULTS.unscaled(), fit -> true);
  }

  private static EigOptions within(double tolerance) {
    return EigOptions.DEFAULTS.withTolerance(OptionalDouble.of(tolerance));
  }

  private static Score result(double error) {
    return result(error, new Convergence(error, true, List.of(), List.of()));
  }

  private static Score result(double error, Convergence convergence) {
    return new Score.Measures(error, 0, Doubt.NONE, 0, 1e-14, convergence);
  }

  private static Score doubted(Doubt doubt, int undetermined, double relativeError) {
    return new Score.Measures(1e-15, 0, doubt, undetermined, relativeError, Convergence.EXACT);
  }

  private static Score clustered(
      double error, List<Clusters.Guess> repeated, List<Clusters.Guess> suspected) {
    return result(error, new Convergence(error, true, repeated, suspected));
  }

  /**
   * What the plan has asked for.
   *
   * @param best the index of the attempt whose result it keeps
   */
  private record Played(List<Attempt> attempts, OptionalInt best) {
    String routes() {
      return attempts.stream().map(one -> named(one.route())).collect(Collectors.joining("; "));
    }

    private static String named(Route route) {
      String form =
          route.form() + (route.method() == Route.Method.WHOLE ? "" : " " + route.method());
      return route.scaling() + " " + (route.form() == Route.Form.MATRIX ? route.method() : form);
    }

    List<Care> cares() {
      return attempts.stream().map(Attempt::care).toList();
    }
  }

  /** Answers each attempt with the next score, and with the last one from then on. */
  private static Played play(Plan plan, Score... scores) {
    List<Attempt> attempts = new ArrayList<>();
    OptionalInt best = OptionalInt.empty();
    Optional<Attempt> next = Optional.of(plan.first());
    while (next.isPresent()) {
      assertTrue(attempts.size() < 40, "the plan does not end");
      Score score = scores[Math.min(attempts.size(), scores.length - 1)];
      if (plan.isBest(score)) {
        best = OptionalInt.of(attempts.size());
      }
      attempts.add(next.get());
      next = plan.after(score);
    }
    return new Played(attempts, best);
  }

  @ParameterizedTest
  @CsvSource({
    "COUNT, '', LEAST_NORM WHOLE; BALANCED WHOLE; NONE WHOLE",
    "VALUES, '', LEAST_NORM WHOLE; BALANCED WHOLE; NONE WHOLE",
    "PAIRS, '', LEAST_NORM WHOLE; BALANCED WHOLE; NONE WHOLE",
    "VALUES, HERMITIAN, NONE WHOLE",
    "COUNT, REDUCIBLE, NONE BLOCKS; BALANCED WHOLE; NONE WHOLE",
    "VALUES, REDUCIBLE, NONE BLOCKS; BALANCED WHOLE; NONE WHOLE",
    "PAIRS, REDUCIBLE, NONE BLOCKS; BALANCED WHOLE; NONE WHOLE",
    "PAIRS, PART, LEAST_NORM WHOLE; BALANCED WHOLE; NONE WHOLE",
    "PAIRS, PART LARGER_THAN_A_LEAF, LEAST_NORM CUTS; BALANCED CUTS; NONE CUTS; NONE WHOLE",
    "COUNT, PART LARGER_THAN_A_LEAF HERMITIAN, NONE CUTS; NONE WHOLE",
    "SUBSPACE, PART, LEAST_NORM CUTS; BALANCED CUTS; NONE CUTS; NONE WHOLE",
    "SUBSPACE, PART REDUCIBLE, BALANCED CUTS; NONE CUTS; NONE WHOLE",
    "PAIRS, PART FEW LARGER_THAN_A_LEAF HERMITIAN, NONE ITERATION; NONE CUTS; NONE WHOLE",
    "SUBSPACE, PART FEW LARGER_THAN_A_LEAF HERMITIAN, NONE CUTS; NONE WHOLE",
    "PAIRS, PART FEW HERMITIAN, NONE WHOLE",
    "COUNT, PENCIL PART BOUNDED LARGER_THAN_A_LEAF, UNITS SHIFT_INVERT CUTS; UNITS SHIFT_INVERT; EQUILIBRATED SHIFT_INVERT; BY_B SHIFT_INVERT; NONE SHIFT_INVERT",
    "VALUES, PENCIL REDUCIBLE, NONE SHIFT_INVERT BLOCKS; UNITS SHIFT_INVERT; BY_B SHIFT_INVERT; EQUILIBRATED SHIFT_INVERT; NONE SHIFT_INVERT",
    "VALUES, PENCIL, UNITS SHIFT_INVERT; BY_B SHIFT_INVERT; EQUILIBRATED SHIFT_INVERT; NONE SHIFT_INVERT",
    "PAIRS, PENCIL HERMITIAN, SYMMETRIC DEFINITE; UNITS SHIFT_INVERT; BY_B SHIFT_INVERT; EQUILIBRATED SHIFT_INVERT; NONE SHIFT_INVERT"
  })
  void theRoutesComeInAFixedOrder(Aim aim, String names, String routes) {
    Trait[] traits =
        Pattern.compile("\\w+")
            .matcher(names)
            .results()
            .map(name -> Trait.valueOf(name.group()))
            .toArray(Trait[]::new);
    assertEquals(routes, play(plan(aim, traits), UNSUITED).routes());
    assertEquals(routes.split(";")[0], play(plan(aim, traits), GOOD).routes());
  }

  @Test
  void noScalingIsTriedThatIsForbiddenOrChangesLittle() {
    assertEquals("NONE WHOLE", play(unscaled(Aim.VALUES), UNSUITED).routes());
    assertEquals(
        "NONE DEFINITE; NONE SHIFT_INVERT",
        play(unscaled(Aim.PAIRS, PENCIL, HERMITIAN), UNSUITED).routes());
    Plan plan =
        new Plan(Aim.VALUES, SIZE, Set.of(), EigOptions.DEFAULTS, fit -> fit != Fit.LEAST_NORM);
    assertEquals("NONE WHOLE", play(plan, UNSUITED).routes());
  }

  @Test
  void aScalingIsComputedOnlyOnceItsTurnHasCome() {
    List<Fit> asked = new ArrayList<>();
    play(new Plan(Aim.VALUES, SIZE, Set.of(PENCIL), EigOptions.DEFAULTS, asked::add), WIDE, GOOD);
    assertEquals(List.of(Fit.UNITS, Fit.BY_B), asked);
  }

  @Test
  void aSuspectedClusterIsDeflatedOnTheSameRouteAndIsWorthALargerResidual() {
    Played played =
        play(
            plan(Aim.VALUES),
            clustered(1e-16, List.of(), CLUSTER),
            clustered(1e-13, CLUSTER, List.of()));
    assertEquals("LEAST_NORM WHOLE; LEAST_NORM WHOLE", played.routes());
    assertEquals(List.of(Care.NONE, Care.deflating(List.of(), CLUSTER)), played.cares());
    assertEquals(OptionalInt.of(1), played.best());
  }

  @Test
  void aClusterThatIsNoRepeatedEigenvalueLeavesTheFirstResult() {
    Played played = play(plan(Aim.VALUES), clustered(1e-16, List.of(), CLUSTER), UNSUITED);
    assertEquals(2, played.attempts().size());
    assertEquals(OptionalInt.of(0), played.best());
  }

  @Test
  void clustersAreDeflatedFourTimesAtMost() {
    assertEquals(5, play(plan(Aim.VALUES), clustered(1e-16, List.of(), CLUSTER)).attempts().size());
  }

  @Test
  void aPoorResidualIsRefinedOnceAndKeepsItsDeflations() {
    assertEquals(
        List.of(Care.NONE, Care.refining(CLUSTER)),
        play(unscaled(Aim.PAIRS), clustered(1e-6, CLUSTER, List.of())).cares());
  }

  @Test
  void aBreakdownIsRefinedBeforeTheNextRoute() {
    Played played = play(plan(Aim.VALUES), BREAKDOWN, BREAKDOWN, GOOD);
    assertEquals("LEAST_NORM WHOLE; LEAST_NORM WHOLE; BALANCED WHOLE", played.routes());
    assertEquals(List.of(Care.NONE, Care.refining(List.of()), Care.NONE), played.cares());
  }

  @Test
  void aRouteThatAnEarlierOneHasOutdoneIsNotRefined() {
    Played played = play(plan(Aim.VALUES), WIDE, result(1e-6), BREAKDOWN);
    assertEquals(List.of(Care.NONE, Care.NONE, Care.NONE), played.cares());
    assertEquals(OptionalInt.of(0), played.best());
  }

  @Test
  void cutsThatKeepTooFewAreMadeWider() {
    Score tooFew = new Score.Failed(Cause.TOO_FEW, "too few");
    Played played = play(plan(Aim.PAIRS, PART, LARGER_THAN_A_LEAF), tooFew, tooFew, GOOD);
    assertEquals(
        IntStream.range(0, 3)
            .mapToObj(
                round -> new Route(Route.Form.MATRIX, Route.Method.CUTS, Fit.LEAST_NORM, round))
            .toList(),
        played.attempts().stream().map(Attempt::route).toList());
  }

  @Test
  void whatTheCutsHaveSpoiltIsSolvedUncutInTheBestScaling() {
    String cuts = "LEAST_NORM CUTS; BALANCED CUTS; NONE CUTS";
    Score worse = doubted(Doubt.IMPROVABLE, 0, 1e-3);
    Score better = doubted(Doubt.IMPROVABLE, 0, 1e-6);
    assertEquals(
        cuts + "; BALANCED WHOLE",
        play(plan(Aim.VALUES, PART, LARGER_THAN_A_LEAF), worse, better, worse).routes());
    assertEquals(cuts, play(plan(Aim.VALUES, PART, LARGER_THAN_A_LEAF), WIDE).routes());
  }

  @Test
  void amongBearableResultsTheEigenvaluesDecide() {
    Score narrower = doubted(Doubt.ILL_CONDITIONED, 0, 1e-6);
    Score undetermined = doubted(Doubt.ILL_CONDITIONED, 1, 1e-9);
    assertEquals(OptionalInt.of(1), play(plan(Aim.VALUES), WIDE, narrower, undetermined).best());
    assertEquals(
        OptionalInt.of(1), play(plan(Aim.VALUES, PENCIL), undetermined, WIDE, WIDE).best());
  }

  @Test
  void amongUnbearableResultsTheResidualDecides() {
    Score[] scores =
        DoubleStream.of(1e-3, 1e-5, 1e-4)
            .mapToObj(error -> result(error, Convergence.EXACT))
            .toArray(Score[]::new);
    assertEquals(OptionalInt.of(1), play(plan(Aim.VALUES), scores).best());
  }

  @ParameterizedTest
  @EnumSource(names = {"VALUES", "DIAGONALIZATION"})
  void anErrorThatIsNoNumberIsNeverTheBest(Aim aim) {
    assertEquals(OptionalInt.empty(), play(plan(aim), result(Double.NaN)).best());
  }

  @Test
  void aDefinitePairAndDiagonalBlocksAreKeptThoughTheirEstimatesAreWide() {
    assertEquals("SYMMETRIC DEFINITE", play(plan(Aim.PAIRS, PENCIL, HERMITIAN), WIDE).routes());
    assertEquals("NONE BLOCKS", play(plan(Aim.VALUES, REDUCIBLE), WIDE).routes());
  }

  @Test
  void aShortfallNamesItsCause() {
    Plan plan = plan(Aim.VALUES);
    assertEquals("no curve", plan.shortfall(BREAKDOWN));
    assertEquals("its residual is 1.0e-06", plan.shortfall(result(1e-6)));
    assertTrue(plan.shortfall(WIDE).startsWith("its error estimates are wide"));
    assertTrue(plan.shortfall(clustered(0, List.of(), CLUSTER)).contains("repeated eigenvalue"));
    assertEquals(
        "its backward error is 1.0e-06", plan(Aim.DIAGONALIZATION).shortfall(result(1e-6)));
  }

  @Test
  void aBearableDiagonalizationIsNotPerturbed() {
    assertEquals(List.of(Care.NONE), play(unscaled(Aim.DIAGONALIZATION), result(3e-9)).cares());
  }

  @Test
  void aPoorBalancedDiagonalizationIsTriedWithout() {
    assertEquals(
        "BALANCED WHOLE; NONE WHOLE",
        play(plan(Aim.DIAGONALIZATION), result(1e-10, Convergence.EXACT)).routes());
  }

  @Test
  void aLargeMatrixIsNotSolvedAgainForErrorThatIsNormalAtItsSize() {
    Plan large = new Plan(Aim.DIAGONALIZATION, 50_000, Set.of(), EigOptions.DEFAULTS, fit -> true);
    assertEquals(2, play(plan(Aim.DIAGONALIZATION), result(4e-12)).attempts().size());
    assertEquals(1, play(large, result(4e-12)).attempts().size());
  }

  @Test
  void aPolishThatStoppedShortGetsRefinedSubspacesBeforeAnyNoise() {
    Score stopped = result(1e-7, new Convergence(1e-7, false, List.of(), List.of()));
    assertEquals(
        List.of(Care.NONE, Care.refining(List.of())),
        play(unscaled(Aim.DIAGONALIZATION), stopped, GOOD).cares());
  }

  @Test
  void realNoiseComesFirstAndSpendsHalfTheTolerance() {
    Plan plan = new Plan(Aim.DIAGONALIZATION, SIZE, Set.of(), within(4e-7), fit -> false);
    Played played = play(plan, BREAKDOWN, result(2e-6), GOOD);
    assertEquals("NONE WHOLE; NONE WHOLE; NONE WHOLE", played.routes());
    assertEquals(Care.shattering(Shattering.real(1e-7)), played.cares().get(1));
    assertTrue(played.cares().get(2).shattering().complex());
  }

  @Test
  void littleNoiseComesFirstAndAmpleNoiseOnlyIfThatFails() {
    Score good = result(2e-7, new Convergence(2e-8, true, List.of(), List.of()));
    List<Care> once = play(unscaled(Aim.DIAGONALIZATION), BREAKDOWN, good).cares();
    assertEquals(2, once.size());
    assertTrue(once.get(1).shattering().gamma() < 1e-7);
    Care ample = Care.shattering(Shattering.real(2.5e-7));
    for (Score poor : List.of(BREAKDOWN, result(1e-4))) {
      assertEquals(
          ample, play(unscaled(Aim.DIAGONALIZATION), BREAKDOWN, poor, good).cares().get(2));
    }
    assertEquals(
        ample,
        play(unscaled(Aim.DIAGONALIZATION, Trait.AMPLE_NOISE), BREAKDOWN, good).cares().get(1));
  }

  @Test
  void lessNoiseFollowsIfRoundingErrorLeavesRoomForIt() {
    Score noisy = result(1.5e-7, new Convergence(2e-9, true, List.of(), List.of()));
    List<Care> cares = play(unscaled(Aim.DIAGONALIZATION), BREAKDOWN, noisy, GOOD).cares();
    assertEquals(3, cares.size());
    assertTrue(cares.get(2).shattering().gamma() < cares.get(1).shattering().gamma() / 3);
  }

  @Test
  void aComplexMatrixGetsComplexNoiseAtOnce() {
    assertTrue(
        play(unscaled(Aim.DIAGONALIZATION, COMPLEX), BREAKDOWN, GOOD)
            .cares()
            .get(1)
            .shattering()
            .complex());
  }

  @Test
  void thePapersMethodShattersOnceByAnEighthOfTheTolerance() {
    for (Score score : List.of(GOOD, result(1), BREAKDOWN)) {
      Played played = play(new Plan(Aim.PAPER, SIZE, Set.of(), within(8e-6), fit -> true), score);
      assertEquals("NONE WHOLE", played.routes());
      assertEquals(List.of(Care.shattering(new Shattering(1e-6, true))), played.cares());
    }
  }

  @ParameterizedTest
  @CsvSource({"COUNT, 6", "SUBSPACE, 6", "VALUES, 6", "PAIRS, 6", "DIAGONALIZATION, 7", "PAPER, 1"})
  void failuresEnd(Aim aim, int attempts) {
    Played played = play(new Plan(aim, SIZE, Set.of(), within(1e-6), fit -> true), BREAKDOWN);
    assertEquals(attempts, played.attempts().size());
    assertEquals(OptionalInt.empty(), played.best());
  }

  /** Two attempts in one section of the journal would take each other's steps for their own. */
  @Property(tries = 2000, seed = "1")
  void anyScoresEndAndNoTwoAttemptsShareASection(
      @ForAll Aim aim, @ForAll Set<Trait> traits, @ForAll long seed) {
    List<Score> kinds =
        List.of(
            WIDE,
            BREAKDOWN,
            UNSUITED,
            result(1e-6),
            result(Double.NaN),
            doubted(Doubt.IMPROVABLE, 1, 1),
            clustered(1e-10, CLUSTER, CLUSTER),
            new Score.Failed(Cause.SINGULAR, "singular"));
    Score[] scores =
        new Random(seed).ints(40, 0, kinds.size()).mapToObj(kinds::get).toArray(Score[]::new);
    List<Attempt> attempts =
        play(new Plan(aim, SIZE, traits, within(1e-11), fit -> true), scores).attempts();
    assertEquals(attempts.size(), attempts.stream().map(Attempt::section).distinct().count());
  }
}
