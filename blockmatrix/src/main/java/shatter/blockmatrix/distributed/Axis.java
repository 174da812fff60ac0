package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import shatter.blockmatrix.Window;

/**
 * One dimension of a matrix, cut into tiles that are dealt in turn to the owners.
 *
 * @param edge the length of every tile but the last
 * @param owners how many grid rows or columns take part; each holds at least one tile
 */
public record Axis(int length, int edge, int owners) implements Serializable {
  /** The whole length with one owner. */
  static Axis whole(int length) {
    return new Axis(length, Math.max(1, length), 1);
  }

  /** One stretch for each of at most so many owners. */
  static Axis stretches(int length, int owners) {
    int edge = Math.max(1, Tiling.ceilDiv(length, owners));
    return new Axis(length, edge, Math.max(1, Tiling.ceilDiv(length, edge)));
  }

  public int tiles() {
    return Tiling.ceilDiv(length, edge);
  }

  public int owner(int index) {
    return index / edge % owners;
  }

  /** Those that own any of these indices. */
  int[] ownersOf(int[] indices) {
    BitSet found = new BitSet(owners);
    Arrays.stream(indices).forEach(index -> found.set(owner(index)));
    return found.stream().toArray();
  }

  /** Where an index stands among those of its owner. */
  public int local(int index) {
    return index / edge / owners * edge + index % edge;
  }

  /** The index at one of an owner's places. */
  int index(int owner, int place) {
    return (place / edge * owners + owner) * edge + place % edge;
  }

  /** How many indices an owner has. None has more than the first. */
  public int share(int owner) {
    int last = length - 1;
    return owner == owner(last) ? local(last) + 1 : (tiles() - owner + owners - 1) / owners * edge;
  }

  /** An owner's indices, ascending. */
  public int[] indices(int owner) {
    return indices(owner, Window.range(0, share(owner)));
  }

  /** The indices at some of an owner's places. */
  int[] indices(int owner, int[] places) {
    int[] indices = new int[places.length];
    for (int i = 0; i < places.length; i++) {
      indices[i] = index(owner, places[i]);
    }
    return indices;
  }
}
