package shatter.driver.digits;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Space;
import shatter.driver.Constructed;
import shatter.driver.MemoryJournal;
import shatter.driver.basis.Estimate;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.EigOptions;
import shatter.driver.eigen.Eigenproblem;
import shatter.driver.progress.Progress;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Exact;

/** Matrices whose entries are exact, against spectra that are known from how they were made. */
class DigitSolverTest {
  private static final Run RUN = Run.quiet(1, 100);

  static Answer solve(Run run, int digits, Eigenproblem problem) {
    return new DigitSolver(new Precision(digits), 0).solve(run, problem, exact(problem));
  }

  static List<Entries> exact(Eigenproblem problem) {
    return Stream.concat(Stream.of(problem.a()), problem.b().stream()).map(Entries::of).toList();
  }

  static Eigenproblem problem(Matrix a, Aim aim, String... regions) {
    return Eigenproblem.of(
        a, Selection.parse(List.of(regions)), aim, EigOptions.DEFAULTS.withLeftVectors());
  }

  private static Eigenproblem pencil(Dense a, Dense b) {
    return new Eigenproblem(
        a, Optional.of(b), Selection.ALL, Aim.PAIRS, EigOptions.DEFAULTS.withLeftVectors());
  }

  /** Rotated by a Hadamard matrix, which rounds nothing and leaves no zero to use. */
  static Dense hidden(Dense a) {
    int n = a.rows();
    Dense h = Constructed.of(n, (i, j) -> (Integer.bitCount(i & j) + j * j / 3) % 2 == 0 ? 1 : -1);
    return h.times(a).timesAdjoint(h).scaled(1.0 / n).toDense();
  }

  /** Its eigenvalues are j / 8, and their conditions grow by decades with each row. */
  static Dense triangle(int n) {
    return Constructed.of(
        n, (i, j) -> i.equals(j) ? j / 8.0 : j > i ? 8 * (1 + (7 * i + 3 * j) % 5) : 0);
  }

  /** Jordan blocks of these sizes; two neighbours share an eigenvalue. */
  private static Dense chains(int... sizes) {
    Dense a = Dense.zeros(Arrays.stream(sizes).sum(), Arrays.stream(sizes).sum(), false);
    for (int block = 0, at = 0; block < sizes.length; block++) {
      for (int k = 0; k < sizes[block]; k++, at++) {
        a.set(at, at, 1 + Math.floorDiv(block, 2), 0);
        if (k > 0) {
          a.set(at - 1, at, 1, 0);
        }
      }
    }
    return a;
  }

  /** Each diagonal entry lies within the error of the value of its rank. */
  static void assertHolds(Dense triangular, Answer found) {
    Complex[] truth = triangular.diagonal();
    Arrays.sort(truth, Comparator.comparingDouble(z -> -z.re()));
    assertEquals(truth.length, found.values().size());
    for (int j = 0; j < truth.length; j++) {
      double off = found.values().get(j).distance(BigComplex.of(truth[j]));
      assertTrue(off <= found.findings().estimates().get(j).error(), j + " is off by " + off);
    }
  }

  private static void assertDigits(int digits, Answer found) {
    assertEquals(0, found.unresolved());
    double worst = Estimate.worstError(found.findings().estimates());
    assertTrue(worst <= Math.pow(10, -digits) * found.findings().accuracy().radius(), "" + worst);
  }

  /** Right and left vectors, each to a residual of 10⁻ᴺ, as is reported. */
  private static void assertPairs(int digits, Eigenproblem problem, Answer found) {
    Exact a = Exact.of(problem.a());
    Exact b = Exact.of(problem.b().orElse(Space.LOCAL.identity(problem.a().rows())));
    Exact d = Exact.diagonal(found.values());
    Exact v = Exact.sum(found.right());
    Exact w = Exact.sum(found.left()).adjoint();
    double limit = Math.pow(10, -digits) * (a.norm() + b.norm() * d.norm());
    assertTrue(a.times(v).minus(b.times(v).times(d)).norm() <= limit * v.norm());
    assertTrue(w.times(a).minus(d.times(w).times(b)).norm() <= limit * w.norm());
    assertTrue(found.findings().accuracy().residual() <= Math.pow(10, -digits));
  }

  @ParameterizedTest
  @CsvSource({"16, 100", "60, 100", "16, 4"})
  void findsEigenvaluesThatDoublesCannot(int digits, int leafSize) {
    Answer found = solve(Run.quiet(1, leafSize), digits, problem(hidden(triangle(16)), Aim.VALUES));
    assertHolds(triangle(16), found);
    assertDigits(digits, found);
    assertTrue(found.findings().estimates().stream().allMatch(Estimate::surelyReal));
  }

  @Test
  void resolvesJordanBlocksAndKeepsTheConditionOfTheirNeighbours() {
    Dense jordan = chains(4, 2, 1, 1, 3, 4, 1);
    Eigenproblem problem = problem(hidden(jordan), Aim.PAIRS);
    Answer found = solve(RUN, 20, problem);
    assertHolds(jordan, found);
    assertDigits(20, found);
    assertPairs(20, problem, found);
    assertEquals(1, found.findings().estimates().get(0).condition(), 1e-3);
  }

