package shatter.jobs.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.reduce.BlockArnoldi;
import shatter.driver.reduce.FewEigenvalues;
import shatter.driver.region.Ranking;
import shatter.driver.region.Selection;
import shatter.driver.split.Deflater;

/**
 * The cost of a solve that goes well: every split is even and found at the first try, and the
 * matrix needs no shattering. docs/scaling.md says how to check it against a real run.
 */
public final class CostModel {

  /** Newton steps on a whole block, before the low-rank finish takes over. */
  private static final int NEWTON_STEPS = 7;

  /** Newton steps of the finish, which works on a sixth of the block. */
  private static final int FINISH_STEPS = 10;

  private static final int FINISH_DIVISOR = 6;

  /** What the ten smallest eigenvalues of a Gaussian matrix take, on both sides together. */
  private static final int ARNOLDI_STEPS = 40;

  private static final int SKETCH_PASSES = 4;

  /** Stages that only multiply by a few vectors or add up norms: a split's, and the check's. */
  private static final int SPLIT_PASSES = 50;

  private static final int CHECK_PASSES = 70;

  /** LAPACK's eigensolver takes the time of so many multiplications, complex and real. */
  private static final int COMPLEX_LEAF = 21;

  private static final int REAL_LEAF = 34;

  private final OperationCosts costs;
  private final int taskLimit;

  /** So many subproblems that run side by side, and what each costs. */
  public record Level(int count, Cost each) {}

  /** For these tiles and this leaf size. */
  public CostModel(Tiling tiling, int leafSize, boolean complex) {
    costs = new OperationCosts(tiling, complex);
    taskLimit = Math.max(leafSize, tiling.blockSize());
  }

  /** The levels of the tree from the root to the leaves, then the polish and the check. */
  public List<Level> levels(int n) {
    List<Level> levels = new ArrayList<>();
    int size = n;
    int count = 1;
    while (size > taskLimit) {
      levels.add(new Level(count, split(size)));
      size = (size + 1) / 2;
      count *= 2;
    }
    levels.add(new Level(count, costs.inOneTask(size, costs.complex() ? COMPLEX_LEAF : REAL_LEAF)));
    levels.add(new Level(1, polishAndCheck(n)));
    return levels;
  }

  /** All levels together. */
  public Cost total(int n) {
    return total(levels(n));
  }

  static Cost total(List<Level> levels) {
    return levels.stream()
        .map(level -> level.each.times(level.count))
        .reduce(Cost.NONE, Cost::plus);
  }

  /** The levels for a selection of one matrix. */
  List<Level> ofMatrix(int n, Selection selection) {
    if (selection.equals(Selection.ALL) || n <= taskLimit) {
      return levels(n);
    }
    if (FewEigenvalues.suits(selection, n)) {
      Ranking ranking = selection.ranking().orElseThrow();
      return List.of(
          new Level(
              1, iteration(n, ranking).plus(ranking.isLargest() ? Cost.NONE : costs.blockLu(n))));
    }
    int kept =
        Math.min(n, Math.max((n + 9) / 10, selection.ranking().map(Ranking::count).orElse(0)));
    Cost cut = newton(n, NEWTON_STEPS).plus(lowRankFinish(n)).plus(side(n, kept).times(2));
    return Stream.concat(Stream.of(new Level(1, cut)), levels(kept).stream()).toList();
  }

  /** The same for a pencil, whose rankings are all solved whole but the nearest to a point. */
  List<Level> ofPencil(int n, Selection selection) {
    Optional<Ranking> nearest =
        selection
            .ranking()
            .filter(it -> it.target().isPresent() && FewEigenvalues.suits(selection, n));
    if (nearest.isPresent() && n > taskLimit) {
      return List.of(new Level(1, iteration(n, nearest.get()).plus(costs.blockLu(n)).times(2)));
    }
    Cost reduction =
        selection.bounds().isEmpty()
            ? pencil(n)
            : costs.inverse(n).times(2).plus(costs.blockLu(n)).plus(costs.multiply(n, n, n));
    return Stream.concat(
            ofMatrix(n, new Selection(selection.bounds(), null)).stream(),
            Stream.of(new Level(1, reduction)))
        .toList();
  }

