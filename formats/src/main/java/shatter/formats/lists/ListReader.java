package shatter.formats.lists;

import java.io.IOException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import shatter.formats.delimited.CellNumber;
import shatter.formats.delimited.Cells;
import shatter.formats.delimited.Comments;
import shatter.formats.delimited.DecimalMark;
import shatter.formats.delimited.Delimiter;
import shatter.formats.delimited.Sample;
import shatter.formats.exchange.Slice;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;
import shatter.formats.table.Columns;
import shatter.formats.table.ListKind;
import shatter.formats.text.LineReader;
import shatter.formats.text.PlainLines;

/** Reads the entries in one part of a list, and refuses any line that does not fit its layout. */
final class ListReader extends EntryReader {
  /** A node and a freedom make one number, node × this + freedom, which sorts as the pair does. */
  static final long FREEDOMS = 100_000;

  private static final long LARGEST_NODE = 1_000_000_000_000L;
  private static final Pattern WEIGHT =
      Pattern.compile("[{ ]['\"]weight['\"]: *+(?:np\\.\\w++\\()?([^,})]*+)");

  private final ListLayout layout;
  private final Columns columns;
  private final LineReader lines;
  private final Cells cells;
  private final CellNumber number = new CellNumber();
  private final Slice slice;

  /** Parses the values, of which only a slice may be wanted. */
  private final CellNumber value;

  private final PlainLines plain;
  private final PlainLines.Values values;
  private final boolean fast;
  private int run;
  private int inRun;

  /** With skimmed values, {@link #re} and {@link #im} mean nothing. */
  ListReader(ListLayout layout, LineReader lines, PlainLines.Values values, Slice slice) {
    this.slice = slice;
    this.value = new CellNumber(slice);
    this.values = values;
    this.layout = layout;
    this.columns = layout.columns();
    this.lines = lines;
    this.cells = new Cells(layout.delimiter());
    boolean imaginary = columns.im() != Columns.NONE;
    // Between semicolons every point must be looked at: it may group thousands.
    this.fast =
        slice.isNearest()
            && layout.kind() == ListKind.ENTRIES
            && layout.delimiter() != Delimiter.SEMICOLON
            && columns.re() != Columns.NONE
            && columns.equals(Columns.inOrder(ListKind.ENTRIES, 0, imaginary ? 4 : 3));
    this.plain = new PlainLines(lines, layout.delimiter().symbol(), 2, imaginary ? 2 : 1);
  }

  @Override
  boolean next() throws IOException {
    if (++inRun >= run && !nextRun()) {
      return nextOfAnySpelling();
    }
    row = (int) plain.number(inRun, 0);
    column = (int) plain.number(inRun, 1);
    re = plain.number(inRun, 2);
    im = columns.im() == Columns.NONE ? 0 : plain.number(inRun, 3);
    complex |= im != 0;
    return true;
  }

  /** The first decimal point goes the slow way, which notes it. */
  private boolean nextRun() {
    // Imaginary parts are looked at until one is not zero.
    PlainLines.Values wanted =
        columns.im() == Columns.NONE || complex ? values : PlainLines.Values.PARSED;
    inRun = 0;
    run =
        fast
            ? plain.next(marks.uses(DecimalMark.POINT) ? wanted : PlainLines.Values.WITHOUT_POINTS)
            : 0;
    return run > 0;
  }

