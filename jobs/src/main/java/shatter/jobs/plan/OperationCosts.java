package shatter.jobs.plan;

import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.Layout;
import shatter.blockmatrix.distributed.Tiling;
import shatter.blockmatrix.distributed.Tournament;
import shatter.blockmatrix.factor.BlockLu;

/**
 * The cost of each distributed operation, counted from its schedule. On a grid of r×c partitions a
 * tile goes to the c − 1 others of its grid row, or the r − 1 others of its grid column.
 */
public record OperationCosts(Tiling tiling, boolean complex) {
  /** A product of an m×k and a k×n matrix, in the rounds that bound a task's panels. */
  public Cost multiply(int m, int k, int n) {
    Layout layout = tiling.layout(m, n);
    int r = layout.rows().owners();
    int c = layout.columns().owners();
    double rounds = tiling.rounds(m, k, n);
    double shuffled = bytes(m, k) * (c - 1) + bytes(k, n) * (r - 1);
    return passes(m, n, 2 * rounds)
        .plus(Cost.ofArithmetic(flops(m, k, n)))
        .plus(Cost.ofShuffle(shuffled));
  }

  /** A product with a triangular factor or result: half the arithmetic, on the same schedule. */
  Cost triangular(int m, int k, int n) {
    return multiply(m, k, n).plus(Cost.ofArithmetic(-flops(m, k, n) / 2));
  }

  /** Gauss–Jordan elimination, one panel a step. */
  public Cost inverse(int n) {
    Layout layout = tiling.layout(n, n);
    int r = layout.rows().owners();
    int c = layout.columns().owners();
    int steps = layout.panels();
    int b = layout.panelWidth();
    // Each step sends the pivot rows down, the rest of the panel across and the pivot tile to all.
    double shuffled =
        bytes(n, n) * (r - 1) + bytes(n - b, n) * (c - 1) + steps * bytes(b, b) * (r * c - 1);
    // Every grid row solves for the pivot rows, and the panel's partitions nominate the next ones.
    // After a tournament, each task also factors the pivot tile and solves for its part of L₂₁.
    double again = r == 1 ? 0 : c * flops(b, n, n) / 4 + steps * (r * c) * flops(b, b, b) / 3;
    double flops = flops(n, n, n) + (r - 1) * flops(b, n, n) + again;
    double nominating = flops(b, b, n) / 2 / r;
    Cost cost =
        passes(n, n, 1 + 2 * steps)
            .plus(new Cost(flops, steps * nominating, 0, 0, 0, shuffled))
            .plus(move(n, n));
    if (r == 1) {
      return cost;
    }
    // Each grid row nominates a tile's worth of rows, until too few are left without a pivot.
    int full = Math.min(steps, Math.max(0, n / b - r + 1));
    cost = cost.plus(tournament(r * b, b, r).times(full));
    for (int step = full; step < steps; step++) {
      int left = n - step * b;
      cost = cost.plus(tournament(left, Math.min(b, left), r));
    }
    return cost;
  }

  /** A {@link BlockLu}. A tall panel's steps count as that share of an inversion's. */
  Cost blockLu(int n) {
    int width = BlockLu.width(n, tiling.blockSize());
    Cost cost = Cost.NONE;
    int size = n;
    for (; size > width; size -= width) {
      int rest = size - width;
      cost =
          cost.plus(inverse(width).times((double) size / width))
              .plus(move(size, size))
              .plus(multiply(rest, width, rest));
    }
    return cost.plus(inverse(size));
  }

  /** A solve with those factors applies three blocks of each step, and the last inverse. */
  int jobsOfASolve(int n) {
    return 3 * ((n - 1) / BlockLu.width(n, tiling.blockSize())) + 1;
  }

  /**
   * Rounds of matches that run side by side, down to the final. Only the panel's partitions send.
   */
  private Cost tournament(int nominees, int width, int senders) {
    int matches = Tournament.DEFAULT.matches(nominees, width, complex);
    double match = flops(width, width, (double) nominees / matches - width / 3.0) / 2;
    Cost round =
        new Cost((matches - 1) * match, match, 0, 2, senders + matches, bytes(nominees, width));
    return matches == 1 ? round : round.plus(tournament(matches * width, width, senders));
  }

  /** Dealing a matrix out anew, as for a transpose or a submatrix. */
  Cost move(int m, int n) {
    double share = 1 - 1.0 / tiling.layout(m, n).partitions();
    return passes(m, n, 2).plus(Cost.ofShuffle(share * bytes(m, n)));
  }

  /** Work on a whole n×n matrix in one task, there and back, of so many multiplications. */
  Cost inOneTask(int n, double multiplications) {
    return move(n, n).times(2).plus(new Cost(0, 0, multiplications * flops(n, n, n), 0, 0, 0));
  }

  /** Stages that visit each piece of an m×n matrix. */
  Cost passes(int m, int n, double stages) {
    return new Cost(0, 0, 0, stages, stages * tiling.layout(m, n).partitions(), 0);
  }

  /** The textbook count for a product. */
  double flops(double m, double k, double n) {
    return (complex ? 8 : 2) * m * k * n;
  }

  private double bytes(int m, int n) {
    return Dense.bytes(m, n, complex);
  }
}