  /** Block Arnoldi steps on both sides with one matrix, and the check. They shuffle nothing. */
  private Cost iteration(int n, Ranking ranking) {
    int width = BlockArnoldi.width(ranking.count());
    double jobs =
        Math.ceil((double) width / BlockArnoldi.columnsAJob(n))
            * (ranking.isLargest() ? 1 : costs.jobsOfASolve(n));
    return Cost.ofArithmetic(ARNOLDI_STEPS * costs.flops(n, n, width))
        .plus(costs.passes(n, n, ARNOLDI_STEPS * jobs + CHECK_PASSES));
  }

  /**
   * What a pencil with a regular B adds: the inverse of A − σB, the factors of B, two products to
   * reduce it and come back, and one polishing step of nine products and an inversion.
   */
  private Cost pencil(int n) {
    return costs
        .inverse(n)
        .times(2)
        .plus(costs.blockLu(n))
        .plus(costs.multiply(n, n, n).times(11))
        .plus(costs.move(n, n).times(5))
        .plus(costs.passes(n, n, 2 * CHECK_PASSES));
  }

  private Cost split(int n) {
    return newton(n, NEWTON_STEPS)
        .plus(lowRankFinish(n))
        .plus(costs.multiply(n, n, (n + 1) / 2))
        .plus(side(n, (n + 1) / 2).times(2))
        .plus(costs.move(n, n))
        .plus(costs.passes(n, n, SPLIT_PASSES));
  }

  private Cost newton(int n, int steps) {
    return costs.inverse(n).plus(costs.passes(n, n, 1)).times(steps);
  }

  private Cost lowRankFinish(int n) {
    int k = Math.max(1, n / FINISH_DIVISOR);
    return costs
        .multiply(n, n, k)
        .times(4)
        .plus(orthonormalize(n, k, SKETCH_PASSES))
        .plus(costs.multiply(k, n, k))
        .plus(k <= taskLimit ? costs.inOneTask(k, FINISH_STEPS) : newton(k, FINISH_STEPS))
        .plus(costs.multiply(k, k, n))
        .plus(costs.multiply(n, k, n));
  }

  /** A basis of k columns from the sketch that both sides share, the block on it, and the lift. */
  private Cost side(int n, int k) {
    return basis(n, k)
        .plus(costs.multiply(n, n, k))
        .plus(costs.multiply(k, n, k))
        .plus(costs.multiply(n, k, k));
  }

  /** Two passes of the projector. In a large basis the second takes only the last columns. */
  private Cost basis(int n, int k) {
    int again = Deflater.projectedTwice(k);
    Cost passes =
        costs.multiply(n, n, again).plus(choleskyPass(n, k)).plus(orthonormalize(n, again, 1));
    return again == k
        ? passes
        : passes
            .plus(costs.multiply(k - again, n, again))
            .plus(costs.multiply(n, k - again, again))
            .plus(costs.move(n, k - again).plus(costs.move(n, again)).plus(costs.move(n, k)));
  }

  /** Passes of Cholesky QR. The last finds its columns nearly orthonormal, and factors nothing. */
  private Cost orthonormalize(int n, int k, int passes) {
    return choleskyPass(n, k).times(passes - 1).plus(triangles(n, k)).plus(costs.passes(k, k, 2));
  }

  private Cost choleskyPass(int n, int k) {
    return triangles(n, k).plus(cholesky(k));
  }

  private Cost triangles(int n, int k) {
    return costs.triangular(k, n, k).plus(costs.triangular(n, k, k));
  }

  private Cost cholesky(int n) {
    if (n <= taskLimit) {
      return costs.inOneTask(n, 1.0 / 3);
    }
    int half = (n + 1) / 2;
    return cholesky(half)
        .times(2)
        .plus(costs.multiply(half, half, half).plus(costs.move(half, half)).times(4));
  }

  private Cost polishAndCheck(int n) {
    return costs
        .inverse(n)
        .plus(costs.multiply(n, n, n).times(4))
        .plus(costs.move(n, n))
        .plus(costs.passes(n, n, CHECK_PASSES));
  }
}
