package shatter.formats.table;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import shatter.formats.exchange.Remarks;

/** Records with named and typed columns, which lie in parts that the executors read. */
public interface Table {
  List<Field> fields();

  /** The chosen columns, as an RDD with one part in each partition. */
  JavaRDD<Records.Part> parts(List<Integer> columns);

  /** Tells the user what the order of the records rests on, where that is the order of rows. */
  void remarkOnOrder(Remarks remarks);

  /** Whether the indices in these columns count from 0 even if none is 0. */
  default boolean countsFromZero(Columns entries) {
    return false;
  }

  /** The columns. Asking for their first numbers runs a small job. */
  default Schema schema() {
    return new Schema(fields(), column -> Scans.firstNumbers(parts(List.of(column))));
  }
}
