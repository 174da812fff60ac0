package shatter.blockmatrix.distributed;

import java.io.Serializable;
import org.apache.spark.util.KnownSizeEstimation;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Window;

/** What a partition caches: its entries, and a small note that the job takes to the driver. */
final class Piece implements Serializable, KnownSizeEstimation {
  private static final long serialVersionUID = 1L;

  /** The note of a finished matrix's piece. */
  record Summary(boolean complex, double norm, Complex trace) implements Serializable {}

  final Dense entries;
  final byte[] note;

  Piece(Dense entries, Serializable note) {
    this.entries = entries;
    this.note = Notes.encode(note);
  }

  static Piece summarized(Dense entries, Window window) {
    if (entries.rows() != window.rows().length || entries.columns() != window.columns().length) {
      throw new IllegalStateException("a piece of " + entries + " does not fit its window");
    }
    return new Piece(
        entries,
        new Summary(
            entries.isComplex(), entries.frobeniusNorm(), Entrywise.trace(entries, window)));
  }

  /** Spares Spark a walk by reflection for each piece that it caches. */
  @Override
  public long estimatedSize() {
    return (long) Double.BYTES * entries.planes().size() * entries.re().length + note.length;
  }
}
