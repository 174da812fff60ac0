package shatter.formats.delimited;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import shatter.formats.storage.FormatException;
import shatter.formats.text.Encodings;

/** Judges from a sample which lines and columns of a table are not part of the matrix. */
final class LayoutGuess {
  private static final Pattern ENTRY_TABLE =
      Pattern.compile(
          "(?i)\\W*(rows?|i)\\W+(col(umn)?s?|j)\\W+(val(ue)?s?|x|v|data|re(al)?\\W+im(ag)?)\\W*");

  private final TableOptions options;
  private final Delimiter delimiter;
  private final List<RowProfile> rows = new ArrayList<>();
  private final List<RowProfile> tail;
  private final int width;
  private final boolean labelled;

  LayoutGuess(Sample sample, TableOptions options) throws FormatException {
    this.options = options;
    this.delimiter = options.delimiter() != null ? options.delimiter() : sample.delimiter();
    for (Sample.Line line : sample.lines()) {
      rows.add(RowProfile.of(line, delimiter));
    }
    List<RowProfile> numeric =
        rows.stream().filter(row -> row.values() > row.names() || !row.startsWithName()).toList();
    if (numeric.isEmpty()) {
      RowProfile last = rows.get(rows.size() - 1);
      throw new FormatException(
          last.line().number(),
          FormatException.quote(last.first())
              + " is not a number, and no line before it is a row of numbers; if it is a list of edges, give --input-format edges, and --symmetric if they are undirected");
    }
    this.tail = numeric.subList(numeric.size() / 2, numeric.size());
    this.width = commonestWidth(numeric, tail);
    this.labelled =
        width > 1 && mostlyLabelled(numeric.stream().filter(row -> row.width() == width).toList());
  }

