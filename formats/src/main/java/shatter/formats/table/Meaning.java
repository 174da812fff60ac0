package shatter.formats.table;

import java.util.List;
import java.util.OptionalInt;

/** What the records of a table stand for. Columns count from 0. */
public sealed interface Meaning {
  /** Each is one entry or edge. */
  record Listing(ListKind kind, Columns columns) implements Meaning {}

  /** Each is a row in one cell, and its number in another. */
  record IndexedRows(int index, int vector) implements Meaning {}

  /**
   * Each is a row, with a cell for each entry.
   *
   * @param label the column that only labels the rows, if there is one
   */
  record Wide(OptionalInt label, List<Integer> entries) implements Meaning {}
}
