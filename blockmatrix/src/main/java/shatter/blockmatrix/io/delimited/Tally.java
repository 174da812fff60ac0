package shatter.blockmatrix.io.delimited;

import java.io.IOException;
import java.io.Serializable;
import shatter.blockmatrix.io.storage.FormatException;
import shatter.blockmatrix.io.storage.Limits;
import shatter.blockmatrix.io.text.LineReader;

/** What a look through all the cells of a part, or of a whole table, has found. */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1L;

  long rows;
  boolean complex;

  /** The first column's first number if that column counts up in plain digits, and otherwise -1. */
  long countsFrom = -1;

  /** For each decimal mark: the first line that uses it or 0, and the cell that does so there. */
  final long[] markLine = new long[2];

  final String[] markCell = {"", ""};

  /** For each decimal mark: whether some cell shows that it does not group thousands. */
  final boolean[] markCertain = new boolean[2];

  static Tally of(TableLayout layout, LineReader lines) throws IOException {
    Tally tally = new Tally();
    RowReader reader = new RowReader(layout, lines);
    while (reader.next()) {
      for (int k = layout.firstNumber(); k < layout.width(); k++) {
        CellNumber number = reader.number(k);
        tally.complex |= number.isComplex();
        DecimalMark mark = number.mark();
        if (mark != null) {
          int m = slot(mark);
          tally.markCertain[m] |= !number.isLikeThousands();
          if (tally.markLine[m] == 0) {
            tally.markLine[m] = lines.number();
            tally.markCell[m] = reader.cells().text(k);
          }
        }
      }
      if (tally.rows > Limits.SIDE) {
        throw lines.fault("the table has more than the limit of " + Limits.SIDE + " rows");
      }
      boolean counting = tally.rows == 0 || tally.countsFrom >= 0;
      tally.append(1, counting ? reader.cells().digits(layout.firstNumber()) : -1);
    }
    return tally;
  }

  static int slot(DecimalMark mark) {
    return mark == DecimalMark.POINT ? 0 : 1;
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
    for (int m = 0; m < markLine.length; m++) {
      markCertain[m] |= next.markCertain[m];
      if (markLine[m] == 0 && next.markLine[m] > 0) {
        markLine[m] = linesBefore + next.markLine[m];
        markCell[m] = next.markCell[m];
      }
    }
  }

  boolean uses(DecimalMark mark) {
    return markLine[slot(mark)] > 0;
  }

  /** A fault at the first cell that uses the mark; the reason follows the cell's text. */
  FormatException faultAtFirst(DecimalMark mark, String reason) {
    return new FormatException(
        markLine[slot(mark)], FormatException.quote(markCell[slot(mark)]) + reason);
  }
}
