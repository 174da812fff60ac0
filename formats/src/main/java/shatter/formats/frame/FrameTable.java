package shatter.formats.frame;

import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;
import shatter.formats.exchange.Remarks;
import shatter.formats.storage.FormatException;
import shatter.formats.table.Columns;
import shatter.formats.table.Field;
import shatter.formats.table.Field.Holds;
import shatter.formats.table.Records;
import shatter.formats.table.RowVector;
import shatter.formats.table.Table;

/** A DataFrame, whose partitions are the parts. Each pass over it runs its query. */
public final class FrameTable implements Table {
  /** The steps of a plan that sort all rows, or that deal them out anew. */
  private static final Pattern REORDERING =
      Pattern.compile(
          "(?m)^[ :+-]*+(?:(?<sort>Sort .*, true)|Repartition \\d+, true|RepartitionBy|Rebalance|Join |Aggregate |Window )");

  private final Dataset<Row> frame;
  private final List<Field> fields;

  public FrameTable(Dataset<Row> frame) {
    this.frame = frame;
    this.fields =
        Stream.of(frame.schema().fields())
            .map(field -> new Field(field.name(), holds(field.dataType())))
            .toList();
  }

  private static Holds holds(DataType type) {
    if (type instanceof NumericType) {
      boolean fractions =
          type instanceof DecimalType decimal
              ? decimal.scale() > 0
              : type.equals(DataTypes.DoubleType) || type.equals(DataTypes.FloatType);
      return fractions ? Holds.NUMBERS : Holds.WHOLE_NUMBERS;
    }
    if (type instanceof StringType) {
      return Holds.TEXT;
    }
    if (type instanceof ArrayType array) {
      return array.elementType() instanceof NumericType ? Holds.VECTORS : Holds.OTHER;
    }
    return switch (type.simpleString()) {
      case "vector" -> Holds.VECTORS;
      case "boolean" -> Holds.BOOLEANS;
      case "date", "timestamp", "timestamp_ntz" -> Holds.TIMES;
      default -> Holds.OTHER;
    };
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public JavaRDD<Records.Part> parts(List<Integer> columns) {
    List<String> names = columns.stream().map(k -> fields.get(k).name()).toList();
    // A name may stand twice, or hold dots and backticks, so columns are chosen by their places.
    Dataset<Row> chosen =
        frame
            .toDF(IntStream.range(0, fields.size()).mapToObj(k -> "c" + k).toArray(String[]::new))
            .select(
                columns.stream()
                    .map(k -> functions.col("c" + k))
                    .toArray(org.apache.spark.sql.Column[]::new));
    return chosen
        .javaRDD()
        .mapPartitions(rows -> List.<Records.Part>of(() -> new Rows(rows, names)).iterator());
  }

  /** The DataFrames that Shatter returns have these names, and count from 0. */
  @Override
  public boolean countsFromZero(Columns entries) {
    return fields.get(entries.row()).name().equalsIgnoreCase("row")
        && fields.get(entries.column()).name().equalsIgnoreCase("column");
  }

  @Override
  public void remarkOnOrder(Remarks remarks) {
    Matcher last = REORDERING.matcher(frame.queryExecution().optimizedPlan().toString());
    if (last.find() && last.group("sort") == null) {
      remarks.warn(
          "its rows come out of a shuffle, in no particular order, and the matrix depends on that order; sort them, or number them in a first column called 'row'");
    }
  }

  private static final class Rows implements Records {
    private final Iterator<Row> rows;
    private final List<String> names;
    private Row row = RowFactory.create();
    private long count;

    Rows(Iterator<Row> rows, List<String> names) {
      this.rows = rows;
      this.names = names;
    }

    @Override
    public boolean next() {
      boolean more = rows.hasNext();
      if (more) {
        row = rows.next();
        count++;
      }
      return more;
    }

    private Object present(@Nullable Object cell, int k) throws FormatException {
      if (cell == null) {
        throw fault(Records.hasNull(names.get(k)));
      }
      return cell;
    }

    @Override
    public double number(int k) throws FormatException {
      Object cell = present(row.get(k), k);
      return cell instanceof Boolean truth ? (truth ? 1 : 0) : ((Number) cell).doubleValue();
    }

    @Override
    public String text(int k) throws FormatException {
      return present(row.get(k), k).toString();
    }

    @Override
    public RowVector vector(int k) throws FormatException {
      Object cell = present(row.get(k), k);
      if (cell instanceof org.apache.spark.ml.linalg.Vector vector) {
        return RowVector.of(org.apache.spark.mllib.linalg.Vectors.fromML(vector));
      }
      if (cell instanceof org.apache.spark.mllib.linalg.Vector vector) {
        return RowVector.of(vector);
      }
      List<Object> cells = row.getList(k);
      double[] values = new double[cells.size()];
      int at = 0;
      for (Object value : cells) {
        values[at++] = ((Number) present(value, k)).doubleValue();
      }
      return RowVector.dense(values);
    }

    @Override
    public String place() {
      return "record " + count + " of partition " + TaskContext.getPartitionId();
    }

    @Override
    public void close() {
      // Spark owns the iterator.
    }
  }
}
