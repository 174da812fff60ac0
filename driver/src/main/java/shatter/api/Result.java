package shatter.api;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Matrix;
import shatter.driver.run.Completed;
import shatter.driver.verdict.Outcome;
import shatter.formats.lists.Labels;

/**
 * What every call returns, beside its own numbers and matrices. Immutable. The matrices are cached
 * on the executors until it is closed or garbage; the numbers stay readable after that.
 */
public abstract class Result implements AutoCloseable {
  final SparkSession spark;

  private final Outcome outcome;
  private final Map<String, @Nullable Object> report;
  private final List<String> notes;
  private final List<String> labels;
  private final Collection<Matrix> held;

  Result(SparkSession spark, Completed<?> done) {
    this.spark = spark;
    outcome = done.outcome();
    report = done.figures().toMap();
    notes = done.inputs().stream().flatMap(input -> input.notes().stream()).distinct().toList();
    labels = done.inputs().get(0).labels().map(Result::names).orElse(List.of());
    held = done.matrices().values();
  }

  private static List<String> names(Labels nodes) {
    return IntStream.range(0, nodes.rows().size()).mapToObj(nodes::name).toList();
  }

  /**
   * The measured relative error of the result's defining identity, such as the largest ‖Av − λv‖ /
   * ‖A‖₂ of eigenpairs.
   *
   * @return that error; NaN for a count, and 0 for a matrix that was only loaded
   */
  public double residual() {
    return report.get("residual") instanceof Double residual ? residual : Double.NaN;
  }

  /** {@return a line or two for people} */
  public String summary() {
    return outcome.summary();
  }

  /** {@return what the reader of a file had to decide, a line each} */
  public List<String> notes() {
    return notes;
  }

  /** {@return what a reader must know, however small the error} */
  public List<String> warnings() {
    return outcome.warnings();
  }

  /** {@return the settings and measurements, under the keys of the command's report.json} */
  public Map<String, @Nullable Object> report() {
    return report;
  }

  /**
   * {@return the node of each row, if the first matrix was a list of edges or nodes; else empty}
   */
  public List<String> labels() {
    return labels;
  }

  final void requireVerified() {
    if (!outcome.verified()) {
      throw new ToleranceNotMetException(outcome.shortfall(), this);
    }
  }

  /** Frees the matrices. Closing twice does no harm. */
  @Override
  public void close() {
    held.forEach(Matrix::close);
  }

  @Override
  public String toString() {
    return summary();
  }
}
