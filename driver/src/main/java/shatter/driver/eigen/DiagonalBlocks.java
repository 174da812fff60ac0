package shatter.driver.eigen;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import shatter.blockmatrix.Matrix;
import shatter.driver.basis.Estimate;
import shatter.driver.basis.History;
import shatter.driver.divide.Block;
import shatter.driver.divide.DivideAndConquer;
import shatter.driver.journal.Codec;
import shatter.driver.progress.Relay;
import shatter.driver.reduce.BlockTriangular;
import shatter.driver.reduce.Components;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Tolerances;

/**
 * The eigenvalues of a reducible matrix: those of the diagonal blocks of its block triangular form.
 * Each block is an eigenproblem of its own, solved to its own norm however small beside the others.
 */
record DiagonalBlocks(Selection selection, Aim aim, EigOptions options)
    implements BlockTriangular.Stacking<Findings> {
  /**
   * What each block selects, with no vectors. It takes the input as given, which may have entries
   * too small to scale. A pencil's blocks are solved together, without what couples them.
   */
  static Solution solve(Run run, Eigenproblem problem, Components components) {
    Aim aim = problem.aim() == Aim.COUNT ? Aim.COUNT : Aim.VALUES;
    EigOptions options = problem.options().forValuesAlone();
    if (problem.b().isPresent()) {
      try (Matrix a = components.decoupled(problem.a());
          Matrix b = components.decoupled(problem.b().get())) {
        return EigenSolver.ofIrreducible(
            run.section("decoupled"),
            new Eigenproblem(a, Optional.of(b), problem.selection(), aim, options));
      }
    }
    Block root = new Block(run, new Tolerances(0, false, false), problem.a(), problem.seed(run), 0);
    return Solution.of(
        aim,
        BlockTriangular.solve(
            components, new DiagonalBlocks(problem.selection(), aim, options), root));
  }

  @Override
  public Optional<Findings> leaf(Block block, int blocks) {
    Matrix matrix = block.matrix();
    Run run = block.run();
    if (blocks == matrix.rows()) {
      List<Estimate> exact =
          Arrays.stream(matrix.diagonal()).map(z -> new Estimate(z, 1, 0, z.isReal())).toList();
      return Optional.of(
          new Findings(
              exact,
              List.of(),
              0,
              Accuracy.ofValues(0, Estimate.spectralRadius(exact), 0),
              History.NONE));
    }
    return blocks > 1 || run.fitsOneTask(matrix)
        ? Optional.empty()
        : Optional.of(
            EigenSolver.ofIrreducible(
                    run.with(run.journal(), Relay.uncounted(run.progress())),
                    Eigenproblem.of(matrix, selection, aim, options))
                .findings());
  }

  @Override
  public Optional<DivideAndConquer<?, Findings>> irreducible() {
    return Optional.empty();
  }

  @Override
  public Findings join(BlockTriangular.Corners corners, Findings first, Findings second) {
    Accuracy one = first.accuracy();
    Accuracy two = second.accuracy();
    double norm = Math.max(one.norm(), two.norm());
    double distance = Math.max(one.residual() * one.norm(), two.residual() * two.norm());
    return new Findings(
        Stream.concat(first.estimates().stream(), second.estimates().stream()).toList(),
        List.of(),
        first.uncomputed() + second.uncomputed(),
        Accuracy.ofValues(
            norm, Math.max(one.radius(), two.radius()), norm == 0 ? 0 : distance / norm),
        History.of(corners.splits()).and(first.history()).and(second.history()));
  }

  @Override
  public Codec<Findings> results() {
    return Findings.CODEC;
  }
}
