package shatter.driver.eigen;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.blockmatrix.Scalings.ones;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.Constructed;
import shatter.driver.Structured;
import shatter.driver.checkpoint.Checkpoint;
import shatter.driver.progress.Progress;
import shatter.driver.region.Bound;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;
import shatter.driver.svd.Svd;

/** The block iteration, and the cuts of a pencil, against eigenvalues that are known. */
class FewEigenvaluesTest {
  private static final int SIZE = 300;
  private static final Run RUN = Run.quiet(1, 100);

  private static Solution solve(Run run, Matrix a, Optional<Matrix> b, String region) {
    Selection selection = Selection.parse(List.of(region));
    Solution found =
        EigenSolver.solve(
            run,
            new Eigenproblem(a, b, selection, Aim.PAIRS, EigOptions.DEFAULTS.withLeftVectors()));
    assertTrue(found.error() < 1e-12, () -> "residual " + found.error());
    return found;
  }

  private static void assertBy(Route.Method method, Solution found) {
    assertEquals(method.completeness(), found.findings().history().kept().completeness());
  }

  private static List<Complex> nearest(List<Complex> all, Complex point, int count) {
    return all.stream()
        .sorted(Comparator.comparingDouble(z -> z.minus(point).abs()))
        .limit(count)
        .toList();
  }

