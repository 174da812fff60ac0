package shatter.formats.table;

import java.io.Closeable;
import java.io.IOException;
import shatter.formats.storage.FormatException;

/**
 * Reads one part of a {@link Table}, a record at a time. Cell k is that of the k-th chosen column.
 * A column is read once in every record or in none, and a null is refused.
 */
public interface Records extends Closeable {
  /** Opens a part, in the task that holds it. */
  @FunctionalInterface
  interface Part {
    Records open() throws IOException;
  }

  /** Moves to the next record; false if there is none. */
  boolean next() throws IOException;

  double number(int k) throws FormatException;

  /** A cell of text, a number or a time, spelled out. A whole number keeps all its digits. */
  String text(int k) throws FormatException;

  RowVector vector(int k) throws FormatException;

  /** Where the current record stands, such as "record 3 of 'part-0.parquet'". */
  String place();

  /** A fault in the current record. */
  default FormatException fault(String reason) {
    return new FormatException("in " + place() + ", " + reason);
  }

  /** The reason to refuse a null. */
  static String hasNull(String column) {
    return "the column "
        + FormatException.quote(column)
        + " has a null; write 0 for a zero, or leave the entry out";
  }
}
