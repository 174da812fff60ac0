package shatter.formats.table;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.EntryCursor;
import shatter.formats.exchange.EntrySink;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;

/**
 * Reads a table of indexed vectors or arrays. Opening looks at the first vector and at every index;
 * one bit for each row reaches the driver.
 */
public final class VectorTable {
  private VectorTable() {}

  /**
   * What is known beside the table.
   *
   * @param base the first index, if the user has said
   * @param square whether rows that are missing at the end may make the matrix square
   */
  public record Settings(Optional<Integer> base, boolean square) {}

  /** Opens the table. A row that it lacks is zero, and one that it gives twice is refused. */
  public static StoredMatrix open(
      Table table, Meaning.IndexedRows rows, Settings settings, Remarks remarks)
      throws FormatException {
    String index = table.fields().get(rows.index()).quoted();
    BitSet given = new BitSet();
    Scans.all(
        table.parts(List.of(rows.index())),
        records -> indices(records, index),
        part -> {
          if (part.intersects(given)) {
            part.and(given);
            throw new FormatException(repeated(index, part.nextSetBit(0)));
          }
          given.or(part);
        });
    JavaRDD<Records.Part> parts = table.parts(List.of(rows.vector(), rows.index()));
    List<Integer> sizes = Scans.first(parts, 1, records -> records.vector(0).size());
    if (sizes.isEmpty()) {
      throw new FormatException("the table has no rows");
    }
    int width = sizes.get(0);
    int base = settings.base().orElse(given.get(0) ? 0 : 1);
    if (given.nextSetBit(0) < base) {
      throw new FormatException("it has a row numbered 0, but --index-base is 1");
    }
    int height = Math.max(given.length() - base, settings.square() ? width : 0);
    Shape shape = Shape.checked(height, width, false);
    remarks.accept(
        "read it as rows at the indices in "
            + index
            + ", counted from "
            + base
            + ", which gives a "
            + shape
            + " matrix");
    if (given.cardinality() < height) {
      remarks.warn(
          "it lacks "
              + (height - given.cardinality())
              + " of the rows counted from "
              + base
              + ", such as that of index "
              + given.nextClearBit(base)
              + "; they are taken as zero");
    }
    return Assembly.ofPartitions(
        shape,
        Assembly.Places.DISTINCT,
        parts,
        (k, part) -> new Rows(part.next().open(), base, width));
  }

  private static BitSet indices(Records records, String column) throws IOException {
    BitSet given = new BitSet();
    while (records.next()) {
      double index = records.number(0);
      if (index != (int) index || index < 0 || index > Limits.SIDE) {
        throw records.fault(
            column
                + " should be the index of a row, a whole number from 0 to "
                + Limits.SIDE
                + ", but is "
                + index
                + "; row_number() counts rows, and monotonically_increasing_id() does not");
      }
      if (given.get((int) index)) {
        throw new FormatException(repeated(column, (int) index));
      }
      given.set((int) index);
    }
    return given;
  }

  private static String repeated(String column, int index) {
    return "the index " + index + " is given twice in " + column + "; each row needs its own";
  }

  private record Rows(Records records, int base, int width) implements EntryCursor {
    @Override
    public boolean advance(EntrySink sink) throws IOException {
      if (!records.next()) {
        return false;
      }
      RowVector vector = records.vector(0);
      long row = (long) records.number(1) - base;
      try {
        vector.emit(row, width, sink);
      } catch (FormatException e) {
        throw records.fault(e.reason());
      }
      return true;
    }

    @Override
    public void close() throws IOException {
      records.close();
    }
  }
}
