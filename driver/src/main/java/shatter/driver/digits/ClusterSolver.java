package shatter.driver.digits;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.basis.Eigenbasis;
import shatter.driver.basis.Solved;
import shatter.driver.divide.Block;
import shatter.driver.divide.DivideAndConquer;
import shatter.driver.divide.Engine;
import shatter.driver.eigen.Bisection;
import shatter.driver.journal.Codec;
import shatter.driver.reduce.BlockTriangular;
import shatter.driver.reduce.Components;
import shatter.driver.reduce.Shattering;
import shatter.driver.step.BreakdownException;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Tolerances;

/**
 * Shatters each block of a block diagonal matrix, and bisects it to its own norm. The vectors need
 * no polish and no measurement: the next round does both.
 *
 * @param growth log₂ of how far the last round has raised V's condition
 */
record ClusterSolver(double growth) implements BlockTriangular.Stacking<Solved> {
  /**
   * A round gains about 1 / γ on a sensitive matrix, which is also the condition of its vectors. So
   * this is the least noise that leaves doubles able to invert them.
   */
  static final double LEAST_NOISE = 1e-13;

  /** A curve needs about this much, for each row, to pass through a sensitive spectrum. */
  private static final double CURVE_NOISE = 1e-9;

  /** After a step that has raised the condition by more bits, no curve would do with less. */
  private static final double SENSITIVE = 14;

  private static final double MOST_NOISE = 1e-2;
  private static final double NOISE_STEP = 30;

  /** A block this near to a Hermitian one, or a spectrum to a real one, is taken for that. */
  private static final double SKEW = 1e-10;

  /** The eigenpairs of these clusters, in their order. The caller frees them. */
  Solved solve(Run run, Seed seed, Matrix blocks, List<int[]> clusters) {
    int[] order = clusters.stream().flatMapToInt(Arrays::stream).toArray();
    int[] ends = clusters.stream().mapToInt(cluster -> cluster.length).toArray();
    Arrays.parallelPrefix(ends, Integer::sum);
    Block root = new Block(run, new Tolerances(0, false, false), blocks, seed, 0);
    return BlockTriangular.solve(new Components(order, ends), this, root);
  }

  @Override
  public Optional<Solved> leaf(Block block, int blocks) {
    Matrix matrix = block.matrix();
    if (blocks > 1 || block.run().fitsOneTask(matrix)) {
      return Optional.empty();
    }
    Complex mean = matrix.meanEigenvalue();
    try (Scope scope = new Scope()) {
      Matrix centred = scope.own(matrix.shifted(mean.times(-1)));
      double norm = TwoNorm.of(centred, block.seed());
      Matrix unit = scope.own(centred.scaled(1 / norm));
      Matrix even = scope.own(unit.hermitianPart());
      boolean hermitian = even.distance(unit) < SKEW;
      centred.close();
      (hermitian ? unit : even).close();
      Tolerances tolerances = new Tolerances(1, hermitian, true);
      Eigenbasis basis =
          scope.own(
              shattered(
                  new Block(block.run(), tolerances, hermitian ? even : unit, block.seed(), 0)));
      List<Complex> found = basis.spectrum().values();
      // Noise can part a repeated real eigenvalue into a pair, whose real basis is as good.
      boolean real = !matrix.isComplex() && found.stream().allMatch(z -> Math.abs(z.im()) < SKEW);
      return Optional.of(
          new Solved(
              found.stream()
                  .map(z -> (real ? Complex.real(z.re()) : z).times(norm).plus(mean))
                  .toList(),
              real ? basis.vectors().retain() : basis.columns(Window.range(0, found.size())),
              List.of(),
              0));
    }
  }

  /** With more and more noise, until curves get through. */
  private Eigenbasis shattered(Block block) {
    Matrix matrix = block.matrix();
    double forCurves = CURVE_NOISE * Math.max(100, matrix.rows());
    double gamma = block.suitsLapack() || growth < SENSITIVE ? LEAST_NOISE : forCurves;
    for (int rung = 0; ; rung++) {
      Seed seed = block.seed().child(rung);
      try (Matrix noisy =
              new Shattering(gamma, matrix.isComplex())
                  .applied(matrix, block.tolerances(), seed.child("shatter"));
          Solved solved =
              Engine.solve(
                  Bisection.STRICT,
                  new Block(block.run().section("rung" + rung), block.tolerances(), noisy, seed, 0),
                  "T")) {
        return Eigenbasis.of(solved);
      } catch (BreakdownException stuck) {
        gamma = Math.max(forCurves, NOISE_STEP * gamma);
        if (gamma > MOST_NOISE) {
          throw stuck;
        }
      }
    }
  }

  @Override
  public Optional<DivideAndConquer<?, Solved>> irreducible() {
    return Optional.empty();
  }

  @Override
  public Solved join(BlockTriangular.Corners corners, Solved first, Solved second) {
    return new Solved(
        Stream.concat(first.values().stream(), second.values().stream()).toList(),
        first.vectors().space().blockDiagonal(first.vectors(), second.vectors()),
        List.of(),
        0);
  }

  @Override
  public Codec<Solved> results() {
    return Solved.CODEC;
  }
}