  private static List<Complex> reals(int size, IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToObj(k -> Complex.real(value.applyAsDouble(k))).toList();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void findsThoseOfAPencilNearestAComplexPoint(boolean complex) {
    List<Complex> all = Constructed.values(SIZE, complex);
    Dense b = Constructed.basis(SIZE, false).adjoint();
    Solution found =
        solve(
            RUN,
            b.times(Constructed.withValues(all, complex)),
            Optional.of(b),
            "nearest:5@0.3-0.2i");
    assertBy(Route.Method.ITERATION, found);
    Constructed.assertSameValues(
        nearest(all, new Complex(0.3, -0.2), 5), found.findings().values(), 1e-12);
    Structured.assertHonest(all, found.findings().estimates());
    assertEquals(OptionalInt.of(0), found.infinite());
  }

  @Test
  void aShiftThatIsARepeatedEigenvalueMovesAside() {
    List<Complex> all = reals(SIZE, k -> Math.max(0, k - 2));
    Solution found = solve(RUN, Constructed.withValues(all, false), Optional.empty(), "smallest:5");
    assertBy(Route.Method.ITERATION, found);
    Constructed.assertSameValues(all.subList(0, 5), found.findings().values(), 1e-11);
  }

  @Test
  void findsMoreCopiesThanTheBlockHasColumns() {
    List<Complex> all = reals(2 * SIZE, k -> k < 30 ? 0.1 : 1 + k / 300.0);
    Solution found = solve(RUN, Constructed.withValues(all, false), Optional.empty(), "smallest:2");
    assertBy(Route.Method.ITERATION, found);
    Constructed.assertSameValues(all.subList(0, 30), found.findings().values(), 1e-12);
    assertEquals(30, found.findings().undecided().size());
  }

  @Test
  void givesWayToCutsOnTheRimOfADisc() {
    List<Complex> all =
        IntStream.range(0, SIZE)
            .mapToObj(k -> Complex.direction(2.4 * k).times(1 - k / 3000.0))
            .toList();
    Solution found = solve(RUN, Constructed.withValues(all, true), Optional.empty(), "largest:3");
    assertBy(Route.Method.CUTS, found);
    assertTrue(found.findings().history().attempts().get(0).shortfall().contains("slow"));
    Constructed.assertSameValues(all.subList(0, 3), found.findings().values(), 1e-12);
  }

  @Test
  void aSingularMassLeavesRealModesAndItsCountOfInfiniteEigenvalues() {
    int size = SIZE + 10;
    Dense stiffness = Constructed.rotated(Constructed.of(size, (i, j) -> i.equals(j) ? 1 + i : 0));
    Dense mass =
        Constructed.rotated(Constructed.of(size, (i, j) -> i.equals(j) && i >= 10 ? 1 : 0));
    Solution found =
        solve(RUN, stiffness.hermitianPart(), Optional.of(mass.hermitianPart()), "smallest:4");
    assertBy(Route.Method.ITERATION, found);
    Constructed.assertSameValues(reals(4, k -> 11 + k), found.findings().values(), 1e-11);
    assertTrue(found.findings().values().stream().allMatch(Complex::isReal));
    assertEquals(OptionalInt.of(10), found.infinite());
  }

  @ParameterizedTest
  @ValueSource(strings = {"re>0.7", "re<-0.7", "im>0.7", "abs<0.4", "abs>1.2"})
  void aRegionOfAPencilIsCutOut(String region) {
    List<Complex> all = Constructed.values(60, true);
    Dense b = Constructed.basis(60, false);
    Solution found =
        solve(Run.quiet(1, 20), b.times(Constructed.withValues(all, true)), Optional.of(b), region);
    assertBy(Route.Method.CUTS, found);
    Bound bound = Selection.parse(List.of(region)).bounds().get(0);
    List<Complex> inside = all.stream().filter(z -> bound.depth(z) > 0).toList();
    Constructed.assertSameValues(inside, found.findings().values(), 1e-12);
    assertEquals(1, found.findings().history().splits().size());
  }

  @ParameterizedTest
  @CsvSource({"0.9, 4", "1e-3, 4", "0.9, 999"})
  void theLeadingSingularTripletsAreThoseOfTheWholeDecomposition(double decay, int count) {
    double[] values =
        IntStream.range(0, SIZE).mapToDouble(k -> Math.max(1e-11, Math.pow(decay, k))).toArray();
    Dense u = Constructed.gaussian(SIZE + 20, SIZE, true, 1).panelBasis();
    Dense a = u.times(Constructed.rotated(Space.LOCAL.diagonal(values).toDense()));
    Svd leading = Svd.leading(RUN, a, count);
    assertArrayEquals(Arrays.copyOf(values, Math.min(SIZE, count)), leading.values(), 1e-13);
    assertEquals(
        0,
        a.times(leading.v()).distance(leading.u().scaled(ones(a.rows()), leading.values())),
        1e-11);
    assertTrue(leading.residual() < 1e-12);
  }

  @ParameterizedTest
  @CsvSource({"largest:3, 160, 2, verify, Arnoldi", "nearest:3@1.01, 36, 1, Arnoldi, factor"})
  void acrossExecutorsItGoesOnFromItsJournalToTheSameBits(
      String region, int tile, int gridRows, String last, String saved, @TempDir Path folder) {
    List<Complex> all = reals(SIZE, k -> Math.pow(0.8, k));
    List<String> stages = new ArrayList<>();
    Progress interrupting =
        new Progress() {
          @Override
          public void stage(String name) {
            stages.add(name);
            if (name.contains(last)
                && stages.stream().filter(it -> it.contains(last)).count() == 1) {
              throw new CancellationException();
            }
          }
        };
    try (JavaSparkContext context = new JavaSparkContext("local[2]", "test", new SparkConf());
        Cluster cluster = new Cluster(context, new Tiling(tile, gridRows, 2))) {
      try (DistributedMatrix a = cluster.distribute(Constructed.withValues(all, false));
          Checkpoint checkpoint =
              Checkpoint.open(
                  context, new org.apache.hadoop.fs.Path(folder.toString()), "test", note -> {})) {
        Run run = new Run(1, 100, checkpoint.journal(a, 100), interrupting);
        assertThrows(CancellationException.class, () -> solve(run, a, Optional.empty(), region));
        int before = stages.size();
        try (Solution resumed = solve(run, a, Optional.empty(), region);
            Solution healthy = solve(RUN, a, Optional.empty(), region)) {
          assertBy(Route.Method.ITERATION, resumed);
          assertTrue(stages.stream().skip(before).noneMatch(name -> name.contains(saved)));
          Constructed.assertSameValues(all.subList(0, 3), resumed.findings().values(), 1e-13);
          assertEquals(
              0, healthy.vectors().orElseThrow().distance(resumed.vectors().orElseThrow()));
        }
      }
      assertEquals(Map.of(), context.getPersistentRDDs());
    }
  }
}
