package shatter.formats.lists;

import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import shatter.formats.exchange.EntryCursor;
import shatter.formats.exchange.EntrySink;
import shatter.formats.exchange.Symmetry;
import shatter.formats.storage.FormatException;
import shatter.formats.table.ListKind;

/**
 * Where the entries of a list go.
 *
 * @param base the first index of a list of entries
 * @param places the row of each node of any other list
 */
record Placement(
    ListKind kind, int base, Map<String, Integer> places, Symmetry symmetry, GraphKind graph)
    implements Serializable {
  private static final int ENTRIES_A_STEP = 4096;

  /** The entries of one part, in their places. Closing it closes the reader. */
  EntryCursor of(EntryReader reader) {
    return new EntryCursor() {
      @Override
      public boolean advance(EntrySink sink) throws IOException {
        for (int k = 0; k < ENTRIES_A_STEP; k++) {
          if (!reader.next()) {
            return false;
          }
          try {
            emit(reader, sink);
          } catch (FormatException e) {
            throw reader.fault(e.reason());
          }
        }
        return true;
      }

      @Override
      public void close() throws IOException {
        reader.close();
      }
    };
  }

  private void emit(EntryReader entry, EntrySink sink) throws FormatException {
    long row = kind == ListKind.ENTRIES ? entry.row - base : place(entry.source);
    long column = kind == ListKind.ENTRIES ? entry.column - base : place(entry.target);
    if (graph == GraphKind.MULTIGRAPH && symmetry == Symmetry.SYMMETRIC) {
      // Within one triangle, an edge and its reverse add up.
      symmetry.emit(sink, Math.max(row, column), Math.min(row, column), entry.re, entry.im);
    } else {
      symmetry.emit(sink, row, column, entry.re, entry.im);
    }
  }

  private int place(String node) throws FormatException {
    Integer place = places.get(node);
    if (place == null) {
      throw new FormatException("the list changed while it was being read");
    }
    return place;
  }
}
