package shatter.formats.lists;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.Slice;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.storage.FormatException;
import shatter.formats.table.ListKind;
import shatter.formats.text.PlainLines;
import shatter.formats.text.Survey;
import shatter.formats.text.TextPart;

/** Opens a list that is delimited text. */
public final class TextList {
  private TextList() {}

  /**
   * Opens the list, and checks the layout of every line.
   *
   * @param partBytes as for {@link Survey#cut}
   */
  public static ListFile open(
      JavaSparkContext context,
      ListGuess guess,
      ListFile.Settings settings,
      long partBytes,
      Remarks remarks)
      throws IOException {
    ListLayout layout = guess.layout(settings.kind(), remarks);
    List<TextPart> parts = new ArrayList<>();
    ListTally tally = new ListTally();
    Survey.<ListTally>runInWaves(
        context,
        Survey.cut(context, layout.body(), partBytes),
        lines ->
            ListTally.of(
                new ListReader(layout, lines, PlainLines.Values.SKIMMED, Slice.NEAREST), settings),
        finding -> {
          parts.add(finding.part());
          tally.append(finding.summary(), finding.part().linesBefore());
        });
    tally.marks.judge(layout.delimiter(), guess.options().decimalMark(), remarks);
    if (settings.kind() == ListKind.ENTRIES) {
      requireNoSizeLine(guess, tally, layout.body().linesBefore() + 1);
    }
    ListFile.Loader loader =
        (shape, placement) ->
            StoredMatrix.ofText(
                shape,
                slice ->
                    Assembly.ofParts(
                            shape,
                            Assembly.Places.REPEATED,
                            parts.size(),
                            k ->
                                placement.of(
                                    new ListReader(
                                        layout,
                                        parts.get(k).open(),
                                        PlainLines.Values.PARSED,
                                        slice)))
                        .loader());
    return new ListFile(settings, layout.graph(), tally, loader, remarks);
  }

  private static void requireNoSizeLine(ListGuess guess, ListTally tally, long line)
      throws FormatException {
    long[] sizes = {tally.lastRow, tally.lastColumn, tally.entries - 1};
    if (tally.entries > 1
        && guess.possibleSizes().filter(s -> Arrays.equals(s, sizes)).isPresent()) {
      throw new FormatException(
          line,
          "this may be an entry, or the rows, columns and count of those that follow; --skip-lines "
              + (line - 1)
              + " keeps it, and --input-format mtx reads it as their sizes");
    }
  }
}
