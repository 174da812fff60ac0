package shatter.driver.digits;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;
import shatter.blockmatrix.Window;
import shatter.driver.wide.Gaps;

/**
 * Gershgorin's discs of D + C. Those that come near each other form a cluster, which holds as many
 * eigenvalues as it has members. Scaling a cluster's rows down and its columns up, until the other
 * discs almost reach it, leaves it an error of second order in its coupling to them.
 *
 * @param clusters for each index, the first one of its cluster
 * @param errors how far each centre may be from an eigenvalue of its own
 * @param clearances no other eigenvalue is nearer to the centre than this; zero within a cluster
 */
record Gershgorin(int[] clusters, double[] errors, double[] clearances) {
  /** Discs are apart if their gap is this many times their radii. Newton's step then converges. */
  private static final double APART = 4;

  /** Four jobs with no shuffle. Only O(n) numbers from each piece reach the driver. */
  static Gershgorin of(Similarity x) {
    double[] slack = x.slack();
    Gaps gaps = x.gaps();
    int n = slack.length;
    try (Matrix moduli = x.coupling().map((window, in) -> Entrywise.moduli(in[0]))) {
      double unknown = Arrays.stream(slack).sum() + gaps.error();
      double[] radii = Arrays.stream(rowSums(moduli, new int[n])).map(r -> r + unknown).toArray();
      int[] clusters = clusters(moduli, gaps, radii);
      double[] inner = rowSums(moduli, clusters);
      double[] outer = moduli.reduce((at, in) -> outside(at, in[0], gaps, clusters), Math::max);
      double[] ownSlack = new double[n];
      double[] pull = new double[n];
      double[] nearness = new double[n];
      int[] counts = new int[n];
      for (int j = 0; j < n; j++) {
        counts[clusters[j]]++;
        ownSlack[clusters[j]] += slack[j];
        pull[clusters[j]] += outer[j] + slack[j];
        nearness[clusters[j]] = Math.max(nearness[clusters[j]], outer[n + j]);
      }
      // With the factor t, the other discs grow by pull / t, which is half of the least gap.
      double[] offsets = new double[n];
      double[] extent = new double[n];
      for (int j = 0; j < n; j++) {
        int first = clusters[j];
        double t = Math.min(1, 2 * pull[first] * nearness[first]);
        offsets[j] = x.centres().get(j).distance(x.centres().get(first));
        extent[first] =
            Math.max(extent[first], offsets[j] + inner[j] + ownSlack[first] + t * radii[j]);
      }
      return new Gershgorin(
          clusters,
          IntStream.range(0, n).mapToDouble(j -> offsets[j] + extent[clusters[j]]).toArray(),
          IntStream.range(0, n)
              .mapToDouble(j -> counts[clusters[j]] > 1 ? 0 : (1 - 1 / APART) / outer[n + j])
              .toArray());
    }
  }

  /** The sum of each row over the columns of its own group. */
  private static double[] rowSums(Matrix moduli, int[] groups) {
    return moduli.reduce(
        (window, in) -> {
          double[] sums = new double[groups.length];
          int at = 0;
          for (int j : window.columns()) {
            for (int i : window.rows()) {
              sums[i] += groups[i] == groups[j] ? in[0].re()[at] : 0;
              at++;
            }
          }
          return sums;
        },
        Double::sum);
  }

  /** Over the rows of other clusters: each column's largest entry, and then its largest 1 / gap. */
  private static double[] outside(Window window, Dense moduli, Gaps gaps, int[] clusters) {
    int n = clusters.length;
    double[] most = new double[2 * n];
    int at = 0;
    for (int j : window.columns()) {
      for (int i : window.rows()) {
        if (clusters[i] != clusters[j]) {
          most[j] = Math.max(most[j], moduli.re()[at]);
          most[n + j] = Math.max(most[n + j], 1 / gaps.distance(i, j));
        }
        at++;
      }
    }
    return most;
  }

  /** Each piece joins the discs of its own rows and columns, and the driver joins the pieces'. */
  private static int[] clusters(Matrix tiles, Gaps gaps, double[] radii) {
    PieceFunction<int[]> ofPiece =
        (window, in) -> {
          int[] parents = Window.range(0, radii.length);
          for (int j : window.columns()) {
            for (int i : window.rows()) {
              if (i < j && !(gaps.distance(i, j) > APART * (radii[i] + radii[j]))) {
                join(parents, i, j);
              }
            }
          }
          return parents;
        };
    int[] parents = Window.range(0, radii.length);
    for (int[] part : tiles.fromPieces(int[].class, ofPiece)) {
      IntStream.range(0, part.length).forEach(j -> join(parents, j, part[j]));
    }
    return IntStream.range(0, parents.length).map(j -> root(parents, j)).toArray();
  }

  private static void join(int[] parents, int one, int other) {
    int first = root(parents, one);
    int second = root(parents, other);
    parents[Math.max(first, second)] = Math.min(first, second);
  }

  private static int root(int[] parents, int index) {
    int at = index;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** Whether a disc is a cluster of its own. */
  boolean isAlone(int index) {
    return clearances[index] > 0;
  }

  /** The members of each cluster, ascending. */
  List<int[]> members() {
    return IntStream.range(0, clusters.length)
        .boxed()
        .collect(Collectors.groupingBy(j -> clusters[j], TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(cluster -> cluster.stream().mapToInt(Integer::intValue).toArray())
        .toList();
  }
}
