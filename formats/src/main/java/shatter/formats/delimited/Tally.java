package shatter.formats.delimited;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import shatter.formats.exchange.Slice;
import shatter.formats.storage.Limits;
import shatter.formats.text.LineReader;

/** What a look through all the cells of a part, or of a whole table, has found. */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  long rows;
  boolean complex;

  /** The first column's first number if that column counts up in plain digits, and otherwise -1. */
  long countsFrom = -1;

  /** Whether a cell is a fraction, as a date may seem to be. */
  boolean quotients;

  /** The first cells of the rows below a header, for as long as the table may be square. */
  final ArrayList<String> labels = new ArrayList<>();

  final Marks marks = new Marks();

  static Tally of(TableLayout layout, LineReader lines) throws IOException {
    Tally tally = new Tally();
    RowReader reader = new RowReader(layout, lines, Slice.NEAREST);
    while (reader.next()) {
      for (int k = layout.firstNumber(); k < layout.width(); k++) {
        CellNumber number = reader.number(k);
        tally.complex |= number.isComplex();
        tally.quotients |= number.isQuotient();
        tally.marks.note(number, reader.cells(), k, lines.number());
      }
      if (tally.rows > Limits.SIDE) {
        throw lines.fault("the table has more than the limit of " + Limits.SIDE + " rows");
      }
      if (tally.rows < layout.names().size()) {
        tally.labels.add(reader.cells().text(layout.margin()));
      }
      boolean counting = tally.rows == 0 || tally.countsFrom >= 0;
      tally.append(1, counting ? reader.cells().digits(layout.firstNumber()) : -1);
    }
    return tally;
  }

  private void append(long moreRows, long theirStart) {
    if (rows == 0) {
      countsFrom = theirStart;
    } else if (moreRows > 0 && theirStart != countsFrom + rows) {
      countsFrom = -1;
    }
    rows += moreRows;
  }

  /** Adds the part that follows, which has this many lines before it. */
  void append(Tally next, long linesBefore) {
    append(next.rows, next.countsFrom);
    complex |= next.complex;
    quotients |= next.quotients;
    marks.append(next.marks, linesBefore);
  }
}
