package shatter.driver.basis;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PieceFunction;
import shatter.blockmatrix.Window;

/** Where a square matrix is not zero, at one bit an entry. */
public final class Nonzeros {
  /** So many entries come to the driver in one job: 128 MiB of bits. */
  private static final long STRIP = 1L << 30;

  /** A piece's bits within a strip of columns: for each of them, a bit for each of its rows. */
  private record Bits(int[] rows, int[] columns, BitSet[] bits) implements Serializable {}

  private Nonzeros() {}

  /** Whether there are so few zeros that no permutation can gather them in a corner. One job. */
  public static boolean isNearlyFull(Matrix matrix) {
    PieceFunction<double[]> zeros =
        (window, in) -> {
          double[] re = in[0].re();
          double[] im = in[0].im();
          int count = 0;
          for (int k = 0; k < re.length; k++) {
            count += re[k] == 0 && (im.length == 0 || im[k] == 0) ? 1 : 0;
          }
          return new double[] {count};
        };
    return matrix.reduce(zeros, Double::sum)[0] < matrix.rows() - 1;
  }

  /** The heap that the pattern of so many rows needs: its n²/8 bytes may take a third. */
  public static double heapBytes(int size) {
    return 3 * Math.pow(size, 2) / Byte.SIZE;
  }

  /**
   * For each column, the rows in which it is not zero. No shuffle.
   *
   * @throws BadInputException if this JVM's heap is too small for that
   */
  public static BitSet[] columns(Matrix matrix) {
    int size = matrix.rows();
    requireHeap(size, Runtime.getRuntime().maxMemory());
    BitSet[] columns = new BitSet[size];
    Arrays.setAll(columns, j -> new BitSet(size));
    int width = (int) Math.max(1, Math.min(size, STRIP / size));
    for (int start = 0; start < size; start += width) {
      int from = start;
      for (Bits part :
          matrix.fromPieces(Bits.class, (at, in) -> bits(at, in[0], from, from + width))) {
        for (int j = 0; j < part.columns().length; j++) {
          BitSet column = columns[part.columns()[j]];
          part.bits()[j].stream().forEach(i -> column.set(part.rows()[i]));
        }
      }
    }
    return columns;
  }

  static void requireHeap(int size, long heap) {
    if (heapBytes(size) > heap) {
      // A JVM can use up to an eighth less than it is given.
      throw new BadInputException(
          "the matrix has zeros, and their pattern is searched on the driver, whose heap holds that of "
              + (int) Math.sqrt(heap / heapBytes(1))
              + " rows, not "
              + size
              + "; pass --driver-memory "
              + (long) Math.ceil(heapBytes(size) * 8 / 7 / (1 << 30))
              + "g");
    }
  }

  private static Bits bits(Window window, Dense piece, int from, int to) {
    int[] all = window.columns();
    int[] places =
        IntStream.range(0, all.length).filter(j -> all[j] >= from && all[j] < to).toArray();
    BitSet[] bits = new BitSet[places.length];
    for (int k = 0; k < places.length; k++) {
      bits[k] = new BitSet();
      for (int i = 0; i < piece.rows(); i++) {
        if (piece.re(i, places[k]) != 0 || piece.im(i, places[k]) != 0) {
          bits[k].set(i);
        }
      }
    }
    return new Bits(window.rows(), Arrays.stream(places).map(j -> all[j]).toArray(), bits);
  }
}
