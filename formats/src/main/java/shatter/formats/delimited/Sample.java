package shatter.formats.delimited;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;
import shatter.formats.text.Decimal;
import shatter.formats.text.Encodings;
import shatter.formats.text.LineReader;
import shatter.formats.text.TextPart;

/** The first lines of a table, from which its delimiter and its layout are judged. */
public record Sample(List<Line> lines, @Nullable Delimiter declared) {
  private static final int MOST_LINES = 200;

  /** Once it has this many bytes and a few lines, the sample is large enough. */
  private static final int ENOUGH_BYTES = 1 << 20;

  private static final int FEWEST_LINES = 6;
  private static final Pattern BANNER = Pattern.compile("(?i)%\\s*MatrixMarket");
  private static final Pattern EXCEL_HINT = Pattern.compile("(?i)\"?sep=([,;\t ])\"?");

  /** A line that is no comment, and the text from it on. */
  public record Line(byte[] bytes, TextPart rest) {
    public long number() {
      return rest.linesBefore() + 1;
    }

    public Cells cells(Delimiter delimiter, int most) {
      Cells cells = new Cells(delimiter);
      cells.split(bytes, 0, bytes.length, most);
      return cells;
    }

    /** The cells up to the last that is not empty, and at most one more than {@code most}. */
    public List<String> texts(Delimiter delimiter, int most) {
      Cells cells = cells(delimiter, most);
      return IntStream.range(0, cells.width()).mapToObj(cells::text).toList();
    }
  }

  public static Sample read(Bytes text, int skipLines) throws IOException {
    List<Line> lines = new ArrayList<>();
    Delimiter declared = null;
    long size = 0;
    try (LineReader reader = TextPart.whole(text).open()) {
      while (wantsMore(lines.size(), size) && reader.next()) {
        if (lines.isEmpty()) {
          reader.requireInPreamble();
        }
        if (reader.number() > skipLines && mentionsBanner(reader)) {
          throw reader.fault(
              "a Matrix Market banner must start the file, and its line; remove what precedes it");
        }
        Matcher hint = EXCEL_HINT.matcher(reader.number() == 1 ? reader.text() : "");
        if (hint.matches()) {
          declared = Delimiter.of(hint.group(1).charAt(0));
        } else if (reader.number() > skipLines && !Comments.skips(reader) && !isEmptyRow(reader)) {
          lines.add(
              new Line(
                  Arrays.copyOfRange(reader.bytes(), reader.start(), reader.end()),
                  reader.fromHere()));
          size += reader.end() - reader.start();
        } else {
          reader.passOver();
        }
      }
    }
    if (lines.isEmpty()) {
      throw new FormatException(
          "it holds no numbers" + (skipLines > 0 ? " below line " + skipLines : ""));
    }
    return new Sample(lines, declared);
  }

  /** Read as a table, the entries of such a file would pass for three columns of a matrix. */
  private static boolean mentionsBanner(LineReader line) {
    return BANNER
        .matcher(
            Encodings.decode(line.bytes(), line.start(), Math.min(line.end(), line.start() + 100)))
        .find();
  }

  private static boolean wantsMore(int lines, long size) {
    return lines < MOST_LINES
        && (size < ENOUGH_BYTES || (lines < FEWEST_LINES && size < Limits.LINE_BYTES));
  }

  /** Whether the line is only delimiters and quotes, as a spreadsheet saves an empty row. */
  public static boolean isEmptyRow(LineReader line) {
    for (int at = line.start(); at < line.end(); at++) {
      byte b = line.bytes()[at];
      if (b != ',' && b != ';' && b != '"' && !Decimal.isBlank(b)) {
        return false;
      }
    }
    return true;
  }

  /** The later half of the lines, which titles and headers are unlikely to reach. */
  List<Line> tail() {
    return lines.subList(lines.size() / 2, lines.size());
  }

  /** A semicolon or tab if most rows have one; else a comma, unless commas are decimal marks. */
  public Delimiter delimiter() {
    if (declared != null) {
      return declared;
    }
    for (Delimiter candidate : List.of(Delimiter.SEMICOLON, Delimiter.TAB)) {
      if (mostRows(line -> separates(line, candidate))) {
        return candidate;
      }
    }
    boolean commas = mostRows(line -> line.cells(Delimiter.COMMA, 1).count() > 1);
    boolean decimalCommas =
        mostRows(line -> isNumeric(line, Delimiter.SPACE) && !isNumeric(line, Delimiter.COMMA));

    return commas && !decimalCommas ? Delimiter.COMMA : Delimiter.SPACE;
  }

  private boolean mostRows(Predicate<Line> test) {
    return 2 * tail().stream().filter(test).count() >= tail().size();
  }

  /**
   * Whether the delimiter stands between two cells; a tab that indents or follows a comma does not.
   */
  private static boolean separates(Line line, Delimiter delimiter) {
    Cells cells = line.cells(delimiter, MOST_LINES);
    int[] filled =
        IntStream.range(0, cells.count()).filter(k -> !cells.isEmpty(k)).limit(2).toArray();
    if (filled.length == 1 && delimiter == Delimiter.SEMICOLON) {
      return cells.count() > 1 && new CellNumber().parse(cells, filled[0]);
    }
    return filled.length == 2 && !cells.text(filled[0]).endsWith(",");
  }

  /**
   * Whether the line starts with two cells or more, which are numbers but perhaps for the first.
   */
  private static boolean isNumeric(Line line, Delimiter delimiter) {
    Cells cells = line.cells(delimiter, MOST_LINES);
    CellNumber number = new CellNumber();
    return cells.width() > 1
        && (number.parse(cells, 0) || (Cells.isName(cells.text(0)) && !cells.text(0).contains(",")))
        && IntStream.range(1, cells.width()).allMatch(k -> number.parse(cells, k));
  }
}
