package shatter.driver.eigen;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.basis.Eigenpairs;
import shatter.driver.basis.Estimate;
import shatter.driver.basis.History;
import shatter.driver.basis.Pencil;
import shatter.driver.divide.Block;
import shatter.driver.reduce.FiniteSubspace;
import shatter.driver.reduce.Restriction;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Tolerances;

/**
 * Brings each eigenvalue to the accuracy that the entries allow, however small it is beside the
 * norm. Newton steps against the pencil itself do that, and remove what a shift's or B's condition
 * has cost. Eigenvalues whose gaps are below their errors are out of Newton's reach. Their span is
 * accurate though, and within it they are the large ones, so a Rayleigh–Ritz step finds them. A
 * pencil's largest eigenvalues need that too, as the smallest of its shifted and inverted matrix.
 */
record SmallEigenvalues(Run run, Pencil pencil, Seed seed) {
  /** An error below this share of its eigenvalue is not worth a step. */
  private static final double ACCURATE = 1e-13;

  /** Nor is one within this many times its rounding term. */
  static final double NEAR_ROUNDING = 1e3;

  /** Eigenvalues this far below the largest have lost six digits, and are solved again alone. */
  private static final double SMALL = 1e-6;

  private static final int MOST_LEVELS = 8;

  /**
   * Takes the eigenpairs over. The caller frees the result.
   *
   * @param roughVectors whether those need a Newton step, however accurate the eigenvalues are
   */
  Bounded polished(Measured start, boolean roughVectors) {
    if (!start.pairs().repeated().isEmpty()) {
      return Bounded.of(pencil, start);
    }
    try (Scope scope = new Scope()) {
      boolean rough = roughVectors || pencil.b().isPresent();
      Bounded best = scope.own(rough ? byNewton(start) : Bounded.of(pencil, start));
      if (!rough && improvable(best).findAny().isPresent()) {
        best = scope.own(byNewton(scope.release(best).measured()));
      }
      double top =
          Math.max(
              pencil.b().isEmpty() ? pencil.normA() : 0,
              Estimate.spectralRadius(best.bounds().firstOrder()));
      for (int level = 0; level < MOST_LEVELS; level++) {
        List<Estimate> all = best.bounds().firstOrder();
        double limit = SMALL * top;
        double largest =
            improvable(best)
                .mapToDouble(j -> all.get(j).value().abs() + all.get(j).reach())
                .filter(size -> size < limit)
                .max()
                .orElse(0);
        Bounded next = solvedAlone(best, size -> size < 10 * largest, "small", level).orElse(null);
        if (next == null) {
          break;
        }
        best.close();
        best = scope.own(next);
        top = 10 * largest;
      }
      Optional<Bounded> better = withLargest(best);
      return better.isPresent() ? better.get() : scope.release(best);
    }
  }

  /** Nothing unless a pencil's largest eigenvalues gain by being solved alone. */
  private Optional<Bounded> withLargest(Bounded pairs) {
    double least =
        improvable(pairs)
            .mapToDouble(j -> pairs.bounds().firstOrder().get(j).value().abs())
            .filter(size -> pencil.b().isPresent() && SMALL * size > pencil.unit())
            .min()
            .orElse(Double.POSITIVE_INFINITY);
    return solvedAlone(pairs, size -> size > least / 10, "large", 0);
  }

  /**
   * All eigenpairs, after those of a chosen modulus were solved again in their own span. Nothing if
   * that gains nothing. The caller frees them.
   */
  private Optional<Bounded> solvedAlone(
      Bounded pairs, DoublePredicate chosen, String name, int level) {
    List<Estimate> all = pairs.bounds().firstOrder();
    int[] some =
        IntStream.range(0, all.size()).filter(j -> chosen.test(all.get(j).value().abs())).toArray();
    if (some.length < 2) {
      return Optional.empty();
    }
    try (Scope scope = new Scope()) {
      Eigenpairs solved = byRayleighRitz(pairs.measured().pairs(), some, name, level);
      Bounded next = scope.own(byNewton(Measured.of(pencil, solved)));
      return logError(next) < logError(pairs) ? Optional.of(scope.release(next)) : Optional.empty();
    }
  }

  private static IntStream improvable(Bounded pairs) {
    ErrorBounds bounds = pairs.bounds();
    return IntStream.range(0, bounds.firstOrder().size())
        .filter(j -> bounds.isImprovable(j, ACCURATE, NEAR_ROUNDING));
  }

  private static double logError(Bounded pairs) {
    return pairs.bounds().firstOrder().stream()
        .mapToDouble(one -> Math.log(one.error() + Double.MIN_NORMAL))
        .sum();
  }

  private Bounded byNewton(Measured start) {
    run.progress().stage("polish each eigenvalue");
    return Bounded.of(
        pencil,
        new Polisher(run, pencil, seed, Polisher.Goal.EIGENVALUES)
            .polish(start, Polisher.Left.EXACT)
            .measured());
  }

  /** With WᴴB V = I on some of them, the matrix WᴴA V has their eigenvalues. */
  private Eigenpairs byRayleighRitz(Eigenpairs pairs, int[] some, String name, int level) {
    try (Scope scope = new Scope()) {
      Eigenpairs part = scope.own(pairs.part(some));
      Matrix v = part.right().vectors();
      Matrix form = scope.own(FiniteSubspace.projected(part.left(), pencil.a(), v));
      Matrix matrix = pencil.hermitian() ? scope.own(form.hermitianPart()) : form;
      Tolerances own = new Tolerances(TwoNorm.of(matrix, seed), pencil.hermitian(), false);
      Block block =
          new Block(run.section(name + level), own, matrix, seed.child(name).child(level), 0);
      Bisector bisector = new Bisector(Attempt.Care.NONE, Polisher.Goal.RESIDUALS, true);
      Eigenpairs inner =
          scope.own(bisector.solve(block, Optional.empty()).orElseThrow().measured()).pairs();
      Restriction span =
          new Restriction(v, Pencil.standard(matrix, own), part.left(), 0, History.NONE);
      Eigenpairs lifted = scope.own(span.undo(inner));
      int[] others =
          IntStream.range(0, pairs.spectrum().size())
              .filter(j -> Arrays.binarySearch(some, j) < 0)
              .toArray();
      Eigenpairs all =
          others.length == 0 ? lifted : scope.own(scope.own(pairs.part(others)).beside(lifted));
      // The small matrix's splits are no splits of the input.
      return pairs.with(all.right().retain(), all.left().retain());
    }
  }
}
