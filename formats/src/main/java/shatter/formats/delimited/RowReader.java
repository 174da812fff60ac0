package shatter.formats.delimited;

import java.io.IOException;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import shatter.formats.exchange.Slice;
import shatter.formats.storage.FormatException;
import shatter.formats.text.LineReader;

/** Reads the rows in one part of a table, and refuses any that does not fit its layout. */
final class RowReader {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?totals?:?");

  private final TableLayout layout;
  private final LineReader lines;
  private final Cells cells;
  private final CellNumber number;

  RowReader(TableLayout layout, LineReader lines, Slice slice) {
    this.number = new CellNumber(slice);
    this.layout = layout;
    this.lines = lines;
    this.cells = new Cells(layout.delimiter());
  }

  /** Moves to the next row; false if there is none. */
  boolean next() throws IOException {
    while (lines.next()) {
      if (Comments.skips(lines)) {
        Comments.requireSameVariable(lines);
        requireNoRow();
      } else if (!Sample.isEmptyRow(lines)) {
        split();
        return true;
      }
      lines.passOver();
    }
    return false;
  }

  /** Where rows have labels, one such as "#2" or "% change" must not vanish as a comment. */
  private void requireNoRow() throws FormatException {
    if (layout.index() > 0) {
      cells.split(lines.bytes(), lines.start(), lines.end(), layout.width());
      if (cells.width() == layout.width()
          && IntStream.range(layout.firstNumber(), layout.width())
              .allMatch(k -> number.parse(cells, k))) {
        throw lines.fault(
            "this may be a comment, or a row whose label starts like one; remove it, or put the label in quotes");
      }
    }
  }

  private void split() throws FormatException {
    int most = layout.width() + Cells.MOST_PADDING;
    cells.splitPadded(lines, layout.width());
    if (cells.count() < layout.width() || cells.width() > layout.width() || cells.count() > most) {
      throw lines.fault(
          "the row has "
              + (cells.count() > most ? "more than " + most : Integer.toString(cells.width()))
              + (cells.width() == 1 ? " cell" : " cells")
              + " where the table has "
              + layout.width()
              + advice());
    }
    if (layout.index() > 0 && TOTAL.matcher(cells.text(layout.margin())).matches()) {
      throw lines.fault(
          "this row of totals is no part of a matrix; remove it, and any column of totals");
    }
    for (int k = 0; k < layout.margin(); k++) {
      if (!cells.isEmpty(k)) {
        throw lines.fault("cell " + (k + 1) + " is filled here, and empty in the rows above");
      }
    }
  }

  private String advice() {
    String header =
        lines.offset() == layout.body().start()
            ? "; if this line is a header, give --skip-lines " + (layout.body().linesBefore() + 1)
            : "";
    return " (read with --delimiter "
        + layout.delimiter().name().toLowerCase(Locale.ROOT)
        + ")"
        + header;
  }

  /** The number in cell k of the row; it is overwritten by the next call. */
  CellNumber number(int k) throws FormatException {
    if (number.parse(cells, k)) {
      return number;
    }
    if (cells.isEmpty(k)) {
      throw lines.fault("cell " + (k + 1) + " is empty; write 0 for a zero" + advice());
    }
    String cell = cells.text(k);
    boolean grouped =
        cell.length() < 40 && cell.matches("[-+]?\\d{1,3}([,.'\\h]\\d{3})+([.,]\\d+)?");
    throw lines.fault(
        "cell "
            + (k + 1)
            + ", "
            + FormatException.quote(cell)
            + ", is not a number"
            + (grouped ? "; save it without thousands separators" : advice()));
  }

  Cells cells() {
    return cells;
  }
}
