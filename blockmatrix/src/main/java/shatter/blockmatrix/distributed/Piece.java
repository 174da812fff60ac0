package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Objects;
import org.apache.spark.util.KnownSizeEstimation;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Window;

/** What a partition caches: its entries, and a small note that the job takes to the driver. */
final class Piece implements Serializable, KnownSizeEstimation, AutoCloseable {
  private static final long serialVersionUID = 1L;

  /** The note of a finished matrix's piece. */
  record Summary(boolean complex, double norm, Complex trace) implements Serializable {}

  final Dense entries;
  final byte[] note;
  private final @Nullable WorkingPiece working;

  Piece(Dense entries, Serializable note) {
    this.entries = entries;
    this.note = Notes.encode(note);
    working = null;
  }

  /** One that has no entries but those of its working copy. */
  Piece(WorkingPiece working, Serializable note) {
    entries = Dense.zeros(0, 0, false);
    this.note = Notes.encode(note);
    this.working = working;
  }

  WorkingPiece working() {
    return Objects.requireNonNull(working, "this piece has no working copy");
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
    return (long) Double.BYTES * entries.planes().size() * entries.re().length
        + note.length
        + (working == null ? 0 : working.bytes);
  }

  /** Spark calls this when it drops the piece from its memory. */
  @Override
  public void close() {
    if (working != null) {
      working.close();
    }
  }
}
