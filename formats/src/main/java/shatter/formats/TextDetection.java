package shatter.formats;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.formats.ReadOptions.TextFormat;
import shatter.formats.delimited.TableFile;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.harwell.HarwellBoeingFile;
import shatter.formats.lists.ListFile;
import shatter.formats.lists.ListGuess;
import shatter.formats.lists.TextList;
import shatter.formats.literal.LiteralFile;
import shatter.formats.market.MarketFile;
import shatter.formats.octave.OctaveFile;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;
import shatter.formats.table.ListKind;
import shatter.formats.text.JoinedText;

/** Tells the text formats apart: first those that announce themselves, and a table last. */
record TextDetection(
    JavaSparkContext context, ReadOptions options, Bytes text, String extension, Remarks notes) {

  Content open() throws IOException {
    if (HarwellBoeingFile.recognizes(text)) {
      return Content.of(HarwellBoeingFile.open(text, notes));
    }
    TextFormat format = options.textFormat;
    boolean banner = MarketFile.hasBanner(text);
    boolean table = format == TextFormat.CSV;
    if (!banner && !table && format != TextFormat.MTX && !options.placesTable()) {
      if (OctaveFile.recognizes(text)) {
        return Content.of(
            OctaveFile.variables(text, options.partBytes, notes).choose(options.variable, notes));
      }
      if (LiteralFile.recognizes(text)) {
        return Content.of(LiteralFile.variables(text, notes).choose(options.variable, notes));
      }
    }
    // What was noted on the way to a table does not hold for a list.
    List<String> tableNotes = new ArrayList<>();
    if (banner || format == TextFormat.MTX || (format == null && !isMarkedAsGraph())) {
      Optional<StoredMatrix> market =
          MarketFile.open(text, hint(), options.partBytes, tableNotes::add);
      if (market.isPresent()) {
        tableNotes.forEach(notes);
        return Content.of(market.get());
      }
    }
    if (format == TextFormat.MTX) {
      throw new FormatException("it starts with neither a Matrix Market banner nor a size line");
    }
    if (format == null && extension.matches("hb|rb|[rcpi][suhzr][ae]")) {
      return Content.of(HarwellBoeingFile.open(text, notes));
    }
    return delimited(tableNotes);
  }

  /** The first edge of a graph can look like the size line of a Matrix Market file. */
  private boolean isMarkedAsGraph() {
    try {
      return hint() != MarketFile.Hint.MARKET
          && new ListGuess(text, options.table()).isMarkedAsGraph();
    } catch (IOException e) {
      // Whichever reader gets the text will name its fault.
      return false;
    }
  }

  /** Opens text that can only be a table or a list. */
  Content delimited(List<String> tableNotes) throws IOException {
    if (options.textFormat == TextFormat.MTX) {
      throw new FormatException("a Matrix Market file does not come in parts");
    }
    Content content =
        options.textFormat == TextFormat.CSV
            ? Content.of(table(tableNotes))
            : listOrTable(tableNotes);
    if (content instanceof Content.Sized) {
      tableNotes.forEach(notes);
    }
    return content;
  }

  private Content listOrTable(List<String> tableNotes) throws IOException {
    ListGuess guess = new ListGuess(text, options.table());
    Optional<ListKind> kind =
        options.textFormat != null
            ? Optional.of(ListKind.valueOf(options.textFormat.name()))
            : guess.declared(extension.equals("mtx"));
    if (kind.isPresent()) {
      return list(guess, settings(kind.get()));
    }
    kind = options.square || options.mirrors() ? guess.plausible() : Optional.empty();
    if (kind.isEmpty() && options.mirrors() && guess.hasOnlyPairs()) {
      kind = Optional.of(ListKind.EDGES);
    }
    if (kind.isEmpty()) {
      return Content.of(table(tableNotes));
    }
    if (!options.mirrors() && guess.maybeSquare()) {
      StoredMatrix table = table(tableNotes);
      if (table.shape().rows() == table.shape().columns()) {
        return new Content.Sized(table, true);
      }
    }
    if (kind.get() == ListKind.ENTRIES) {
      guess.requireNoTimestamps();
    }
    ListFile.Settings settings = settings(kind.get());
    return list(guess, options.mirrors() ? settings : settings.asGuess());
  }

  private ListFile.Settings settings(ListKind kind) {
    return options.forList(
        kind,
        text instanceof JoinedText ? ListFile.NodeOrder.SORTED : ListFile.NodeOrder.OF_APPEARANCE);
  }

  private Content list(ListGuess guess, ListFile.Settings settings) throws IOException {
    return new Content.Listed(TextList.open(context, guess, settings, options.partBytes, notes));
  }

  private StoredMatrix table(List<String> tableNotes) throws IOException {
    return TableFile.open(context, text, options.table(), options.partBytes, tableNotes::add);
  }

  private MarketFile.Hint hint() {
    if (options.textFormat == TextFormat.MTX || Set.of("mtx", "mm").contains(extension)) {
      return MarketFile.Hint.MARKET;
    }
    return Set.of("csv", "tsv", "txt", "dat").contains(extension)
        ? MarketFile.Hint.TABLE
        : MarketFile.Hint.NONE;
  }
}
