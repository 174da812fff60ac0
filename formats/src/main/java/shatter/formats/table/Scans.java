package shatter.formats.table;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.formats.exchange.Faults;
import shatter.formats.storage.FormatException;
import shatter.formats.text.Survey;

/** Has the executors look through the parts of a table. Only their summaries reach the driver. */
public final class Scans {
  /** As many records as the sample of a text has lines. */
  static final int SAMPLED_RECORDS = 200;

  private Scans() {}

  /** Reads the records of a part, and sums them up. */
  @FunctionalInterface
  public interface Scan<T> extends Serializable {
    T apply(Records records) throws IOException;
  }

  /** Takes one summary after another, on the driver. */
  @FunctionalInterface
  public interface Taker<T> {
    void take(T summary) throws FormatException;
  }

  /** Scans every part, a wave at a time, and hands the summaries over in order. */
  public static <T> void all(JavaRDD<Records.Part> parts, Scan<T> scan, Taker<T> taker)
      throws FormatException {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(parts.context());
    Faults faults = new Faults(context);
    JavaRDD<T> summaries = parts.flatMap(part -> attempt(part, scan, faults).stream().iterator());
    int count = parts.getNumPartitions();
    int wave = Survey.wave(context);
    for (int from = 0; from < count; from += wave) {
      List<T>[] found =
          summaries.collectPartitions(
              IntStream.range(from, Math.min(count, from + wave)).toArray());
      faults.throwFirst();
      for (List<T> summary : found) {
        taker.take(summary.get(0));
      }
    }
  }

  /** The first numbers of the first column; none if there are no records. */
  static double[] firstNumbers(JavaRDD<Records.Part> parts) throws FormatException {
    return first(parts, SAMPLED_RECORDS, records -> records.number(0)).stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** What the scan reads in each of the first records. */
  static <T> List<T> first(JavaRDD<Records.Part> parts, int most, Scan<T> cell)
      throws FormatException {
    Faults faults = new Faults(JavaSparkContext.fromSparkContext(parts.context()));
    Scan<List<T>> scan =
        records -> {
          List<T> cells = new ArrayList<>();
          while (cells.size() < most && records.next()) {
            cells.add(cell.apply(records));
          }
          return cells;
        };
    List<T> found =
        parts.flatMap(part -> attempt(part, scan, faults).orElse(List.of()).iterator()).take(most);
    faults.throwFirst();
    return found;
  }

  private static <T> Optional<T> attempt(Records.Part part, Scan<T> scan, Faults faults) {
    try (Records records = part.open()) {
      return Optional.of(scan.apply(records));
    } catch (IOException e) {
      faults.report(TaskContext.getPartitionId(), e);
      return Optional.empty();
    }
  }
}