  @Override
  FormatException fault(String reason) {
    return new FormatException(run > 0 ? plain.lineNumber(inRun) : lines.number(), reason);
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private boolean nextOfAnySpelling() throws IOException {
    while (lines.next()) {
      if (Comments.skips(lines)) {
        requireNoEdge();
      } else if (!Sample.isEmptyRow(lines)) {
        parse();
        return true;
      }
      lines.passOver();
    }
    return false;
  }

  /** An edge from a node such as "#rust" must not vanish as a comment. */
  private void requireNoEdge() throws FormatException {
    if (layout.kind() == ListKind.EDGES) {
      cells.split(lines.bytes(), lines.start(), lines.end(), columns.width());
      if (cells.width() == columns.width()
          && cells.text(0).matches("[#%]\\p{L}.*")
          && (columns.re() == Columns.NONE || number.parse(cells, columns.re()))) {
        throw lines.fault(
            "this may be a comment, or an edge whose node starts like one; remove it, or put the name in quotes");
      }
    }
  }

  private void parse() throws FormatException {
    cells.splitPadded(lines, columns.width());
    if (layout.attributes()
        ? cells.count() < 3 || !lines.text().stripTrailing().endsWith("}")
        : cells.count() < columns.width() || cells.width() > columns.width()) {
      throw lines.fault(
          "a line of this list has "
              + (layout.attributes() ? "two nodes and a dictionary" : columns.width() + " cells")
              + ", but this reads "
              + FormatException.quote(lines.text().strip())
              + " (read with --delimiter "
              + layout.delimiter().name().toLowerCase(Locale.ROOT)
              + ")");
    }
    switch (layout.kind()) {
      case ENTRIES -> {
        String advice = "; if it is the name of a node, give --input-format edges";
        row = whole(columns.row(), "a row", 0, Limits.SIDE, advice);
        column = whole(columns.column(), "a column", 0, Limits.SIDE, advice);
      }
      case EDGES -> {
        boolean sides = layout.graph() == GraphKind.BIPARTITE;
        source = sides ? "left:" + name(columns.row()) : name(columns.row());
        target = sides ? "right:" + name(columns.column()) : name(columns.column());
      }
      case ABAQUS -> {
        row = pair(columns.row());
        column = pair(columns.column());
        source = Long.toString(row);
        target = Long.toString(column);
      }
    }
    parseValue();
    if (columns.type() != Columns.NONE) {
      noteDirection(cells.text(columns.type()));
    }
  }

  private void parseValue() throws FormatException {
    re = slice.ofOne();
    im = 0;
    if (layout.attributes()) {
      Matcher weight = WEIGHT.matcher(lines.text());
      if (weight.find()) {
        if (!value.parse(weight.group(1).strip()) || value.isComplex()) {
          throw lines.fault(
              "the weight " + FormatException.quote(weight.group(1)) + " is not a real number");
        }
        re = value.re();
      }
    } else if (columns.im() != Columns.NONE) {
      re = real(columns.re());
      im = real(columns.im());
      complex |= im != 0;
    } else if (columns.re() != Columns.NONE) {
      parseNumber(value, columns.re(), "");
      complex |= value.isComplex();
      re = value.re();
      im = value.im();
    }
  }

  /** Within quotes, a quote is doubled, or as Spark writes it has a backslash before it. */
  private String name(int k) throws FormatException {
    return node(cells.text(k).replace("\\\"", "\"").replace("\"\"", "\""));
  }

  private long pair(int k) throws FormatException {
    return whole(k, "a node", -LARGEST_NODE, LARGEST_NODE, "") * FREEDOMS
        + whole(k + 1, "a freedom", 0, FREEDOMS - 1, "");
  }

  private long whole(int k, String what, long least, long most, String advice)
      throws FormatException {
    parseNumber(number, k, advice);
    long whole = (long) number.re();
    if ((double) whole != number.re() || number.isComplex() || whole < least || whole > most) {
      throw fault(
          k, "should be " + what + ": a whole number from " + least + " to " + most + advice);
    }
    return whole;
  }

  private double real(int k) throws FormatException {
    parseNumber(value, k, "");
    if (value.isComplex()) {
      throw fault(k, "should be a real or an imaginary part, and is complex itself");
    }
    return value.re();
  }

  private void parseNumber(CellNumber parser, int k, String advice) throws FormatException {
    if (!parser.parse(cells, k)) {
      throw fault(k, "is not a number" + advice);
    }
    marks.note(parser, cells, k, lines.number());
  }

  private FormatException fault(int k, String reason) {
    return lines.fault(
        "cell " + (k + 1) + ", " + FormatException.quote(cells.text(k)) + ", " + reason);
  }
}
