package shatter.driver.digits;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Permutations;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.Window;
import shatter.driver.basis.Solved;
import shatter.driver.step.Run;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Gaps;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Radix;
import shatter.driver.wide.Wide;

/**
 * The step from V to V (I + F) U. F decouples the clusters, and U holds the eigenvectors of those
 * that are unresolved. Both are found in doubles.
 */
record Correction(Basis basis, Overlap overlap, Similarity x, Gershgorin discs, Assessment found) {
  /** A cluster's block has something to show if it is this many times its own error. */
  private static final double SIGNIFICANT = 1024;

  /** A step aims so many bits beyond what is needed, and V's own rounding is as far below that. */
  private static final int GUARD_BITS = 8;

  /** The next basis, which the caller frees. */
  Basis next(Run run, Seed seed) {
    try (Scope scope = new Scope()) {
      Decoupling parts = scope.own(Decoupling.of(x, discs.clusters()));
      Complex[] moves = parts.blocks().diagonal();
      BigComplex[] centres = new BigComplex[moves.length];
      Arrays.setAll(centres, j -> x.centres().get(j).plus(BigComplex.of(moves[j])));
      Matrix blocks = scope.own(withGaps(parts.blocks(), x.gaps(), discs.clusters()));
      List<int[]> open = unresolved(blocks.columnNorms());
      if (open.isEmpty()) {
        Matrix identity = scope.own(blocks.space().identity(moves.length));
        return stepped(identity, parts.mixing(), List.of(centres), seed);
      }
      Solved solved = scope.own(new ClusterSolver(basis.growth()).solve(run, seed, blocks, open));
      int[] order = open.stream().flatMapToInt(Arrays::stream).toArray();
      for (int k = 0; k < order.length; k++) {
        BigComplex first = x.centres().get(discs.clusters()[order[k]]);
        centres[order[k]] = first.plus(BigComplex.of(solved.values().get(k)));
      }
      Matrix u = scope.own(embedded(solved.vectors(), order));
      Matrix mixing = scope.own(parts.mixing().multiply(Product.PLAIN.withoutStrassen(), u, null));
      return stepped(u, mixing, List.of(centres), seed);
    }
  }

  /** Z + D, with each cluster's first centre taken for its zero. */
  private static Matrix withGaps(Matrix blocks, Gaps gaps, int[] clusters) {
    boolean complex =
        IntStream.range(0, clusters.length).anyMatch(j -> !gaps.between(j, clusters[j]).isReal());
    return blocks.map(
        (window, in) -> {
          Dense piece = complex ? in[0].copy().withImaginaryPlane() : in[0].copy();
          for (int j = 0; j < piece.columns(); j++) {
            int index = window.columns()[j];
            int i = Arrays.binarySearch(window.rows(), index);
            if (i >= 0) {
              piece.set(i, j, piece.get(i, j).plus(gaps.between(index, clusters[index])));
            }
          }
          return piece;
        });
  }

  /** A repeated eigenvalue that is not defective has no block to speak of, and is left alone. */
  private List<int[]> unresolved(double[] spreads) {
    return discs.members().stream()
        .filter(cluster -> cluster.length > 1 && largest(found.shortfalls(), cluster) > 0)
        .filter(cluster -> largest(spreads, cluster) > SIGNIFICANT * largest(x.slack(), cluster))
        .toList();
  }

  /** The identity, but for a block at these rows and columns. */
  private Matrix embedded(Matrix block, int[] order) {
    int n = x.centres().size();
    BitSet taken = new BitSet();
    Arrays.stream(order).forEach(taken::set);
    int[] places =
        Permutations.inverse(
            IntStream.concat(Arrays.stream(order), IntStream.range(0, n).filter(j -> !taken.get(j)))
                .toArray());
    try (Scope scope = new Scope()) {
      Space space = block.space();
      Matrix whole =
          order.length == n
              ? block
              : scope.own(space.blockDiagonal(block, scope.own(space.identity(n - order.length))));
      return whole.select(new Window(places, places));
    }
  }

  /** For the step U + F U. Its two terms are kept apart, since the second may be far smaller. */
  private Basis stepped(Matrix u, Matrix mixing, List<BigComplex> centres, Seed seed) {
    Radix radix = basis.right().radix();
    try (Matrix step = u.combine(1, mixing, 1);
        Matrix inverse = overlap.inverseAfter(step, seed.child("nearby"));
        Wide left = Overlap.turned(basis.left(), inverse, overlap.mass().size() + 1)) {
      double growth = Log2.of(inverse.frobeniusNorm() / overlap.inverse().frobeniusNorm());
      double aim = aim(growth);
      try (Wide large = radix.of(u, Log2.ROUNDING);
          Wide small = radix.of(mixing, aim - GUARD_BITS - growth - Log2.of(u.rows()));
          Wide both = large.plus(1, small, Log2.ZERO)) {
        Wide right = basis.right().times(both, aim - GUARD_BITS - left.size()).asExact();
        int places = (int) Math.ceil((aim + Log2.ROUNDING) / Log2.ofDigits(1));
        double[] conditions = new double[centres.size()];
        Arrays.setAll(
            conditions, j -> discs.isAlone(j) ? found.conditions()[j] : Double.POSITIVE_INFINITY);
        return new Basis(
            right,
            left.retain(),
            centres.stream().map(d -> d.rounded(places)).toList(),
            conditions,
            aim,
            growth);
      }
    }
  }

  /**
   * A step in doubles shrinks a column of C by ε at best, and by γ times the condition of U if it
   * has shattered. It need not shrink by more than its eigenpair falls short.
   */
  private double aim(double growth) {
    double[] sizes = new double[x.centres().size()];
    for (int j = 0; j < sizes.length; j++) {
      int first = discs.clusters()[j];
      sizes[first] = Math.max(sizes[first], x.lengths()[j] + x.slack()[j]);
    }
    double best =
        Math.max(
            Log2.ROUNDING,
            Math.min(0, Log2.of(ClusterSolver.LEAST_NOISE) + growth) - 2 * GUARD_BITS);
    return Arrays.stream(found.wanted())
        .mapToDouble(
            j ->
                Math.max(Log2.of(sizes[discs.clusters()[j]]), basis.resolution())
                    + Math.max(best, -found.shortfalls()[j] - GUARD_BITS))
        .reduce(basis.aim(), Math::min);
  }

  private static double largest(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(j -> values[j]).max().orElseThrow();
  }
}
