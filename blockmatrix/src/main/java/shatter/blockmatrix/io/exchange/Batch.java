package shatter.blockmatrix.io.exchange;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.spark.Partitioner;

/** Entries on their way to one piece, each with its offset in that piece's planes. */
final class Batch implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int FIRST_CAPACITY = 64;

  /** An implied entry has the complement of its offset, which is negative. */
  int[] offsets = new int[FIRST_CAPACITY];

  double[] re = new double[FIRST_CAPACITY];
  double[] im;
  int size;

  Batch(boolean complex) {
    im = new double[complex ? FIRST_CAPACITY : 0];
  }

  void add(int offset, double real, double imaginary) {
    if (size == offsets.length) {
      resize(4 * size);
    }
    offsets[size] = offset;
    re[size] = real;
    if (im.length > 0) {
      im[size] = imaginary;
    }
    size++;
  }

  void resize(int capacity) {
    if (capacity != offsets.length) {
      offsets = Arrays.copyOf(offsets, capacity);
      re = Arrays.copyOf(re, capacity);
      im = im.length > 0 ? Arrays.copyOf(im, capacity) : im;
    }
  }

  /** The piece that a batch goes to, and its place in the source. */
  static final class Address implements Serializable {
    private static final long serialVersionUID = 1L;

    final int piece;
    final int part;
    final long number;

    Address(int piece, int part, long number) {
      this.piece = piece;
      this.part = part;
      this.number = number;
    }
  }

  /** Sends a batch to its piece, and orders batches as their entries stood in the source. */
  static final class Route extends Partitioner implements Comparator<Address> {
    private static final long serialVersionUID = 1L;

    private final int pieces;

    Route(int pieces) {
      this.pieces = pieces;
    }

    @Override
    public int numPartitions() {
      return pieces;
    }

    @Override
    public int getPartition(Object key) {
      return ((Address) key).piece;
    }

    @Override
    public int compare(Address a, Address b) {
      return a.part != b.part ? Integer.compare(a.part, b.part) : Long.compare(a.number, b.number);
    }
  }
}
