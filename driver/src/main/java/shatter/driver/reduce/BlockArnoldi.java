package shatter.driver.reduce;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Permutations;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.kernel.Eigensystem;
import shatter.blockmatrix.kernel.Kernels;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Allowances;

/**
 * The invariant subspace of an operator's eigenvalues of largest modulus, by block Arnoldi steps
 * with thick restarts, which keep the better half of the Ritz vectors. The vectors live on the
 * driver.
 *
 * <p>A random block sees as many copies of a repeated eigenvalue as it has columns. So the subspace
 * is complete once it is narrower than the block, and the next Ritz value has converged far enough
 * to be sure to lie beyond it. A block that is too narrow for that is doubled.
 *
 * @param size the length of the operator's vectors
 * @param goal the residual to aim for, over the operator's norm on the subspace
 */
public record BlockArnoldi(
    Run run, int size, UnaryOperator<Dense> operator, double goal, Seed seed) {
  /** Blocks in the Krylov space. The driver holds twice so many. */
  private static final int DEPTH = 6;

  /** Blocks that a restart drops, and so the products of a cycle. */
  private static final int RENEWED = 3;

  /** Beyond this the steps of both sides would cost as much as a cut. */
  private static final int MOST_CYCLES = 30;

  /** Narrower blocks converge more slowly, and take no less time a step: memory is the limit. */
  private static final int LEAST_WIDTH = 24;

  /** A block is never doubled beyond this many times its first width. */
  private static final int MOST_GROWTH = 8;

  /** Moduli that differ by less than this share are not told apart. */
  private static final double GAP = 1e-4;

  /** The goal that leaves only rounding error. */
  public static final double FULL_ACCURACY = 20 * Matrix.EPSILON;

  /** Below this, a residual that no longer falls is the operator's own rounding error. */
  private static final double STAGNANT = 1e-10;

  /**
   * So many entries of the vectors go to the executors in one job, and come back from each grid
   * column.
   */
  private static final int ENTRIES_A_JOB = 1 << 20;

  /** Says from the Ritz values, by descending modulus, how many of the first are wanted. */
  public interface Wanted {
    /** Nothing ends the iteration. */
    OptionalInt of(List<Complex> ritzValues);
  }

  /**
   * Ritz values by descending modulus, with orthonormal columns whose first j span the first j
   * vectors.
   */
  private record Ritz(List<Complex> values, Dense basis, Dense image) {}

  /** The columns of a block for so many wanted eigenvalues. */
  public static int width(int wanted) {
    return (int) Math.min(Integer.MAX_VALUE / DEPTH / 2, Math.max(LEAST_WIDTH, 2L * wanted + 4));
  }

  /** Whether the Krylov space of such a block is small beside the whole. */
  public static boolean suits(int size, int width) {
    return 2L * DEPTH * width <= size;
  }

  /**
   * An orthonormal basis of at least the wanted ones; nothing as soon as it is clear that this is
   * slow.
   */
  public Optional<Dense> dominant(int count, Wanted wanted) {
    int first = width(count);
    int width = first;
    Ritz ritz = start(seed.probes(size, first, false));
    double before = Double.POSITIVE_INFINITY;
    for (int cycle = 0; cycle < MOST_CYCLES; cycle++) {
      run.progress().stage("block Arnoldi on " + width + " vectors, cycle " + (cycle + 1));
      ritz = cycle(ritz, width, seed.child("noise").child(cycle)).orElse(null);
      OptionalInt least = ritz == null ? OptionalInt.empty() : wanted.of(ritz.values);
      if (ritz == null || least.isEmpty()) {
        return Optional.empty();
      }
      int kept = least.getAsInt();
      while (kept < ritz.values.size()
          && gap(ritz, kept) <= GAP * ritz.values.get(kept - 1).abs()) {
        kept++;
      }
      if (kept + 2 >= width) {
        if (width > MOST_GROWTH / 2 * first || !suits(size, 2 * width)) {
          return Optional.empty();
        }
        Dense more = seed.child(cycle).probes(size, width, false);
        ritz = start(beside(columns(ritz.basis, width), more));
        width *= 2;
        before = Double.POSITIVE_INFINITY;
        continue;
      }
      double residual = residual(ritz, kept) / columns(ritz.image, kept).frobeniusNorm();
      int next = kept + (ritz.basis.isComplex() || ritz.values.get(kept).isReal() ? 1 : 2);
      boolean converged = residual <= goal || (residual <= STAGNANT && residual > before / 1.7);
      if (converged && residual(ritz, next) <= gap(ritz, kept) / 10) {
        return Optional.of(columns(ritz.basis, kept));
      }
      // The first cycles still sort the eigenvalues out, so their rate says little.
      if (cycle >= 3
          && !converged
          && !(residual * Math.pow(residual / before, MOST_CYCLES - cycle)
              < Math.max(goal, STAGNANT / 1e3))) {
        return Optional.empty();
      }
      before = residual;
    }
    return Optional.empty();
  }

  private static double gap(Ritz ritz, int count) {
    return ritz.values.get(count - 1).abs() - ritz.values.get(count).abs();
  }

  /** ‖T Q − Q (QᴴT Q)‖ for the first columns Q. */
  private static double residual(Ritz ritz, int count) {
    Dense q = columns(ritz.basis, count);
    Dense image = columns(ritz.image, count);
    return image.minusProduct(q, q.adjointTimes(image)).frobeniusNorm();
  }

  /** A first block, which has no Ritz values yet. */
  private Ritz start(Dense vectors) {
    Dense block = vectors.panelBasis();
    return new Ritz(List.of(), block, applied(operator, block));
  }

  /**
   * Fills the space from the first block's images, and restarts. One more vector is kept where that
   * keeps a conjugate pair together.
   */
  private Optional<Ritz> cycle(Ritz start, int width, Seed own) {
    Dense basis = start.basis;
    Dense images = start.image;
    Dense last = columns(images, width);
    while (basis.columns() / width < DEPTH && Double.isFinite(last.frobeniusNorm())) {
      Dense block = beyond(basis, last, own.child(basis.columns()));
      basis = beside(basis, block);
      last = applied(operator, block);
      images = beside(images, last);
    }
    Dense projected = basis.adjointTimes(images);
    Eigensystem small =
        Double.isFinite(projected.frobeniusNorm())
            ? Kernels.current().eigenpairs(projected).orElse(null)
            : null;
    if (small == null) {
      return Optional.empty();
    }
    int[] order =
        Permutations.sorting(
            small.values().size(), Comparator.comparingDouble(j -> -small.values().get(j).abs()));
    List<Complex> values = Arrays.stream(order).mapToObj(small.values()::get).toList();
    int blocks = (DEPTH - RENEWED) * width;
    int kept = blocks + (!projected.isComplex() && values.get(blocks - 1).im() > 0 ? 1 : 0);
    Dense mixing = small.vectors().selectColumns(Arrays.copyOf(order, kept)).toDense().panelBasis();
    return Optional.of(new Ritz(values, basis.times(mixing), images.times(mixing)));
  }

  /**
   * Orthonormal columns that add a block's span to a basis, by two passes of Gram–Schmidt. A
   * rounding error's worth of noise finds new directions even where the Krylov space has ended.
   */
  private Dense beyond(Dense basis, Dense block, Seed own) {
    Dense noise = own.probes(size, block.columns(), false);
    double norm = block.frobeniusNorm();
    double weight = Math.max(Double.MIN_NORMAL, Matrix.EPSILON * norm / noise.frobeniusNorm());
    Dense columns = block.combine(1, noise, weight).toDense();
    for (int pass = 0; pass < 2; pass++) {
      columns = columns.minusProduct(basis, basis.adjointTimes(columns)).toDense().panelBasis();
    }
    return columns;
  }

  /** How many vectors of this length one job multiplies. */
  public static int columnsAJob(int size) {
    return Math.max(Allowances.PROBES, ENTRIES_A_JOB / size);
  }

  /** An operator on a block, in as many jobs as keep what reaches the driver small. */
  public static Dense applied(UnaryOperator<Dense> operator, Dense block) {
    int step = columnsAJob(block.rows());
    return IntStream.iterate(0, from -> from < block.columns(), from -> from + step)
        .mapToObj(
            from ->
                operator.apply(
                    block
                        .slice(0, block.rows(), from, Math.min(block.columns(), from + step))
                        .toDense()))
        .reduce(BlockArnoldi::beside)
        .orElseThrow();
  }

  private static Dense beside(Dense left, Dense right) {
    return Space.LOCAL.beside(left, right).toDense();
  }

  private static Dense columns(Dense block, int count) {
    return block.slice(0, block.rows(), 0, count).toDense();
  }
}