  @Test
  void aTriangularMatrixIsExactAfterOneRound() {
    Answer found = solve(RUN, 100, problem(chains(30), Aim.VALUES));
    assertHolds(chains(30), found);
    assertEquals(0, Estimate.worstError(found.findings().estimates()));
    assertEquals(1, found.tally().rounds());
  }

  @Test
  void aScalingSavesTheRoundsAndIsUndone() {
    Dense a = Constructed.of(20, (i, j) -> i == j + 1 ? 1000 : j == i + 1 ? -0.001 : 0);
    Answer found = solve(RUN, 20, problem(a, Aim.PAIRS));
    assertPairs(20, problem(a, Aim.PAIRS), found);
    assertTrue(found.tally().bits() < 400, found.tally()::toString);
    for (int j = 0; j < 20; j++) {
      assertEquals(0, found.values().get(j).distance(found.values().get(19 - j).conjugate()));
    }
  }

  @Test
  void aHopelessCaseEndsAtTheLimitWithEstimatesThatHold() {
    Answer found = solve(RUN, 100, problem(hidden(chains(8)), Aim.VALUES));
    assertHolds(chains(8), found);
    assertEquals(8, found.unresolved());
    assertTrue(found.tally().bits() <= Precision.MOST_BITS);
    assertTrue(Estimate.worstError(found.findings().estimates()) < 1e-30);
  }

  @Test
  void aSelectionTellsApartWhatDoublesCannot() {
    // The eigenvalues are 1 ± 2⁻⁷⁰.
    Dense a = Dense.of(2, 2, new double[] {1, 0x1p-140, 1, 1});
    for (String region : List.of("re>1", "abs>1", "rightmost:1", "nearest:1@2")) {
      Answer found = solve(RUN, 30, problem(a, Aim.VALUES, region));
      assertEquals(List.of(), found.findings().undecided(), region);
      assertEquals(1, found.values().size(), region);
      assertEquals(0x1p-70, found.values().get(0).minus(BigComplex.ONE).rounded().re(), 1e-30);
    }
  }

  @Test
  void aCountStopsOnceItIsSureAndLeavesATieUndecided() {
    Dense a = hidden(triangle(16));
    Answer sure = solve(RUN, 100, problem(a, Aim.COUNT, "re>0.3"));
    assertEquals(
        List.of(13, 0), List.of(sure.findings().certain(), sure.findings().undecided().size()));
    Answer tied = solve(RUN, 100, problem(a, Aim.COUNT, "re>0.25"));
    assertEquals(
        List.of(13, 1), List.of(tied.findings().certain(), tied.findings().undecided().size()));
    assertTrue(sure.tally().rounds() < tied.tally().rounds());
  }

  @Test
  void aPencilLosesItsInfiniteEigenvaluesOfAnyIndex() {
    Dense a =
        Constructed.of(8, (i, j) -> j < i ? 0 : i < 4 ? triangle(4).re(i, Math.min(j, 3)) : 1);
    Dense b = Constructed.of(8, (i, j) -> (i < 4 ? i.equals(j) : j == i + 1) ? 1 : 0);
    Eigenproblem problem = pencil(hidden(a), hidden(b));
    Answer found = solve(RUN, 25, problem);
    assertEquals(4, found.infinite());
    assertHolds(triangle(4), found);
    assertDigits(25, found);
    assertPairs(25, problem, found);
  }

  @Test
  void aDefinitePairHasRealModesOfUnitMassEvenIfTheyAreRepeated() {
    Dense k = Constructed.of(8, (i, j) -> i.equals(j) ? 2e9 : Math.abs(i - j) == 2 ? -1e9 : 0);
    Dense m = Constructed.of(8, (i, j) -> i.equals(j) ? 4e-3 : Math.abs(i - j) == 2 ? 1e-3 : 0);
    Answer found = solve(RUN, 30, pencil(k, m));
    assertPairs(30, pencil(k, m), found);
    Exact v = Exact.sum(found.right());
    assertFalse(found.right().get(0).isComplex());
    assertEquals(
        0,
        v.adjoint().times(Exact.of(m)).times(v).rounded().distance(Space.LOCAL.identity(8)),
        1e-14);
  }

  @Test
  void aSingularPencilIsRefused() {
    Dense a = hidden(Constructed.of(4, (i, j) -> i.equals(j) ? i : 0));
    String message =
        assertThrows(BadInputException.class, () -> solve(RUN, 10, pencil(a, a))).getMessage();
    assertTrue(message.contains("singular"), message);
  }

  @Test
  void aRestartGoesOnFromTheLastRoundToTheSameDigits() {
    Eigenproblem problem = problem(hidden(triangle(16)), Aim.VALUES);
    MemoryJournal journal = new MemoryJournal();
    List<Integer> heard = new ArrayList<>();
    Progress lostOnce =
        new Progress() {
          @Override
          public void round(int number, int bits, int resolved) {
            heard.add(number);
            if (heard.size() == 3) {
              throw new IllegalStateException("lost");
            }
          }
        };
    Run run = RUN.with(journal, lostOnce);
    assertThrows(IllegalStateException.class, () -> solve(run, 40, problem));
    assertEquals(Set.of("digits/round", "digits/scaling"), journal.entries.keySet());
    Answer resumed = solve(run, 40, problem);
    assertEquals(List.of(1, 2, 3, 3, 4), heard.subList(0, 5));
    assertEquals(solve(RUN, 40, problem), resumed);
  }
}
