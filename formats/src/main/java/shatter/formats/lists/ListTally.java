package shatter.formats.lists;

import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashSet;
import shatter.formats.delimited.Marks;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;
import shatter.formats.table.ListKind;

/** What a look through all the lines of a part, or of a whole list, has found. */
final class ListTally implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A square matrix of more rows is past the limit on entries. */
  private static final long MOST_NODES = (long) Math.sqrt((double) Limits.ENTRIES);

  private static final int BELOW = 1;
  private static final int ABOVE = 2;

  long entries;
  long least = Long.MAX_VALUE;
  long lastRow;
  long lastColumn;
  boolean complex;
  long undirected;
  long directed;
  final Reciprocity reciprocity = new Reciprocity();
  final Marks marks = new Marks();

  /** In the order of their appearance. */
  final LinkedHashSet<String> nodes = new LinkedHashSet<>();

  /** The sides of the diagonal that hold entries, and those with entries at a negative node. */
  private int sides;

  private int internalSides;

  static ListTally of(EntryReader reader, ListFile.Settings settings) throws IOException {
    ListTally tally = new ListTally();
    ListKind kind = settings.kind();
    boolean mayBeEdges = settings.guessed() && kind == ListKind.ENTRIES;
    while (reader.next()) {
      tally.add(reader.row, reader.column);
      if (kind != ListKind.ENTRIES) {
        tally.nodes.add(reader.source);
        tally.nodes.add(reader.target);
        tally.requireRoom();
      }
      if (kind == ListKind.EDGES) {
        tally.reciprocity.add(
            Reciprocity.hash(reader.source), Reciprocity.hash(reader.target), reader.re);
      } else if (mayBeEdges && !tally.reciprocity.hasLoops()) {
        tally.reciprocity.add(reader.row, reader.column, 1);
      }
    }
    tally.complex = reader.complex;
    tally.undirected = reader.undirected;
    tally.directed = reader.directed;
    tally.marks.append(reader.marks, 0);
    return tally;
  }

  private void add(long row, long column) {
    // Which index is the larger is a toss-up in most lists, so nothing branches on it.
    int side = (int) ((column - row) >>> 63) * BELOW + (int) ((row - column) >>> 63) * ABOVE;
    if ((row | column) < 0) {
      internalSides |= side;
    } else {
      sides |= side;
    }
    if (row < least || column < least) {
      least = Math.min(row, column);
    }
    lastRow = Math.max(lastRow, row);
    lastColumn = Math.max(lastColumn, column);
    entries++;
  }

  /** Adds the part that follows, which has this many lines before it. */
  void append(ListTally next, long linesBefore) throws FormatException {
    entries += next.entries;
    least = Math.min(least, next.least);
    lastRow = Math.max(lastRow, next.lastRow);
    lastColumn = Math.max(lastColumn, next.lastColumn);
    complex |= next.complex;
    undirected += next.undirected;
    directed += next.directed;
    reciprocity.append(next.reciprocity);
    sides |= next.sides;
    internalSides |= next.internalSides;
    marks.append(next.marks, linesBefore);
    nodes.addAll(next.nodes);
    requireRoom();
  }

  private void requireRoom() throws FormatException {
    if (nodes.size() > MOST_NODES) {
      throw new FormatException(
          "it has more than the limit of " + MOST_NODES + " nodes, too many to hold in memory");
    }
  }

  /**
   * Whether all entries off the diagonal lie on one side of it. Abaqus gives its internal nodes
   * negative numbers, which say nothing of their place, so they count only if no others do.
   */
  boolean fillsOneTriangle() {
    return Integer.bitCount(sides != 0 ? sides : internalSides) == 1;
  }
}
