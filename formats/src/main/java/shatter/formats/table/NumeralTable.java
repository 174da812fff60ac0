package shatter.formats.table;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import shatter.formats.exchange.Remarks;
import shatter.formats.storage.FormatException;
import shatter.formats.table.Field.Holds;
import shatter.formats.text.Decimal;

/**
 * A table whose strings are read as numbers where they spell them, as they would be in a file of
 * text. Spark reads every column of CSV as strings unless it is told otherwise.
 */
public final class NumeralTable implements Table {
  private final Table table;
  private final List<Field> fields;

  private NumeralTable(Table table, List<Field> fields) {
    this.table = table;
    this.fields = fields;
  }

  /** The table as its first records show it. If it has strings, that takes one small job. */
  public static Table of(Table table) throws FormatException {
    List<Field> fields = new ArrayList<>(table.fields());
    List<Integer> strings =
        IntStream.range(0, fields.size())
            .filter(k -> fields.get(k).holds() == Holds.TEXT)
            .boxed()
            .toList();
    if (strings.isEmpty()) {
      return table;
    }
    int count = strings.size();
    List<List<Holds>> sample =
        Scans.first(table.parts(strings), Scans.SAMPLED_RECORDS, cells -> kinds(cells, count));
    for (int k = 0; k < count; k++) {
      Set<Holds> seen = EnumSet.noneOf(Holds.class);
      for (List<Holds> record : sample) {
        seen.add(record.get(k));
      }
      Holds holds =
          Stream.of(Holds.TEXT, Holds.NUMBERS, Holds.WHOLE_NUMBERS)
              .filter(seen::contains)
              .findFirst()
              .orElse(Holds.TEXT);
      fields.set(strings.get(k), new Field(fields.get(strings.get(k)).name(), holds));
    }
    return new NumeralTable(table, fields);
  }

  private static List<Holds> kinds(Records records, int count) {
    Decimal decimal = new Decimal();
    List<Holds> kinds = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      try {
        String cell = records.text(k);
        kinds.add(
            !parses(cell, decimal)
                ? Holds.TEXT
                : cell.contains(".") || decimal.value() != Math.rint(decimal.value())
                    ? Holds.NUMBERS
                    : Holds.WHOLE_NUMBERS);
      } catch (FormatException isNull) {
        // It is refused later, if this column is read.
        kinds.add(Holds.OTHER);
      }
    }
    return kinds;
  }

  private static boolean parses(String cell, Decimal decimal) {
    byte[] text = cell.strip().getBytes(StandardCharsets.UTF_8);
    return text.length > 0 && decimal.parse(text, 0, text.length);
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public JavaRDD<Records.Part> parts(List<Integer> columns) {
    List<Field> stored = columns.stream().map(table.fields()::get).toList();
    return table.parts(columns).map(part -> () -> new Parsed(part.open(), stored, new Decimal()));
  }

  @Override
  public void remarkOnOrder(Remarks remarks) {
    table.remarkOnOrder(remarks);
  }

  @Override
  public boolean countsFromZero(Columns entries) {
    return table.countsFromZero(entries);
  }

  private record Parsed(Records records, List<Field> stored, Decimal decimal) implements Records {
    @Override
    public double number(int k) throws FormatException {
      if (stored.get(k).holds() != Holds.TEXT) {
        return records.number(k);
      }
      String cell = records.text(k);
      if (!parses(cell, decimal)) {
        throw fault(
            FormatException.quote(cell) + " in " + stored.get(k).quoted() + " is not a number");
      }
      return decimal.value();
    }

    @Override
    public boolean next() throws IOException {
      return records.next();
    }

    @Override
    public String text(int k) throws FormatException {
      return records.text(k);
    }

    @Override
    public RowVector vector(int k) throws FormatException {
      return records.vector(k);
    }

    @Override
    public String place() {
      return records.place();
    }

    @Override
    public void close() throws IOException {
      records.close();
    }
  }
}
