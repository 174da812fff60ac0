package shatter.formats.delimited;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.EntryCursor;
import shatter.formats.exchange.EntrySink;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.Slice;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;
import shatter.formats.table.RowOrder;
import shatter.formats.text.LineReader;
import shatter.formats.text.Survey;
import shatter.formats.text.TextPart;

/**
 * Reads delimited text, in parts. Opening runs one Spark job over the whole text, since only that
 * shows the number of rows, whether any entry is complex, and what the decimal mark is.
 */
public final class TableFile {
  private TableFile() {}

  /**
   * Opens the table, and checks every cell.
   *
   * @param partBytes as for {@link Survey#cut}
   */
  public static StoredMatrix open(
      JavaSparkContext context,
      Bytes text,
      TableOptions options,
      long partBytes,
      Consumer<String> notes)
      throws IOException {
    Sample sample = Sample.read(text, Objects.requireNonNullElse(options.skipLines(), 0));
    TableLayout layout = new LayoutGuess(sample, options).layout(notes);
    List<Survey.Finding<Tally>> found =
        Survey.run(
            context,
            Survey.cut(context, layout.body(), partBytes),
            lines -> Tally.of(layout, lines));
    List<TextPart> parts = new ArrayList<>();
    long[] before = new long[found.size()];
    Tally all = new Tally();
    for (Survey.Finding<Tally> finding : found) {
      before[parts.size()] = all.rows;
      parts.add(finding.part());
      all.append(finding.summary(), finding.part().linesBefore());
      if (all.labels.size() < layout.width()) {
        all.labels.addAll(finding.summary().labels);
      }
    }
    all.marks.judge(layout.delimiter(), options.decimalMark(), notes);
    if (all.quotients) {
      notes.accept("read cells such as 1/3 as fractions");
    }
    int headerRows = firstRowIsHeader(layout, all, notes) ? 1 : 0;
    Map<String, Integer> places =
        options.indexColumns() == null ? placesByLabel(layout, all, notes) : Map.of();
    boolean index =
        options.indexColumns() == null
            && (places.isEmpty() ? firstColumnIsIndex(layout, all, notes) : layout.index() == 0);
    int firstCell = layout.firstNumber() + (index ? 1 : 0);
    Shape shape =
        Shape.checked(all.rows - headerRows, (long) layout.width() - firstCell, all.complex);
    return StoredMatrix.ofText(
        shape,
        slice ->
            Assembly.ofParts(
                    shape,
                    Assembly.Places.DISTINCT,
                    parts.size(),
                    k ->
                        new Rows(
                            layout, parts.get(k), before[k] - headerRows, firstCell, places, slice))
                .loader());
  }

  /** The row of each label, if the rows do not already stand in the order that those give. */
  private static Map<String, Integer> placesByLabel(
      TableLayout layout, Tally all, Consumer<String> notes) {
    List<String> names = layout.names();
    if (names.size() != layout.width() || all.rows != names.size() - layout.margin() - 1) {
      return Map.of();
    }
    Map<String, Integer> places =
        RowOrder.of(
            names.get(layout.margin()),
            names.subList(layout.margin() + 1, names.size()),
            all.labels,
            notes);
    boolean inOrder =
        IntStream.range(0, all.labels.size())
            .allMatch(k -> places.getOrDefault(all.labels.get(k), k) == k);
    return inOrder ? Map.of() : places;
  }

  /** Judges a first row of 0, 1, 2, ..., which is what pandas writes for columns without names. */
  private static boolean firstRowIsHeader(TableLayout layout, Tally all, Consumer<String> notes)
      throws FormatException {
    if (!layout.countingRow() || all.rows == 1) {
      return false;
    }
    long line = layout.body().linesBefore() + 1;
    boolean fractions = all.marks.uses(DecimalMark.POINT) || all.marks.uses(DecimalMark.COMMA);
    boolean squareWithout = all.rows == layout.width() + 1L;
    if (squareWithout && fractions) {
      notes.accept(
          "skipped line "
              + line
              + " as a header that numbers the columns; --skip-lines "
              + (line - 1)
              + " keeps it");
      return true;
    }
    if (squareWithout || (fractions && all.rows != layout.width())) {
      throw new FormatException(
          line,
          "this row may be data, or a header that numbers the columns; --skip-lines "
              + (line - 1)
              + " keeps it, and --skip-lines "
              + line
              + " skips it");
    }
    if (layout.width() > 2) {
      notes.accept(
          "kept line "
              + line
              + " as data, though it counts from 0; --skip-lines "
              + line
              + " skips it");
    }
    return false;
  }

  /** Judges a first column that counts the rows, where no empty corner marks it as an index. */
  private static boolean firstColumnIsIndex(TableLayout layout, Tally all, Consumer<String> notes)
      throws FormatException {
    if (layout.index() > 0 || all.countsFrom < 0 || all.countsFrom > 1 || all.rows < 2) {
      return false;
    }
    boolean squareWithout = layout.width() - layout.margin() == all.rows + 1;
    if (squareWithout && layout.headed()) {
      notes.accept(
          "dropped the first column as an index, since it counts the rows; --index-columns 0 keeps it");
      return true;
    }
    if (squareWithout && all.rows > 2) {
      throw new FormatException(
          layout.body().linesBefore() + 1,
          "the first column counts the rows, and may be data or an index; --index-columns 0 keeps it, and --index-columns 1 drops it");
    }
    if (all.rows > 2 && layout.width() > 1) {
      notes.accept(
          "kept the first column as data, though it counts the rows; --index-columns 1 drops it");
    }
    return false;
  }

  private static final class Rows implements EntryCursor {
    private final LineReader lines;
    private final RowReader reader;
    private final int firstCell;
    private final int width;
    private final int labelCell;
    private final Map<String, Integer> places;
    private long row;

    /** Row -1 is a header that was counted as a row. */
    Rows(
        TableLayout layout,
        TextPart part,
        long firstRow,
        int firstCell,
        Map<String, Integer> places,
        Slice slice)
        throws IOException {
      this.labelCell = layout.margin();
      this.places = places;
      this.lines = part.open();
      this.reader = new RowReader(layout, lines, slice);
      this.firstCell = firstCell;
      this.width = layout.width();
      this.row = firstRow;
    }

    @Override
    public boolean advance(EntrySink sink) throws IOException {
      if (!reader.next()) {
        return false;
      }
      long place = places.isEmpty() ? row : places.getOrDefault(reader.cells().text(labelCell), -1);
      for (int k = firstCell; k < width && row >= 0; k++) {
        CellNumber number = reader.number(k);
        try {
          sink.add(place, (long) k - firstCell, number.re(), number.im());
        } catch (FormatException e) {
          throw lines.fault(e.reason());
        }
      }
      row++;
      return true;
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }
}
