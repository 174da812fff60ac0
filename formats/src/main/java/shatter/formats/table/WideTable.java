package shatter.formats.table;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.EntryCursor;
import shatter.formats.exchange.EntrySink;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.storage.FormatException;

/** Reads a table whose columns are the matrix's. Opening runs one job, which counts the rows. */
public final class WideTable {
  private WideTable() {}

  /** The rows of a part, and their first cells for as long as the table may be square. */
  private record Count(long rows, List<String> labels) implements Serializable {}

  /** Opens the table. A first column that only numbers the rows of a square is its index. */
  public static StoredMatrix open(Table table, Meaning.Wide wide, Remarks remarks)
      throws FormatException {
    List<Integer> chosen = new ArrayList<>(wide.entries());
    wide.label().ifPresent(label -> chosen.add(0, label));
    List<Field> fields = chosen.stream().map(table.fields()::get).toList();
    int cells = chosen.size();
    // Both passes use one RDD, since another plan might cut the records elsewhere.
    JavaRDD<Records.Part> parts = table.parts(chosen);
    List<Long> starts = new ArrayList<>(List.of(0L));
    List<String> labels = new ArrayList<>();
    Scans.all(
        parts,
        records -> count(records, cells),
        count -> {
          starts.add(starts.get(starts.size() - 1) + count.rows());
          count.labels().stream().limit(cells - labels.size()).forEach(labels::add);
        });
    long rows = starts.get(starts.size() - 1);
    Field first = fields.get(0);
    List<String> names = fields.stream().skip(1).map(Field::name).toList();
    Map<String, Integer> places = RowOrder.of(first.name(), names, labels, remarks);
    boolean counts = first.holds() == Field.Holds.WHOLE_NUMBERS && RowOrder.counts(labels);
    boolean indexed =
        wide.label().isPresent() || !places.isEmpty() || (counts && rows > 1 && rows == cells - 1);
    if (indexed) {
      remarks.accept("dropped the column " + first.quoted() + " as an index");
    } else if (first.holds() == Field.Holds.WHOLE_NUMBERS && Role.INDEX.isNamedBy(first.name())) {
      remarks.warn(
          "kept the column "
              + first.quoted()
              + " as data; if it is an index, drop it, or put the other columns into one array");
    }
    if (places.isEmpty()) {
      table.remarkOnOrder(remarks);
    }
    int skipped = indexed ? 1 : 0;
    Shape shape = Shape.checked(rows, (long) cells - skipped, false);
    return Assembly.ofPartitions(
        shape,
        Assembly.Places.DISTINCT,
        parts,
        (k, part) ->
            new Rows(part.next().open(), starts.get(k), starts.get(k + 1), skipped, cells, places));
  }

  /** Whether a narrow table is square, with its first column or without it as an index. */
  public static boolean isSquare(Table table, Meaning.Wide wide) throws FormatException {
    int width = wide.entries().size();
    List<String> first =
        Scans.first(table.parts(wide.entries().subList(0, 1)), width + 1, cells -> cells.text(0));
    return first.size() == width
        || (first.size() == width - 1 && RowOrder.counts(first.stream().sorted().toList()));
  }

  private static Count count(Records records, int mostLabels) throws IOException {
    List<String> labels = new ArrayList<>();
    long rows = 0;
    for (; records.next(); rows++) {
      if (rows < mostLabels) {
        labels.add(records.text(0));
      }
    }
    return new Count(rows, labels);
  }

  private static final class Rows implements EntryCursor {
    private final Records records;
    private final long end;
    private final int firstCell;
    private final int cells;
    private final Map<String, Integer> places;
    private long next;

    Rows(
        Records records,
        long start,
        long end,
        int firstCell,
        int cells,
        Map<String, Integer> places) {
      this.records = records;
      this.next = start;
      this.end = end;
      this.firstCell = firstCell;
      this.cells = cells;
      this.places = places;
    }

    @Override
    public boolean advance(EntrySink sink) throws IOException {
      boolean more = records.next();
      long row = more && !places.isEmpty() ? places.getOrDefault(records.text(0), -1) : next;
      if (more != (next < end) || row < 0) {
        throw new FormatException("the table changed while it was being read; cache or save it");
      }
      for (int k = firstCell; more && k < cells; k++) {
        sink.add(row, (long) k - firstCell, records.number(k), 0);
      }
      next++;
      return more;
    }

    @Override
    public void close() throws IOException {
      records.close();
    }
  }
}
