package shatter.driver.eigen;

import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.CholeskyQr;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.basis.Eigenbasis;
import shatter.driver.basis.Eigenpairs;
import shatter.driver.basis.History;
import shatter.driver.basis.Inverses;
import shatter.driver.basis.Pencil;
import shatter.driver.basis.Solved;
import shatter.driver.eigen.NewtonCorrection.Symmetry;
import shatter.driver.reduce.Congruence;
import shatter.driver.reduce.Shattering;
import shatter.driver.step.BreakdownException;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Allowances;
import shatter.driver.verify.FactorErrors;

/**
 * Corrects all eigenpairs at once until rounding error is all that is left, and keeps the best that
 * it has measured. An ordinary matrix takes one Newton step.
 */
record Polisher(Run run, Pencil pencil, Seed seed, Goal goal) {
  /** What is to be small. */
  enum Goal {
    /** ‖A − V D V⁻¹‖, which takes independent vectors. */
    BACKWARD_ERROR,
    /** Each ‖A v − λ v‖, however dependent the vectors are. */
    RESIDUALS,
    /**
     * Each eigenvalue's own error, which norms do not show: a step is kept if it measures no worse.
     */
    EIGENVALUES
  }

  /** How well the left vectors must follow the right ones. */
  enum Left {
    /** To the few digits that a measurement needs. */
    ROUGH,
    EXACT
  }

  /** Rounding V to doubles leaves it no nearer to singular than this, but for its zeros. */
  private static final double LARGEST_INVERSE = 1e18;

  private static final int MOST_STEPS = 6;

  /**
   * Correcting part of an ill-conditioned cluster does harm: errors that cancelled within it no
   * longer do. So after a step that fails, eigenvalues this close, in units of ‖A‖₂, are left
   * alone.
   */
  private static final List<Double> CLUSTERS = List.of(0.0, 1e-9, 1e-6);

  /**
   * A correction F changes V⁻¹ by the factor (I + F)⁻¹: below this, too little for a norm to show.
   */
  private static final double SAME_INVERSE = 1e-6;

  /** An error below this is not worth more than the first step. */
  private static final double ENOUGH = 2e-13;

  /** A larger correction shows eigenvalues too close to tell apart, which more care may resolve. */
  private static final double RESOLVED = 1e-2;

  /** An error above this comes from a defective matrix, which no step can mend. */
  private static final double DEFECTIVE = 1e-7;

  /**
   * The best eigenpairs seen, their relative error as the goal measures it, and whether steps are
   * spent.
   */
  record Polished(Measured measured, double error, boolean converged) {}

  /**
   * The tree's eigenpairs with their left vectors, which the caller frees. Frees the tree's early.
   */
  Eigenpairs inverted(Solved solved) {
    try (Eigenbasis basis = Eigenbasis.of(solved)) {
      solved.close();
      Matrix v = basis.vectors();
      // Subspaces lean towards each other by their residual over the gap between them, so
      // straightening them adds no more than that residual.
      boolean leaning = pencil.hermitian() && !(new FactorErrors(seed).loss(v) < ENOUGH);
      try (Matrix right = leaning ? new CholeskyQr(run.taskLimit(v)).basis(v) : v.retain()) {
        Matrix left =
            pencil.hermitian()
                ? right.retain()
                : dual(right).orElseThrow(BreakdownException::dependentVectors);
        History history =
            new History(solved.perturbation(), false, false, List.of(), solved.splits());
        return new Eigenpairs(
            new Eigenbasis(basis.spectrum(), right.retain()), left, List.of(), history);
      }
    }
  }

  /** Takes the eigenpairs over. The caller frees the result. */
  Polished polish(Eigenpairs start, Left left) {
    return polish(Measured.of(pencil, start), left);
  }

  /** The same for eigenpairs that have their residual. */
  Polished polish(Measured start, Left left) {
    try (Scope scope = new Scope()) {
      Measured best = scope.own(start);
      double least = error(best);
      boolean converged = isFinished(best, least);
      boolean spent = !(least <= (goal == Goal.RESIDUALS ? DEFECTIVE : Double.MAX_VALUE));
      Measured current = best;
      double lastSize = Double.POSITIVE_INFINITY;
      for (int step = 0, level = 0; step < MOST_STEPS && !converged && !spent; step++) {
        NewtonCorrection newton = correction(current, level);
        boolean small = newton.size() < Allowances.lastCorrection(pencil.size());
        boolean sameLeft = left == Left.ROUGH && newton.size() < SAME_INVERSE;
        Measured next =
            withLeft(newton.basis(), current.pairs(), sameLeft)
                .map(pairs -> scope.own(Measured.of(pencil, pairs)))
                .orElse(null);
        if (next == null) {
          break;
        }
        double error = error(next);
        boolean better =
            error < Math.max(least, goal == Goal.EIGENVALUES ? Allowances.REFINED_RESIDUAL : 0);
        // Near a cluster the residual may rise on the way, so there the corrections' sizes decide:
        // Deuflhard's natural monotonicity test.
        boolean gaining =
            goal == Goal.EIGENVALUES ? newton.size() < lastSize / 2 : error < least / 2;
        lastSize = newton.size();
        converged = level == 0 && (small || (!gaining && isAtFloor(newton, next)));
        List<Measured> held = List.of(best, current, next);
        best = better ? next : best;
        current = gaining ? next : best;
        for (Measured one : held) {
          if (!one.equals(best) && !one.equals(current)) {
            one.close();
          }
        }
        least = better ? error : least;
        converged |= goal != Goal.EIGENVALUES && least < ENOUGH;
        if (small || !gaining) {
          spent =
              ++level == CLUSTERS.size()
                  || goal == Goal.EIGENVALUES
                  || pencil.hermitian()
                  || least > DEFECTIVE;
        }
      }
      return new Polished(scope.release(best), least, converged);
    }
  }

