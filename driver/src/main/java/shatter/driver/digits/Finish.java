package shatter.driver.digits;

import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.CholeskyQr;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.basis.Estimate;
import shatter.driver.basis.History;
import shatter.driver.eigen.Accuracy;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.Findings;
import shatter.driver.step.Run;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Expansion;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Wide;

/**
 * Turns the last round's basis into the answer, and measures what the assessment only bounds.
 *
 * @param given without any noise
 */
record Finish(
    Run run,
    Question question,
    WidePencil given,
    Basis basis,
    Overlap overlap,
    Similarity x,
    Gershgorin discs,
    Assessment found,
    Seed seed) {
  /** The vectors are written to so many bits beyond the goal. */
  private static final int GUARD_BITS = 16;

  /** The caller frees it. */
  Answer answer(Tally tally) {
    int[] kept = found.kept();
    List<Estimate> estimates = found.membership().keptOf(found.eigenvalues().estimates());
    if (question.aim().diagonalizes()) {
      return diagonalization(tally, estimates);
    }
    Frame frame = question.frame();
    double tolerance = question.precision().logDelta() - GUARD_BITS;
    if (question.aim() != Aim.PAIRS) {
      // A matrix that is shifted by an eigenvalue's error has that eigenvalue.
      double residual =
          estimates.stream()
              .mapToDouble(it -> Math.min(0, frame.moved(it.error(), it.value())))
              .reduce(Log2.ZERO, Math::max);
      return answer(tally, estimates, ofPairs(residual), List.of(), List.of());
    }
    boolean wantsLeft = question.options().leftVectors();
    if (kept.length == 0) {
      Supplier<List<Matrix>> none = () -> List.of(basis.right().space().empty(frame.size()));
      return answer(
          tally, estimates, ofPairs(Log2.ZERO), none.get(), wantsLeft ? none.get() : List.of());
    }
    double residual =
        Arrays.stream(kept).mapToDouble(j -> found.residuals()[j]).max().orElseThrow();
    try (Wide columns = basis.right().mapped(limb -> limb.selectColumns(kept));
        Matrix u = orthogonalizer(columns, kept).orElse(null);
        Wide modes = u == null ? columns.retain() : times(columns, u);
        Wide right = right(modes, tolerance);
        LeftVectors.Found left =
            wantsLeft ? left(estimates, Optional.ofNullable(u), tolerance) : null) {
      double worst = left == null ? residual : Math.max(residual, left.residual());
      return answer(
          tally,
          estimates,
          ofPairs(Log2.sum(Math.min(0, worst), tolerance + GUARD_BITS / 2.0)),
          right.words(),
          left == null ? List.of() : left.vectors().words());
    }
  }

  /** Those of a definite pair have vᴴB v = 1. */
  private Wide right(Wide columns, double tolerance) {
    Frame frame = question.frame();
    if (!frame.is(Frame.Trait.DEFINITE) || found.wanted().length > 0) {
      return unit(columns, frame.columns(), tolerance);
    }
    int[] rows = Frame.shifted(Frame.negated(frame.rows()), frame.exponentB());
    try (Wide image = given.k().times(columns, basis.inputTolerance() + Log2.ROUNDING);
        Normalized unit =
            Normalized.of(
                columns,
                frame.columns(),
                Optional.of(new Normalized.Image(image, rows)),
                tolerance)) {
      return inOwnField(unit.vectors());
    }
  }

  /**
   * The U for which a Hermitian pair's modes V U are orthogonal under B within each repeated
   * eigenvalue, as well as doubles can make them. Nothing if there is no need, or B is indefinite.
   */
  private Optional<Matrix> orthogonalizer(Wide columns, int[] kept) {
    Frame frame = question.frame();
    if (!frame.isPencil()
        || !frame.is(Frame.Trait.HERMITIAN)
        || Arrays.stream(kept).allMatch(discs::isAlone)) {
      return Optional.empty();
    }
    try (Wide image = given.k().times(columns, basis.resolution());
        Wide gram = columns.adjointTimes(image, basis.resolution());
        Matrix rounded = gram.rounded();
        Matrix blocks =
            Decoupling.within(
                rounded, Arrays.stream(kept).map(j -> discs.clusters()[j]).toArray());
        Matrix even = blocks.hermitianPart()) {
      return new CholeskyQr(run.taskLimit(even)).inverseFactor(even);
    }
  }

  /** Dual to the right vectors, so for V U they are W U⁻ᴴ. */
  private LeftVectors.Found left(List<Estimate> estimates, Optional<Matrix> u, double tolerance) {
    int[] kept = found.kept();
    int[] rows = question.frame().rows();
    double shortest =
        Arrays.stream(kept)
            .mapToDouble(j -> found.conditions()[j] - found.lengths()[j])
            .min()
            .orElseThrow();
    double fine = tolerance + shortest - Expansion.largest(rows) - GUARD_BITS;
    try (Scope scope = new Scope()) {
      Wide start = scope.own(overlap.mended(basis.left()));
      Wide dual = scope.own(LeftVectors.dual(start, overlap.mass(), fine - start.size()));
      LeftVectors.Found left =
          scope.own(
              new LeftVectors(question.frame(), basis, x, discs, kept)
                  .of(given, dual, estimates, fine, question.precision().logDelta()));
      Wide vectors = left.vectors();
      if (u.isPresent()) {
        Matrix inverse = scope.own(u.get().inverse().inverse());
        vectors = scope.own(times(vectors, scope.own(inverse.adjoint())));
      }
      return new LeftVectors.Found(unit(vectors, rows, tolerance), left.residual());
    }
  }

  private static Wide times(Wide vectors, Matrix factor) {
    try (Wide exact = vectors.radix().of(factor, Log2.ZERO)) {
      return vectors.times(exact, Log2.ZERO);
    }
  }

  private Wide unit(Wide vectors, int[] rows, double tolerance) {
    try (Normalized unit = Normalized.of(vectors, rows, Optional.empty(), tolerance)) {
      return inOwnField(unit.vectors());
    }
  }

  /** Real, if the eigenvalues are sure to be: their vectors then are, but for their errors. */
  private Wide inOwnField(Wide vectors) {
    return found.membership().keptOf(found.eigenvalues().estimates()).stream()
            .allMatch(Estimate::surelyReal)
        ? vectors.mapped(Matrix::realPart)
        : vectors.retain();
  }

  /**
   * Measures ‖(A V − V D) V⁻¹‖ for V and D as they are written. Nothing was scaled but A's norm.
   */
  private Answer diagonalization(Tally tally, List<Estimate> own) {
    Frame frame = question.frame();
    int[] order = found.kept();
    double condition = Log2.of(found.worstCondition() * frame.size());
    double goal = question.precision().logDelta() - GUARD_BITS;
    double tolerance = goal - condition;
    List<BigComplex> values = values().stream().map(z -> z.scalb(-frame.exponentA())).toList();
    try (Scope scope = new Scope()) {
      UnaryOperator<Wide> sorted = all -> scope.own(all.mapped(limb -> limb.selectColumns(order)));
      Normalized unit =
          scope.own(
              Normalized.of(
                  sorted.apply(basis.right()), frame.columns(), Optional.empty(), tolerance));
      Wide v = scope.own(inOwnField(unit.vectors()));
      List<BigComplex> stretch =
          unit.factors().stream()
              .map(it -> it.conjugate().reciprocal(MathContext.DECIMAL64))
              .toList();
      Wide start =
          scope.own(
              sorted
                  .apply(scope.own(overlap.mended(basis.left())))
                  .timesDiagonal(stretch, Log2.ROUNDING));
      boolean wantsLeft = question.options().leftVectors();
      Wide w =
          scope.own(
              LeftVectors.dual(start.asExact(), v, (wantsLeft ? goal : -GUARD_BITS) - condition));
      Wide residual = scope.own(given.residual(v, v, values, tolerance - GUARD_BITS));
      Wide error = scope.own(residual.timesAdjoint(w, goal - GUARD_BITS));
      double longest = Arrays.stream(residual.columnSizes(frame.rows())).max().orElseThrow();
      Accuracy accuracy =
          new Accuracy(
              frame.unit(),
              radius(),
              relative(Log2.sum(norm(error) + Log2.of(TwoNorm.MARGIN), error.error())),
              relative(Log2.sum(longest, residual.error())),
              Log2.size(norm(v) + norm(w)));
      List<Estimate> estimates =
          tally.noise() == 0 ? own : unshattered(own, Basis.of(v, w, values, basis.aim()));
      Wide left = wantsLeft ? scope.own(unit(w, frame.rows(), goal)) : null;
      return answer(tally, estimates, accuracy, v.words(), left == null ? List.of() : left.words());
    }
  }

  /** A shattered matrix's eigenvalues, with their distances from the input's own. */
  private List<Estimate> unshattered(List<Estimate> own, Basis written) {
    Frame frame = question.frame();
    try (Overlap again = Overlap.of(given, written, seed);
        Similarity plain = Similarity.of(frame, given, written, again)) {
      double[] errors = Gershgorin.of(plain).errors();
      List<Estimate> estimates = new ArrayList<>();
      for (int j = 0; j < errors.length; j++) {
        BigComplex value = written.centres().get(j);
        double error =
            frame.ofInput(value, errors[j] + value.distance(plain.centres().get(j))).radius();
        estimates.add(new Estimate(own.get(j).value(), own.get(j).condition(), error, false));
      }
      return estimates;
    }
  }

  /** log₂ of the 2-norm. */
  private double norm(Wide matrix) {
    int exponent = (int) Math.max(Double.MIN_EXPONENT, matrix.size());
    try (Matrix rounded = matrix.rounded(-exponent)) {
      return Log2.of(TwoNorm.of(rounded, seed)) + exponent;
    }
  }

  private double relative(double size) {
    return Log2.size(question.frame().residual(size, BigComplex.ONE, Complex.ZERO));
  }

  private Accuracy ofPairs(double residual) {
    return new Accuracy(
        question.frame().unit(), radius(), Double.NaN, Log2.size(residual), Double.NaN);
  }

  private double radius() {
    Eigenvalues all = found.eigenvalues();
    return Estimate.spectralRadius(
        Arrays.stream(all.finite()).mapToObj(all.estimates()::get).toList());
  }

  private List<BigComplex> values() {
    return found.membership().kept().stream().map(found.eigenvalues().values()::get).toList();
  }

  private Answer answer(
      Tally tally,
      List<Estimate> estimates,
      Accuracy accuracy,
      List<Matrix> right,
      List<Matrix> left) {
    Frame frame = question.frame();
    Eigenvalues all = found.eigenvalues();
    History.Entry attempt =
        new History.Entry(
            DigitSolver.SECTION,
            "rounds to " + question.precision().digits() + " digits",
            "every eigenvalue lies in a Gershgorin disc",
            "",
            true);
    History history =
        new History(
            tally.noise(),
            frame.is(Frame.Trait.SCALED) && !frame.isPencil(),
            frame.is(Frame.Trait.HERMITIAN),
            List.of(attempt),
            List.of());
    Findings findings =
        new Findings(
            estimates, found.membership().undecidedOf(all.estimates()), 0, accuracy, history);
    return new Answer(
        findings,
        values(),
        right,
        left,
        frame.size() - all.finite().length,
        found.wanted().length,
        tally);
  }
}
