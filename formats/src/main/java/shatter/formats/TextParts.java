package shatter.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.blockmatrix.BadInputException;
import shatter.formats.delimited.Cells;
import shatter.formats.delimited.Comments;
import shatter.formats.delimited.Delimiter;
import shatter.formats.delimited.Sample;
import shatter.formats.delimited.TableOptions;
import shatter.formats.market.MarketFile;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.Compression;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;
import shatter.formats.table.PartFiles;
import shatter.formats.table.RowOrder;
import shatter.formats.table.Schema;
import shatter.formats.text.Encodings;
import shatter.formats.text.JoinedText;
import shatter.formats.text.LineReader;
import shatter.formats.text.TextPart;

/** The files of a folder or glob of delimited text, as one text with one header. */
final class TextParts {
  private final List<String> names;
  private final List<Bytes> members = new ArrayList<>();

  /** For each member, the lines of its file that it leaves out. */
  private final List<Long> skipped = new ArrayList<>();

  private final boolean numberedHeader;

  /** The first line of a file that is no comment, its cells, and what follows it. */
  private record Top(List<String> cells, TextPart from, TextPart rest) {}

  /** Reads the first line of each file on the driver. */
  TextParts(Map<String, Bytes> files, TableOptions options) throws IOException {
    names = List.copyOf(files.keySet());
    List<Top> tops = new ArrayList<>();
    for (Map.Entry<String, Bytes> file : files.entrySet()) {
      Bytes text = Encodings.asciiCompatible(Compression.unwrap(file.getValue()));
      if (!Detection.isText(text) || MarketFile.hasBanner(text)) {
        throw PartFiles.notAPart(file.getKey());
      }
      tops.add(top(text, options));
    }
    List<Top> filled = tops.stream().filter(top -> !top.cells().isEmpty()).toList();
    List<String> header = filled.isEmpty() ? List.of() : filled.get(0).cells();
    boolean repeated =
        filled.size() > 1 && filled.stream().allMatch(top -> top.cells().equals(header));
    numberedHeader = repeated && options.skipLines() == null && countsColumns(header);
    boolean headed =
        isListHeader(header)
            || (repeated && (countsColumns(header) || header.stream().anyMatch(Cells::isName)));
    boolean first = true;
    for (Top top : tops) {
      if (isListHeader(top.cells()) && !top.cells().equals(header)) {
        throw new FormatException(
            FormatException.quote(names.get(members.size()))
                + " has another header than the first part");
      }
      TextPart body =
          first
              ? TextPart.whole(top.from().text())
              : headed && top.cells().equals(header) ? top.rest() : top.from();
      members.add(body.text().range(body.start(), Long.MAX_VALUE));
      skipped.add(body.linesBefore());
      first &= top.cells().isEmpty();
    }
  }

  private static Top top(Bytes text, TableOptions options) throws IOException {
    try (LineReader lines = TextPart.whole(text).open()) {
      while (lines.next()) {
        lines.requireInPreamble();
        if (lines.number() > Objects.requireNonNullElse(options.skipLines(), 0)
            && !Comments.skips(lines)) {
          byte[] bytes = Arrays.copyOfRange(lines.bytes(), lines.start(), lines.end());
          Sample.Line line = new Sample.Line(bytes, lines.fromHere());
          Delimiter delimiter = new Sample(List.of(line), options.delimiter()).delimiter();
          return new Top(line.texts(delimiter, Limits.SIDE), lines.fromHere(), lines.afterHere());
        }
      }
      return new Top(List.of(), lines.afterHere(), lines.afterHere());
    }
  }

  private static boolean isListHeader(List<String> cells) {
    return cells.stream().allMatch(Cells::isName) && Schema.ofNames(cells).namedList().isPresent();
  }

  /** Whether the cells count up from 0 or 1, as the names of columns do in pandas or a pivot. */
  private static boolean countsColumns(List<String> cells) {
    return cells.size() > 1 && RowOrder.counts(cells);
  }

  Bytes text() {
    return new JoinedText(members);
  }

  /** The options for the joined text. Numbers that start every part are no row of the matrix. */
  ReadOptions refine(ReadOptions options) {
    return numberedHeader ? options.withSkipLines(1) : options;
  }

  /** A fault in the joined text, placed in its own file. One job counts the files' lines for it. */
  BadInputException refusal(JavaSparkContext context, FormatException fault, String name) {
    if (fault.line() == 0) {
      return fault.in(name);
    }
    List<Bytes> all = members;
    List<Long> counts =
        context
            .parallelize(IntStream.range(0, all.size()).boxed().toList(), all.size())
            .map(k -> countLines(all.get(k)))
            .collect();
    long line = fault.line();
    int k = 0;
    while (k + 1 < counts.size() && line > counts.get(k)) {
      line -= counts.get(k++);
    }
    return new FormatException(line + skipped.get(k), fault.reason())
        .in(name + " (" + FormatException.quote(names.get(k)) + ")");
  }

  private static long countLines(Bytes text) {
    long count = 0;
    try (LineReader lines = TextPart.whole(text).open()) {
      while (lines.next()) {
        count++;
      }
    } catch (IOException unreadable) {
      // The fault lies here if it is not earlier.
      return Long.MAX_VALUE;
    }
    return count;
  }
}