  /**
   * Small eigenvalues have small gaps, so where each counts only their coupling may set them apart.
   */
  private NewtonCorrection correction(Measured measured, int level) {
    double width =
        Math.max(CLUSTERS.get(level), goal == Goal.EIGENVALUES ? 0 : 10 * Matrix.EPSILON)
            * pencil.normA();
    // A rotation would pass the rounding errors of large eigenvalues on to the small ones' vectors.
    Symmetry symmetry =
        !pencil.hermitian()
            ? Symmetry.NONE
            : goal == Goal.EIGENVALUES ? Symmetry.REAL_VALUES : Symmetry.UNITARY;
    // What rounding V to doubles costs anyway, unless the small entries count too.
    double negligible =
        goal == Goal.EIGENVALUES ? 0 : Matrix.EPSILON / 2 * Math.sqrt(pencil.size());
    NewtonCorrection newton =
        NewtonCorrection.of(measured, symmetry, width, pencil.normA(), negligible);
    return level == 0
        ? newton
        : new NewtonCorrection(
            new Eigenbasis(measured.pairs().spectrum(), newton.basis().vectors()), newton.size());
  }

  private double error(Measured measured) {
    double error =
        switch (goal) {
          case BACKWARD_ERROR -> pencil.tolerances().relative(measured.roughBackwardError(seed));
          case RESIDUALS -> meanResidual(measured);
          case EIGENVALUES -> measured.worstError(pencil);
        };
    return Double.isNaN(error) ? Double.POSITIVE_INFINITY : error;
  }

  private double meanResidual(Measured measured) {
    return pencil
        .tolerances()
        .relative(measured.residual().frobeniusNorm() / Math.sqrt(pencil.size()));
  }

  private boolean isFinished(Measured measured, double error) {
    // Unpolished Hermitian vectors do where they are about as good as LAPACK's, which grow with n.
    double asLapack = Math.min(ENOUGH, pencil.size() * Matrix.EPSILON / 2);
    return goal != Goal.EIGENVALUES
        && (pencil.hermitian()
            ? TwoNorm.of(measured.residual(), seed) <= asLapack * pencil.normA()
            : error <= 10 * Matrix.EPSILON);
  }

  /**
   * Whether a step has left only rounding error in the residual. If it gained nothing, V's
   * condition is the limit: that magnifies the corrections too, so they never get small.
   */
  private boolean isAtFloor(NewtonCorrection newton, Measured after) {
    return newton.size() < RESOLVED && meanResidual(after) <= Allowances.REFINED_RESIDUAL;
  }

  /**
   * Takes the corrected basis over, and makes WᴴB V = I again. Nothing if the vectors are
   * dependent.
   */
  private Optional<Eigenpairs> withLeft(Eigenbasis basis, Eigenpairs before, boolean sameLeft) {
    Matrix v = basis.vectors();
    try (basis) {
      if (pencil.hermitian()) {
        return (goal == Goal.EIGENVALUES
                ? Congruence.orthonormal(run, pencil, basis)
                : Optional.of(v.retain()))
            .map(modes -> before.with(new Eigenbasis(basis.spectrum(), modes), modes.retain()));
      }
      boolean isSquare = pencil.b().isEmpty() && v.rows() == v.columns();
      return (sameLeft
              ? Optional.of(before.left().retain())
              : isSquare ? dual(v) : pencil.biorthogonal(before.left(), v))
          .map(w -> before.with(basis.retain(), w));
    }
  }

  /**
   * V⁻ᴴ. Dependent vectors have no inverse, but a rounding error away they have, and it shows them
   * up.
   */
  private Optional<Matrix> dual(Matrix v) {
    if (goal == Goal.BACKWARD_ERROR) {
      return adjointInverse(v);
    }
    try (Matrix dual = adjointInverse(v).orElse(null)) {
      if (dual != null && dual.frobeniusNorm() < LARGEST_INVERSE) {
        return Optional.of(dual.retain());
      }
    }
    try (Matrix nearby = Shattering.real(4 * Matrix.EPSILON).applied(v, 1, seed.child("nearby"))) {
      return adjointInverse(nearby);
    }
  }

  /** Pivoting on V's columns makes V V⁻¹ − I small, which the backward error needs. */
  private static Optional<Matrix> adjointInverse(Matrix v) {
    try (Matrix adjoint = v.adjoint()) {
      return Inverses.of(adjoint);
    }
  }
}
