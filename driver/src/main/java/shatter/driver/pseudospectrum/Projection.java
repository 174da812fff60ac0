package shatter.driver.pseudospectrum;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.blockmatrix.kernel.Kernels;
import shatter.driver.Curve;
import shatter.driver.NoSplitException;
import shatter.driver.Problem;
import shatter.driver.Run;
import shatter.driver.bisect.Agenda;
import shatter.driver.eig.Input;
import shatter.driver.partial.Bound;
import shatter.driver.partial.Enclosure;
import shatter.driver.schur.NoiseLadder;
import shatter.driver.split.Split;
import shatter.driver.split.Splitter;
import shatter.driver.split.Subspace;

/**
 * A matrix on invariant subspaces that each fit one task: A Q = Q T, with T upper triangular. Since
 * Q is orthonormal, σ_min(T − z) is never below σ_min(A − z), and equal to it if Q is square.
 */
final class Projection {
  /** The disc that is kept reaches this much beyond the window's corners. */
  private static final double REACH = 1.25;

  /** An empty disc grows until it holds an eigenvalue, by this factor a time. */
  private static final double GROWTH = 2;

  private static final int MOST_DISCS = 6;

  /** A block's columns carry about this much rounding error, in units of ‖A‖₂. */
  private static final double ROUNDING = 100 * Matrix.EPSILON;

  /** The residual to which the disc's subspace is refined, in units of ‖A‖₂. */
  private static final double GOAL = 1e-12;

  /**
   * One subspace.
   *
   * @param t owned by the projection's scope; 1×1 if the subspace has one repeated eigenvalue
   * @param residual ‖A Q − Q T‖₂ / ‖A‖₂
   * @param perturbation the largest γ that the splits above it took
   */
  record Piece(Matrix t, List<Complex> values, double residual, double perturbation) {}

  private final Run run;
  private final Matrix matrix;
  private final Problem problem;
  private final Scope scope;
  private final Agenda<List<Piece>> agenda;

  /** The scope gets every matrix that is made. */
  Projection(Run run, Input input, Scope scope) {
    this.run = run;
    this.scope = scope;
    matrix = input.matrix();
    problem = new Problem(input.norm(), input.hermitian(), false);
    agenda = new Agenda<>(matrix.space().isDistributed());
  }

  /** Pieces that hold every eigenvalue in and around the window, or all if there is none. */
  List<Piece> around(Optional<Viewport> window, Seed seed) {
    try (Enclosure enclosure =
        new Enclosure(run, problem, matrix, GOAL, false, seed.child("disc"))) {
      if (window.isPresent() && !fits(matrix)) {
        double radius = REACH * window.get().radius();
        for (int disc = 0; disc < MOST_DISCS; disc++, radius *= GROWTH) {
          if (enclosure.enclose(
              new Bound(new Curve.Circle(window.get().centre(), radius), -1), 1)) {
            break;
          }
        }
      }
      Matrix basis = scope.own(enclosure.basis());
      Matrix block = scope.own(enclosure.block().retain());
      return agenda.solve(() -> take(basis, block, 0, seed));
    }
  }

  private boolean fits(Matrix block) {
    return block.rows() <= (block.space().isDistributed() ? run.taskLimit(block) : run.leafSize());
  }

  /** Takes the basis and the block over. */
  private Agenda.Plan<List<Piece>> take(
      Matrix basis, Matrix block, double perturbation, Seed seed) {
    try (basis;
        block) {
      if (fits(block)) {
        return done(triangular(basis, block, perturbation, seed));
      }
      Complex mean = block.trace().times(1.0 / block.rows());
      try (Matrix centred = block.shifted(mean.times(-1))) {
        if (centred.frobeniusNorm() <= ROUNDING * problem.norm() * Math.sqrt(block.rows())) {
          return done(scalar(basis, mean, perturbation, seed));
        }
      }
      run.progress().stage("split " + block.rows());
      Problem careful = new Problem(problem.norm(), problem.hermitian(), true);
      NoiseLadder.Climbed<Split> climbed =
          NoiseLadder.of(careful, OptionalDouble.empty())
              .climb(
                  run,
                  block,
                  seed,
                  (own, noisy, fresh) -> new Splitter(own, careful, fresh, "", true).split(noisy));
      double noise = Math.max(perturbation, climbed.perturbation());
      List<Supplier<Agenda.Plan<List<Piece>>>> parts = new ArrayList<>();
      try (Split split = climbed.result()) {
        for (Subspace side : split.sides()) {
          Matrix q = scope.own(basis.times(side.basis()));
          Matrix part = scope.own(side.block().retain());
          Seed own = seed.child("side").child(parts.size());
          parts.add(() -> take(q, part, noise, own));
          if (split.sides().size() == 1) {
            // A real block cut by the real axis: the other side is this one's conjugate.
            Matrix mirroredBasis = scope.own(basis.times(scope.own(side.basis().conjugate())));
            Matrix mirrored = scope.own(part.conjugate());
            parts.add(() -> take(mirroredBasis, mirrored, noise, seed.child("mirror")));
          }
        }
      }
      return new Agenda.Divided<>(parts, lists -> lists.stream().flatMap(List::stream).toList());
    }
  }

  private Piece triangular(Matrix basis, Matrix block, double perturbation, Seed seed) {
    int size = block.rows();
    run.progress().stage("Schur form of " + size);
    Optional<Matrix> schur =
        block
            .space()
            .tryInOneTask(
                in ->
                    Kernels.current()
                        .schur(in[0].withImaginaryPlane())
                        .map(form -> Space.LOCAL.beside(form.q(), form.t())),
                block);
    try (Matrix both =
        schur.orElseThrow(() -> new NoSplitException("LAPACK fails on a block of size " + size))) {
      Matrix t = scope.own(both.slice(0, size, size, 2 * size));
      try (Matrix u = both.slice(0, size, 0, size);
          Matrix q = basis.times(u);
          Matrix image = q.times(t)) {
        return new Piece(t, List.of(t.diagonal()), residual(q, image, seed), perturbation);
      }
    }
  }

  private Piece scalar(Matrix basis, Complex value, double perturbation, Seed seed) {
    try (Matrix one = basis.space().identity(1);
        Matrix image = basis.affine(value, Complex.ZERO)) {
      Matrix t = scope.own(one.affine(value, Complex.ZERO));
      return new Piece(
          t,
          Collections.nCopies(basis.columns(), value),
          residual(basis, image, seed),
          perturbation);
    }
  }

  /** ‖A Q − image‖₂ / ‖A‖₂, rounded up. */
  private double residual(Matrix q, Matrix image, Seed seed) {
    try (Matrix gap = image.minusProduct(matrix, q)) {
      return TwoNorm.MARGIN
          * TwoNorm.of(gap, seed.child("verify"))
          / (problem.norm() > 0 ? problem.norm() : 1);
    }
  }

  private Agenda.Plan<List<Piece>> done(Piece piece) {
    run.progress().solved(piece.values().size());
    return new Agenda.Done<>(List.of(piece));
  }
}
