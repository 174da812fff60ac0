package shatter.driver.split;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.driver.region.Curve;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Allowances;
import shatter.driver.tolerance.Tolerances;

/**
 * SPLIT (the paper's section 5): tries curves until the trace of the sign shows a fifth of the
 * eigenvalues on each side, and the subspaces measure well. A poor curve's count narrows the
 * search, and its sign is kept: where repeated eigenvalues allow no fair split, the best one seen
 * is used.
 */
public final class Splitter {
  /** The paper's least share for each side. */
  public static final double FAIR_SHARE = 0.2;

  private static final int MOST_CURVES = 12;

  /**
   * Splitting off a share s makes every later sign 3s cheaper, and gives a new density. So once the
   * unfair cuts times their best share reach this, the search has cost what that cut would save.
   */
  private static final double PATIENCE = 0.25;

  /** The detour's number among the curves. */
  private static final int DETOUR = MOST_CURVES + 1;

  /** Eigenvalues that differ by less, in units of ‖A‖₂, differ by rounding error. */
  private static final double RESOLUTION = 8 * Matrix.EPSILON;

  private final Run run;
  private final Tolerances tolerances;
  private final Matrix matrix;
  private final Seed seed;
  private final Sides sides;
  private final double start;
  private final Scope cuts = new Scope();
  private int steps;
  private int draw;
  private int unfairCuts;
  private boolean detourIsOpen;

  /** The most even of the cuts that were not fair. */
  private @Nullable Cut spare;

  /** Whose subspaces are wanted. A Schur form needs only one. */
  public enum Sides {
    POSITIVE,
    BOTH
  }

  /** A splitter for one matrix of at least two rows. It leaves its signs in the run's journal. */
  public Splitter(Run run, Tolerances tolerances, Matrix matrix, Seed seed, Sides sides) {
    this.run = run;
    this.tolerances = tolerances;
    this.matrix = matrix;
    this.seed = seed;
    this.sides = sides;
    start = run.seconds();
    detourIsOpen = tolerances.refineSubspaces() && !tolerances.hermitian();
  }

  /**
   * The split, which the caller frees; nothing if every curve fails.
   *
   * @param gamma the noise that the block has just had. With any, more noise is a cheaper way past
   *     a failed curve than more curves
   */
  public Optional<Split> split(double gamma) {
    DensityEstimator.Estimate estimate =
        DensityEstimator.confirmed(
            matrix, 8 * RESOLUTION * tolerances.norm(), seed.child("density"));
    draw = estimate.draw();
    try (cuts) {
      return search(estimate.density(), tolerances.refineSubspaces() && gamma == 0 ? 5 : 3)
          .or(() -> Optional.ofNullable(spare).flatMap(this::deflate))
          .map(split -> split.after(gamma));
    }
  }

  private Optional<Split> search(Density density, int maxFailedCurves) {
    CurveSearch search =
        new CurveSearch(
            density,
            matrix.rows(),
            matrix.isComplex(),
            tolerances.hermitian(),
            RESOLUTION * tolerances.norm(),
            seed.child("curves").scalars());
    int failuresLeft = maxFailedCurves;
    for (int tried = 0; tried < MOST_CURVES && failuresLeft > 0; tried++) {
      Optional<Curve> curve = search.next();
      Optional<Split> split = curve.flatMap(next -> detour(next, density));
      if (curve.isEmpty() || split.isPresent()) {
        return split;
      }
      Optional<Cut> cut = cut(curve.get(), tried);
      if (cut.isPresent() && cut.get().smallerShare() < FAIR_SHARE) {
        cut = bestIfNoneIsPromised(cut.get(), search);
        if (cut.isEmpty()) {
          continue;
        }
      }
      split = cut.flatMap(this::deflate);
      if (split.isPresent()) {
        return split;
      }
      search.failed();
      failuresLeft--;
    }
    return Optional.empty();
  }

  /**
   * Where subspaces are refined, one cluster that a curve would cut is split off, however unevenly.
   */
  private Optional<Split> detour(Curve curve, Density density) {
    if (!detourIsOpen) {
      return Optional.empty();
    }
    Optional<Curve> circle =
        Detour.of(curve, density, matrix.isComplex(), seed.child("detour").scalars());
    detourIsOpen = circle.isEmpty();
    return circle
        .flatMap(around -> cut(around, DETOUR))
        .filter(cut -> cut.smallerShare() > 0)
        .flatMap(this::deflate);
  }

  private Optional<Cut> cut(Curve curve, int number) {
    Cut.Trial trial =
        Cut.toSplit(curve, matrix, run, tolerances, seed.child(number), signKey(number));
    steps += trial.steps();
    return trial
        .cut()
        .map(cuts::own)
        .filter(cut -> !isMirrored(cut) || cut.count(1) == cut.count(-1));
  }

  /** Learns from an unfair cut, and keeps the most even one that leaves no side empty. */
  private Optional<Cut> bestIfNoneIsPromised(Cut unfair, CurveSearch search) {
    search.counted((double) unfair.count(-1) / matrix.rows());
    boolean better = unfair.smallerShare() > (spare == null ? 0 : spare.smallerShare());
    Optional.ofNullable(better ? spare : unfair).map(cuts::release).ifPresent(Cut::close);
    Cut best = better ? unfair : spare;
    unfairCuts++;
    boolean hope =
        best == null
            || (unfairCuts * best.smallerShare() < PATIENCE
                && search.promise() > Math.max(FAIR_SHARE / 2, 1.5 * best.smallerShare()));
    spare = hope ? best : null;
    return Optional.ofNullable(hope ? null : best);
  }

  private Optional<Split> deflate(Cut cut) {
    int size = matrix.rows();
    Deflater deflater =
        new Deflater(
            run,
            tolerances.hermitian(),
            tolerances.subspaceGoal(size) * tolerances.norm(),
            seed.child("deflate").child(steps));
    List<Subspace> found = new ArrayList<>();
    try (cut;
        Scope scope = new Scope()) {
      List<Integer> wanted = sides == Sides.BOTH && !isMirrored(cut) ? List.of(1, -1) : List.of(1);
      List<Matrix> sketches = deflater.sketches(cut, wanted);
      sketches.forEach(scope::own);
      for (int i = 0; i < wanted.size(); i++) {
        Subspace subspace =
            scope.own(
                deflater.restrict(matrix, cut, wanted.get(i), scope.release(sketches.get(i))));
        if (!(subspace.residual() <= Allowances.invariantResidual(size) * tolerances.norm())) {
          return Optional.empty();
        }
        found.add(subspace);
      }
      SplitRecord record = SplitRecord.of(run, matrix, cut.curve(), cut.positive(), steps, start);
      return Optional.of(new Split(record, found.stream().map(scope::release).toList(), 0));
    }
  }

  private boolean isMirrored(Cut cut) {
    return !matrix.isComplex() && cut.sign().isComplex();
  }

  /** A saved sign belongs to the curves of one draw. */
  private String signKey(int number) {
    return (draw == 0 ? "" : "draw" + draw + "/") + "sign" + number;
  }
}
