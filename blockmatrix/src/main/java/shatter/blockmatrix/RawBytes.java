package shatter.blockmatrix;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;

/** A piece on the wire: its shape, then its planes as little-endian doubles, copied in bulk. */
public final class RawBytes {
  /** Doubles a chunk: 128 KiB, which stays in the second-level cache. */
  private static final int CHUNK = 16_384;

  /** Finding the runs of a window's rows costs about as much as copying a column. */
  private static final int LEAST_COLUMNS = 8;

  private RawBytes() {}

  public static void write(Dense piece, DataOutput out) throws IOException {
    write(piece, Window.whole(piece.rows(), piece.columns()), out);
  }

  /** Writes a window as a piece of its own, copying only a few columns at a time. */
  public static void write(Dense piece, Window window, DataOutput out) throws IOException {
    int[] rows = window.rows();
    int[] columns = window.columns();
    out.writeInt(rows.length);
    out.writeInt(columns.length);
    out.writeBoolean(piece.isComplex());
    byte[] bytes = chunk(rows.length * columns.length);
    int width = Math.max(LEAST_COLUMNS, CHUNK / Math.max(1, rows.length));
    for (double[] plane : piece.planes()) {
      if (window.isWholeOf(piece)) {
        write(plane, bytes, out);
        continue;
      }
      Dense part = Dense.of(piece.rows(), piece.columns(), plane);
      for (int from = 0; from < columns.length; from += width) {
        int[] some = Arrays.copyOfRange(columns, from, Math.min(columns.length, from + width));
        write(part.select(new Window(rows, some)).re(), bytes, out);
      }
    }
  }

  private static void write(double[] entries, byte[] bytes, DataOutput out) throws IOException {
    for (int at = 0; at < entries.length; at += CHUNK) {
      int count = Math.min(CHUNK, entries.length - at);
      doubles(bytes).put(entries, at, count);
      out.write(bytes, 0, count * Double.BYTES);
    }
  }

  public static Dense read(DataInput in) throws IOException {
    Dense piece = Dense.zeros(in.readInt(), in.readInt(), in.readBoolean());
    byte[] bytes = chunk(piece.re().length);
    for (double[] plane : piece.planes()) {
      for (int at = 0; at < plane.length; at += CHUNK) {
        int count = Math.min(CHUNK, plane.length - at);
        in.readFully(bytes, 0, count * Double.BYTES);
        doubles(bytes).get(plane, at, count);
      }
    }
    return piece;
  }

  private static byte[] chunk(int entries) {
    return new byte[Math.min(CHUNK, entries) * Double.BYTES];
  }

  private static DoubleBuffer doubles(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }
}
