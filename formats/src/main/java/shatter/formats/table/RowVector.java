package shatter.formats.table;

import org.jspecify.annotations.Nullable;
import shatter.formats.exchange.EntrySink;
import shatter.formats.storage.FormatException;

/** The row of a matrix that one cell holds. It shares the arrays that it is given. */
public final class RowVector {
  private final int size;
  private final int @Nullable [] columns;
  private final double[] values;

  private RowVector(int size, int @Nullable [] columns, double[] values) {
    this.size = size;
    this.columns = columns;
    this.values = values;
  }

  public static RowVector dense(double[] values) {
    return new RowVector(values.length, null, values);
  }

  public static RowVector sparse(int size, int[] columns, double[] values) {
    return new RowVector(size, columns, values);
  }

  /** The row that one of MLlib's vectors holds. */
  public static RowVector of(org.apache.spark.mllib.linalg.Vector vector) {
    return vector instanceof org.apache.spark.mllib.linalg.SparseVector given
        ? sparse(given.size(), given.indices(), given.values())
        : dense(vector.toArray());
  }

  int size() {
    return size;
  }

  /** Hands the entries to the sink as this row of a matrix that is so wide. */
  public void emit(long row, int width, EntrySink sink) throws FormatException {
    if (size != width) {
      throw new FormatException("a row has " + size + " entries, not " + width);
    }
    for (int at = 0; at < values.length; at++) {
      sink.add(row, columns == null ? at : columns[at], values[at], 0);
    }
  }
}