  /**
   * The width of most rows, and of two as common the earlier; rows with a label count from the
   * tail.
   */
  private static int commonestWidth(List<RowProfile> numeric, List<RowProfile> tail) {
    Map<Integer, Integer> counts = new LinkedHashMap<>();
    for (RowProfile row : numeric) {
      if (!row.startsWithName() || row.line().number() >= tail.get(0).line().number()) {
        counts.merge(row.width(), 1, Integer::sum);
      }
    }
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** A name in a few first cells is a mistake in them, not a column of labels. */
  private static boolean mostlyLabelled(List<RowProfile> full) {
    List<RowProfile> body =
        full.size() > 1 && full.get(0).indent() > full.get(1).indent()
            ? full.subList(1, full.size())
            : full;
    return body.stream().allMatch(RowProfile::startsWithName);
  }

  TableLayout layout(Consumer<String> notes) throws FormatException {
    int top = options.skipLines() == null ? firstRow() : 0;
    List<RowProfile> above = rows.subList(0, top);
    List<RowProfile> body = rows.subList(top, rows.size());
    RowProfile first = body.get(0);
    int margin = body.stream().mapToInt(RowProfile::indent).min().orElse(0);
    List<RowProfile> headers =
        above.stream().filter(row -> row.isGapless() && row.indent() <= margin + 1).toList();
    int columns = width;
    int emptyColumns = margin;
    for (RowProfile header : headers) {
      rejectEntryTable(header);
      // A column that has a name and no numbers is a column of empty cells.
      if (header.width() >= width
          && header.width() <= first.cells()
          && (header.names() > 0 || header.indent() > 0)) {
        columns = Math.max(columns, header.width());
        emptyColumns = Math.min(emptyColumns, header.indent());
      }
    }
    List<RowProfile> full = headers.stream().filter(row -> row.width() == width).toList();
    boolean blankCorner =
        !full.isEmpty() && full.stream().allMatch(row -> row.indent() == margin + 1);
    // R's write.table leaves the corner out.
    boolean noCorner =
        top > 0
            && rows.get(top - 1).width() == width - 1
            && rows.get(top - 1).isGapless()
            && full.isEmpty()
            && (counts(body) || first.line().bytes()[0] == '"')
            && rows.get(top - 1).values() == 0;
    boolean numberedHeader = top > 0 && isNumberedHeader(top - 1);
    int index = labelled || blankCorner || noCorner || numberedHeader ? 1 : 0;
    if (options.indexColumns() != null) {
      index = options.indexColumns();
      emptyColumns = 0;
    } else if (index + emptyColumns > 0) {
      notes.accept(
          (index > 0
                  ? "dropped column "
                      + (emptyColumns + 1)
                      + " as an index, which starts with "
                      + FormatException.quote(first.first())
                  : "dropped the empty cells that start every row")
              + "; --index-columns N overrules this");
    }
    if (index + emptyColumns >= columns) {
      throw new FormatException(
          first.line().number(),
          "no column is left beside the index: a row has " + columns + " cells");
    }
    if (top > 0) {
      long last = first.line().number() - 1;
      notes.accept(
          "skipped "
              + (last == 1 ? "line 1" : "lines 1 to " + last)
              + " as a title or header; --skip-lines N overrules this");
    }
    int named = columns;
    if (body.stream().allMatch(row -> row.cells() > named)) {
      notes.accept("dropped the empty cells that end every row; write 0 in them if they are zeros");
    }
    boolean countingRow =
        options.skipLines() == null
            && full.isEmpty()
            && index == 0
            && first.startsWith(0)
            && first.countsFrom() == 1;
    List<String> names =
        full.isEmpty() ? List.of() : full.get(full.size() - 1).line().texts(delimiter, width);
    return new TableLayout(
        first.line().rest(), delimiter, columns, emptyColumns, index, names, countingRow);
  }

  private int firstRow() {
    int top = 0;
    while (top < rows.size() - 1 && (isText(rows.get(top)) || isNumberedHeader(top))) {
      top++;
    }
    return top;
  }

  /** A first row with one bad cell must not pass for a header, and vanish. */
  private boolean isText(RowProfile row) {
    if (!row.startsWithName()) {
      return row.names() > row.values() + 1 && row.width() != width;
    }
    return labelled
        ? row.values() == 0 || row.names() > row.values() || (row.width() == 2 && width > 3)
        : row.values() <= row.names() || row.width() != width;
  }

  /** Whether the row numbers the columns, as pandas does, above a column that names the rows. */
  private boolean isNumberedHeader(int k) {
    RowProfile row = rows.get(k);
    List<RowProfile> below = rows.subList(k + 1, rows.size());
    boolean cornerless =
        row.width() == width - 1 && row.startsWith(0) && (row.countsFrom() == 1 || width == 2);
    if (below.isEmpty() || cornerless) {
      return !below.isEmpty() && (labelled || counts(below));
    }
    if (row.width() < width
        || row.width() > below.get(0).cells()
        || !(row.indent() == 1 || (row.indent() == 0 && row.startsWithName()))) {
      return false;
    }
    boolean numbered = row.countsFrom() == 0 || row.countsFrom() == 1;
    if (labelled) {
      return row.indent() == 1;
    }
    return (numbered && counts(below)) || (row.indent() == 1 && repeatsIndex(row, below));
  }

  /** Whether the header lists the same keys as the first column, as for the nodes of a graph. */
  private boolean repeatsIndex(RowProfile header, List<RowProfile> below) {
    Cells keys = header.line().cells(delimiter, below.size());
    return below.size() > 1
        && below.size() < width
        && IntStream.range(0, below.size())
            .allMatch(k -> keys.text(k + 1).equals(below.get(k).first()));
  }

  private static boolean counts(List<RowProfile> body) {
    int from = body.get(0).startsWith(0) ? 0 : 1;
    return IntStream.range(0, body.size()).allMatch(k -> body.get(k).startsWith((long) from + k));
  }

  private static void rejectEntryTable(RowProfile header) throws FormatException {
    byte[] line = header.line().bytes();
    if (header.width() <= 4
        && ENTRY_TABLE.matcher(Encodings.decode(line, 0, line.length)).matches()) {
      throw new FormatException(
          header.line().number(),
          "this header suggests a list of entries rather than the rows of a matrix; give --input-format entries,"
              + " or read it as it stands with --skip-lines "
              + header.line().number());
    }
  }
}
