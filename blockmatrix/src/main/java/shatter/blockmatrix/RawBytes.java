package shatter.blockmatrix;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/** A piece on the wire: its shape, then its planes as little-endian doubles, copied in bulk. */
public final class RawBytes {
  /** Doubles a chunk: 128 KiB, which stays in the second-level cache. */
  private static final int CHUNK = 16_384;

  private RawBytes() {}

  public static void write(Dense piece, DataOutput out) throws IOException {
    out.writeInt(piece.rows());
    out.writeInt(piece.columns());
    out.writeBoolean(piece.isComplex());
    byte[] bytes = chunk(piece);
    for (double[] plane : piece.planes()) {
      for (int at = 0; at < plane.length; at += CHUNK) {
        int count = Math.min(CHUNK, plane.length - at);
        doubles(bytes).put(plane, at, count);
        out.write(bytes, 0, count * Double.BYTES);
      }
    }
  }

  public static Dense read(DataInput in) throws IOException {
    Dense piece = Dense.zeros(in.readInt(), in.readInt(), in.readBoolean());
    byte[] bytes = chunk(piece);
    for (double[] plane : piece.planes()) {
      for (int at = 0; at < plane.length; at += CHUNK) {
        int count = Math.min(CHUNK, plane.length - at);
        in.readFully(bytes, 0, count * Double.BYTES);
        doubles(bytes).get(plane, at, count);
      }
    }
    return piece;
  }

  private static byte[] chunk(Dense piece) {
    return new byte[Math.min(CHUNK, piece.re().length) * Double.BYTES];
  }

  private static DoubleBuffer doubles(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }
}
