package shatter.formats.lists;

import java.io.Serializable;
import java.util.TreeMap;

/**
 * Whether the edges of a list come in both directions, found without a shuffle. Neither answer
 * depends on the order of the edges, or on how they are cut into parts.
 */
final class Reciprocity implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A graph with one pair in 200 in both directions hides them all with a chance of 4e-5. */
  private static final int SAMPLED_PAIRS = 2048;

  private static final int BOTH_WAYS = 3;

  /** The pairs of nodes with the least hashes, each with one bit for either direction. */
  private final TreeMap<Long, Integer> sample = new TreeMap<>();

  private long largestKept = Long.MAX_VALUE;

  /** A hash of each edge and weight, with the sign of its direction, summed. */
  private long imbalance;

  private boolean loops;

  static long hash(String node) {
    long hash = node.length();
    for (int at = 0; at < node.length(); at++) {
      hash = mix(hash + node.charAt(at));
    }
    return hash;
  }

  /** The finalizer of SplitMix64. */
  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Adds an edge between two nodes, which are numbers or hashes. */
  void add(long source, long target, double weight) {
    if (source == target) {
      loops = true;
      return;
    }
    long pair = mix(mix(Math.min(source, target) + 1) + Math.max(source, target));
    int direction = Long.compare(source, target);
    imbalance += direction * mix(pair + Double.doubleToLongBits(weight));
    keep(pair, direction < 0 ? 1 : 2);
  }

  private void keep(long pair, int directions) {
    if (pair <= largestKept) {
      sample.merge(pair, directions, (a, b) -> a | b);
      if (sample.size() > SAMPLED_PAIRS) {
        sample.pollLastEntry();
        largestKept = sample.lastKey();
      }
    }
  }

  void append(Reciprocity next) {
    next.sample.forEach(this::keep);
    imbalance += next.imbalance;
    loops |= next.loops;
  }

  /** Whether there are edges, and no sampled pair of nodes is joined in both directions. */
  boolean hasEachEdgeOnce() {
    return !sample.isEmpty() && !sample.containsValue(BOTH_WAYS);
  }

  /** Whether every edge has its reverse, of the same weight. */
  boolean isSymmetric() {
    return imbalance == 0;
  }

  boolean hasLoops() {
    return loops;
  }
}
