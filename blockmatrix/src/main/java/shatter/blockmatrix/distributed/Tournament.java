package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.kernel.Kernels;
import shatter.blockmatrix.kernel.Lu;

/**
 * Chooses a panel's pivot rows among the nominees of its partitions. In a match, one task factors
 * some nominees and keeps as many as the panel has columns. If one task cannot hold them all,
 * rounds of matches thin them out before the final. Only row numbers reach the driver.
 *
 * @param matchBytes what a match gathers at most, unless two tiles are more
 */
public record Tournament(long matchBytes) {
  /** A match holds its rows four times over: as they come, joined, in LAPACK and as factors. */
  public static final Tournament DEFAULT = new Tournament(256L << 20);

  /** The best rows of a panel in order, and what their LU factors say of them. */
  static final class Pivots implements Serializable {
    private static final long serialVersionUID = 1L;
    static final Pivots NONE = new Pivots(new int[0], 0, -1);

    final int[] rows;
    final double logDeterminant;
    final int firstZero;

    private Pivots(int[] rows, double logDeterminant, int firstZero) {
      this.rows = rows;
      this.logDeterminant = logDeterminant;
      this.firstZero = firstZero;
    }

    /** From the factors of these rows of a panel, or their square top. */
    static Pivots of(int[] rows, Lu lu) {
      int[] best =
          Arrays.stream(Lu.order(lu.swaps(), rows.length))
              .limit(lu.factors().columns())
              .map(i -> rows[i])
              .toArray();
      return new Pivots(best, lu.logDeterminant(), lu.firstZeroPivot());
    }
  }

  /** The matches of a round between so many rows of a panel. They share the rows evenly. */
  public int matches(int rows, int width, boolean complex) {
    long most = Math.max(2L * width, (long) (matchBytes / Dense.bytes(1, width, complex)));
    return Tiling.ceilDiv(rows, most);
  }

  /** One job a round; none if a single partition has nominated. */
  Pivots choose(Stored matrix, List<Pivots> nominees, Panel panel) {
    List<Pivots> standing = nominees.stream().filter(pivots -> pivots.rows.length > 0).toList();
    while (standing.size() > 1) {
      int[] rows = standing.stream().flatMapToInt(pivots -> Arrays.stream(pivots.rows)).toArray();
      int matches = matches(rows.length, panel.width(), matrix.complex);
      Need candidates =
          Need.of(matrix, task -> panel.window(share(rows, matches, task))).in(panel.view());
      standing =
          matrix.cluster.collect(
              matches,
              List.of(candidates),
              Pivots.class,
              (task, in) ->
                  Pivots.of(share(rows, matches, task), Kernels.current().lu(in.whole(0))));
    }
    return standing.get(0);
  }

  private static int[] share(int[] rows, int matches, int match) {
    long count = rows.length;
    return Arrays.copyOfRange(
        rows, (int) (count * match / matches), (int) (count * (match + 1) / matches));
  }
}
