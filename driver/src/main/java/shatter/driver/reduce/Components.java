package shatter.driver.reduce;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.Optional;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Permutations;
import shatter.blockmatrix.Window;
import shatter.driver.basis.Nonzeros;
import shatter.driver.journal.Codec;
import shatter.driver.step.Run;

/**
 * The permutation that makes a matrix block upper triangular, with the strongly connected
 * components of its pattern as the diagonal blocks. It rounds nothing, and the blocks' eigenvalues
 * are the matrix's.
 *
 * @param order the old index of each new one
 * @param ends where each block ends
 */
public record Components(int[] order, int[] ends) implements Serializable {
  private static final Codec<Components> CODEC =
      new Codec<>(
          (found, out) -> out.integers(found.order).integers(found.ends),
          in -> new Components(in.integers(), in.integers()));

  /**
   * Nothing if the matrix is irreducible. A pattern that is too large for the driver is refused,
   * since the answer must not depend on its heap. A saved permutation needs no pattern.
   */
  public static Optional<Components> of(Run run, Matrix matrix) {
    if (Nonzeros.isNearlyFull(matrix)) {
      return Optional.empty();
    }
    return Optional.of(
            run.journal().step("components", CODEC, () -> tarjan(Nonzeros.columns(matrix))))
        .filter(found -> found.ends.length > 1);
  }

  /** The same for the entries that either matrix of a pencil has. */
  public static Optional<Components> of(Run run, Matrix a, Matrix b) {
    if (Nonzeros.isNearlyFull(a)) {
      return Optional.empty();
    }
    try (Matrix either =
        a.map(
            (at, in) -> Entrywise.combine(1, Entrywise.moduli(in[0]), 1, Entrywise.moduli(in[1])),
            b)) {
      return of(run, either);
    }
  }

  /** The matrix with zeros for all that lies outside the diagonal blocks. The caller frees it. */
  public Matrix decoupled(Matrix matrix) {
    int[] blocks = new int[order.length];
    for (int k = 0, block = 0; k < order.length; k++) {
      block += k == ends[block] ? 1 : 0;
      blocks[order[k]] = block;
    }
    return matrix.map(
        (window, in) -> {
          Dense piece = in[0].copy();
          for (int j = 0; j < piece.columns(); j++) {
            for (int i = 0; i < piece.rows(); i++) {
              if (blocks[window.rows()[i]] != blocks[window.columns()[j]]) {
                piece.set(i, j, 0, 0);
              }
            }
          }
          return piece;
        });
  }

  /** PᵀA P, which the caller frees. */
  public Matrix permuted(Matrix matrix) {
    return matrix.select(new Window(order, order));
  }

  /** P X: vectors of the permuted matrix as those of the given one. The caller frees them. */
  public Matrix restored(Matrix vectors) {
    return vectors.select(
        new Window(Permutations.inverse(order), Window.range(0, vectors.columns())));
  }

  /**
   * Tarjan's search, with a stack of its own, since a chain is as deep as it is long. A component
   * ends after all the rows that its columns reach, so an upper triangular matrix keeps its order.
   */
  private static Components tarjan(BitSet[] reaches) {
    int size = reaches.length;
    int[] visit = new int[size];
    int[] lowest = new int[size];
    int[] nextRow = new int[size];
    BitSet placed = new BitSet();
    Deque<Integer> path = new ArrayDeque<>();
    Deque<Integer> open = new ArrayDeque<>();
    int[] order = new int[size];
    IntStream.Builder ends = IntStream.builder();
    int visits = 0;
    int count = 0;
    for (int root = 0; root < size; root = placed.nextClearBit(root)) {
      path.push(root);
      while (!path.isEmpty()) {
        int j = path.element();
        if (visit[j] == 0) {
          visit[j] = ++visits;
          lowest[j] = visits;
          open.push(j);
        }
        // A row that was descended into is looked at again on the way back.
        int i = reaches[j].nextSetBit(nextRow[j]);
        for (; i >= 0 && visit[i] > 0; i = reaches[j].nextSetBit(i + 1)) {
          lowest[j] = placed.get(i) ? lowest[j] : Math.min(lowest[j], lowest[i]);
        }
        if (i >= 0) {
          nextRow[j] = i;
          path.push(i);
        } else if (lowest[path.pop()] == visit[j]) {
          int start = count;
          while (!placed.get(j)) {
            order[count] = open.pop();
            placed.set(order[count++]);
          }
          Arrays.sort(order, start, count);
          ends.add(count);
        }
      }
    }
    return new Components(order, ends.build().toArray());
  }
}
