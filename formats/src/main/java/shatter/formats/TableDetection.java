package shatter.formats;

import java.util.Optional;
import shatter.formats.ReadOptions.TextFormat;
import shatter.formats.exchange.Remarks;
import shatter.formats.lists.ListFile;
import shatter.formats.lists.TableList;
import shatter.formats.storage.FormatException;
import shatter.formats.table.ListKind;
import shatter.formats.table.Meaning;
import shatter.formats.table.Schema;
import shatter.formats.table.Table;
import shatter.formats.table.VectorTable;
import shatter.formats.table.WideTable;

/** Hands a Parquet table or a DataFrame to the reader that its columns and the options call for. */
record TableDetection(Table table, ReadOptions options, Remarks remarks) {
  Content open() throws FormatException {
    Schema schema = table.schema();
    TextFormat format = options.textFormat;
    if (format == TextFormat.ENTRIES || format == TextFormat.EDGES) {
      return list(askedFor(schema, ListKind.valueOf(format.name())));
    }
    Meaning meaning = format == TextFormat.CSV ? schema.wide() : schema.meaning(remarks);
    if (meaning instanceof Meaning.Listing listing) {
      return list(listing);
    }
    if (meaning instanceof Meaning.IndexedRows rows) {
      var settings =
          new VectorTable.Settings(Optional.ofNullable(options.indexBase), options.square);
      return Content.of(VectorTable.open(table, rows, settings, remarks));
    }
    return wideOrList(schema, (Meaning.Wide) meaning);
  }

  /** As in text, a few columns that are no square may be entries, where a square is needed. */
  private Content wideOrList(Schema schema, Meaning.Wide wide) throws FormatException {
    if (options.textFormat != TextFormat.CSV
        && (options.square || options.mirrors())
        && schema.mayBeEntries()
        && !WideTable.isSquare(table, wide)) {
      ListFile.Settings settings = options.forList(ListKind.ENTRIES, ListFile.NodeOrder.SORTED);
      schema.requireNoTimestamps(0);
      return list(
          schema.inOrder(ListKind.ENTRIES, 0, remarks),
          options.mirrors() ? settings : settings.asGuess());
    }
    return Content.of(WideTable.open(table, wide, remarks));
  }

  private Meaning.Listing askedFor(Schema schema, ListKind kind) throws FormatException {
    Optional<Meaning.Listing> named = schema.namedList();
    if (named.isPresent()) {
      return new Meaning.Listing(kind, schema.settled(named.get(), remarks).columns());
    }
    int width = schema.fields().size();
    if (width < kind.fewest || width > kind.most) {
      throw new FormatException(
          kind.noun + " holds " + kind.cells + ", but this table has " + width + " columns");
    }
    return schema.inOrder(kind, 0, remarks);
  }

  private Content list(Meaning.Listing listing) throws FormatException {
    return list(listing, options.forList(listing.kind(), ListFile.NodeOrder.SORTED));
  }

  private Content list(Meaning.Listing listing, ListFile.Settings settings) throws FormatException {
    table.schema().requireTypes(listing);
    boolean fromZero = options.shape != null || table.countsFromZero(listing.columns());
    boolean unsaid = options.indexBase == null;
    ListFile list =
        TableList.open(
            table, listing.columns(), fromZero && unsaid ? settings.fromZero() : settings, remarks);
    if (unsaid && options.shape == null && list.lacksIndexZero()) {
      remarks.warn(
          "no row or column is numbered 0, so they may count from 0 or from 1; say which with --index-base");
    }
    return new Content.Listed(list);
  }
}
