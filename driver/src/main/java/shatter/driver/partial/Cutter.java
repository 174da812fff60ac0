package shatter.driver.partial;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.factor.CholeskyQr;
import shatter.driver.Problem;
import shatter.driver.Run;
import shatter.driver.split.Cut;
import shatter.driver.split.Deflater;
import shatter.driver.split.Refiner;
import shatter.driver.split.Subspace;

/**
 * One cut along a given boundary: the count inside it and, if that is wanted, the subspace.
 *
 * @param goal the residual to which a subspace is refined, in units of ‖A‖₂
 * @param refineLeft whether the left subspace is refined too. Condition numbers do not need that
 */
record Cutter(Problem problem, double goal, boolean refineLeft, Seed seed) implements Serializable {
  /** The count of a boundary that runs through the pseudospectrum. */
  static final int FAILED = -1;

  /** Rounding error moves an eigenvalue by ε‖S‖‖A‖, which must stay below the least margin. */
  private static final double LARGEST_SIGN = 1e8;

  /** A subspace with a larger residual, in units of ‖A‖₂, is not invariant. */
  private static final double INVARIANT = 1e-11;

  private static final int MOST_REFINEMENTS = 3;

  /**
   * What a cut found. The caller frees the matrices.
   *
   * @param matrices none, or Q, QᴴA Q and W, where Q Wᴴ is the spectral projector
   */
  record Found(int count, int steps, List<Matrix> matrices) {}

  private record Note(int count, int steps, boolean restricted) implements Serializable {}

  /** Restricts the matrix only if the count lies between the limits, which are included. */
  Found cut(Run run, Matrix matrix, Bound bound, int least, int most) {
    if (run.fitsOneTask(matrix)) {
      return inOneTask(run.leafSize(), matrix, bound, least, most);
    }
    Cut.Trial trial = Cut.along(bound.curve(), matrix, run, problem, seed.child("sign"), "sign");
    Found failed = new Found(FAILED, trial.steps(), List.of());
    if (trial.cut().isEmpty()) {
      return failed;
    }
    try (Cut cut = trial.cut().get();
        Scope scope = new Scope()) {
      if (!(cut.sign().frobeniusNorm() < LARGEST_SIGN)) {
        return failed;
      }
      int count = bound.side() > 0 ? cut.positive() : cut.negative();
      if (count < least || count > most) {
        return new Found(count, trial.steps(), List.of());
      }
      Subspace rough =
          new Deflater(run, problem, seed)
              .restrict(matrix, bound.curve(), cut.sign(), bound.side(), count);
      Subspace right = refined(run, matrix, bound, rough);
      Matrix q = scope.own(right.basis());
      scope.own(right.block());
      if (!(right.residual() <= INVARIANT * problem.norm())) {
        return failed;
      }
      Matrix w = problem.hermitian() ? q : scope.own(dual(run, matrix, bound, cut.sign(), q));
      Matrix block = problem.hermitian() ? hermitianPart(right.block()) : right.block().retain();
      return new Found(count, trial.steps(), List.of(q.retain(), block, w.retain()));
    }
  }

  /** W = PᴴQ spans the left invariant subspace, and WᴴQ = I. */
  private Matrix dual(Run run, Matrix matrix, Bound bound, Matrix sign, Matrix q) {
    try (Scope scope = new Scope()) {
      Matrix half = scope.own(q.scaled(0.5));
      Matrix w = scope.own(sign.multiply(Product.ADJOINT_LEFT.scaled(bound.side()), half, half));
      if (!refineLeft) {
        return w.retain();
      }
      Matrix adjoint = scope.own(matrix.adjoint());
      Matrix rough = scope.own(new CholeskyQr(run.taskLimit(w)).basis(w));
      try (Subspace left =
              refined(run, adjoint, bound.conjugate(), Subspace.of(adjoint, rough, seed));
          Inversion overlap = scope.own(q.adjointTimes(left.basis())).inverse()) {
        return left.basis().times(overlap.inverse());
      }
    }
  }

  /** Takes the subspace over. A step costs more than the sign did, so none is taken in vain. */
  private Subspace refined(Run run, Matrix matrix, Bound bound, Subspace start) {
    Refiner refiner = new Refiner(run, seed.child("further"));
    Subspace best = start;
    for (int round = 0;
        round < MOST_REFINEMENTS && best.residual() > goal * problem.norm();
        round++) {
      try (Subspace rough = best) {
        Optional<Subspace> next = refiner.refine(matrix, bound.curve(), rough);
        if (next.isEmpty() || !(next.get().residual() < rough.residual() / 2)) {
          next.ifPresent(Subspace::close);
          return rough.retain();
        }
        best = next.get();
      }
    }
    return best;
  }

  private static Matrix hermitianPart(Matrix matrix) {
    try (Matrix adjoint = matrix.adjoint()) {
      return matrix.combine(0.5, adjoint, 0.5);
    }
  }

  /** A task returns one matrix, so the three stand on top of each other. */
  private Found inOneTask(int leafSize, Matrix matrix, Bound bound, int least, int most) {
    int size = matrix.rows();
    Space.Outcome<Note> outcome =
        matrix
            .space()
            .inOneTask(
                in -> {
                  Found found = cut(Run.quiet(0, leafSize), in[0], bound, least, most);
                  List<Matrix> parts = found.matrices();
                  Note note = new Note(found.count(), found.steps(), !parts.isEmpty());
                  if (parts.isEmpty()) {
                    return new Space.Outcome<>(Dense.zeros(1, 1, false), note);
                  }
                  List<Space.Placement> stack =
                      List.of(
                          new Space.Placement(parts.get(0), 0, 0),
                          new Space.Placement(parts.get(1), 2 * size, 0),
                          new Space.Placement(parts.get(2), size, 0));
                  return new Space.Outcome<>(
                      Space.LOCAL.assemble(2 * size + found.count(), found.count(), stack), note);
                },
                matrix);
    Note note = outcome.value();
    int count = note.count();
    try (Matrix stack = outcome.matrix()) {
      return new Found(
          count,
          note.steps(),
          note.restricted()
              ? List.of(
                  stack.slice(0, size, 0, count),
                  stack.slice(2 * size, 2 * size + count, 0, count),
                  stack.slice(size, 2 * size, 0, count))
              : List.of());
    }
  }
}
