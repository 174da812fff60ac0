package shatter.api;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import shatter.driver.basis.Estimate;
import shatter.driver.eigen.Solution;
import shatter.driver.run.Completed;
import shatter.driver.verdict.EigVerdict;
import shatter.driver.wide.BigComplex;

/** Eigenvalues, each with an estimate of its error. */
public class ValuesResult extends Result {
  final Solution solution;
  private final List<Eigenvalue> values;
  private final List<PreciseEigenvalue> precise;

  ValuesResult(SparkSession spark, Completed<EigVerdict> done) {
    super(spark, done);
    solution = done.value().solution();
    List<Estimate> estimates = solution.findings().estimates();
    List<BigComplex> exact =
        done.value().digits().map(it -> it.answer().values()).orElse(List.of());
    List<Estimate> rounded = new ArrayList<>(estimates);
    List<PreciseEigenvalue> all = new ArrayList<>();
    for (int j = 0; j < exact.size(); j++) {
      Estimate one = estimates.get(j);
      all.add(new PreciseEigenvalue(exact.get(j).re(), exact.get(j).im(), one.error()));
      rounded.set(
          j, one.withError(one.error() + exact.get(j).distance(BigComplex.of(one.value()))));
    }
    values = published(rounded);
    precise = List.copyOf(all);
  }

  static List<Eigenvalue> published(List<Estimate> estimates) {
    return estimates.stream()
        .map(
            one -> new Eigenvalue(one.value().re(), one.value().im(), one.condition(), one.error()))
        .toList();
  }

  /** {@return the eigenvalues, by descending real part, then descending imaginary part} */
  public List<Eigenvalue> values() {
    return values;
  }

  /**
   * The eigenvalues to the digits of {@link EigenOptions#withDigits}. The {@link #values()} are
   * these rounded to doubles, and their error estimates allow for that.
   *
   * @return them in the same order; none if no digits were asked for
   */
  public List<PreciseEigenvalue> preciseValues() {
    return precise;
  }

  /** {@return the eigenvalues as rows of (index, real, imag, condition, error_estimate)} */
  public Dataset<Row> valuesAsDataFrame() {
    StructType schema = new StructType().add("index", DataTypes.LongType, false);
    for (String name : List.of("real", "imag", "condition", "error_estimate")) {
      schema = schema.add(name, DataTypes.DoubleType, false);
    }
    return spark.createDataFrame(
        IntStream.range(0, values.size()).mapToObj(this::row).toList(), schema);
  }

  private Row row(int index) {
    Eigenvalue value = values.get(index);
    return RowFactory.create(
        (long) index, value.real(), value.imag(), value.condition(), value.errorEstimate());
  }

  /** {@return how many eigenvalues of a pencil are infinite, and so not among the values} */
  public int infinite() {
    return solution.infinite().orElse(0);
  }

  /** {@return the size of the noise that was added, relative to ‖A‖₂; zero if none was needed} */
  public double perturbation() {
    return solution.findings().history().perturbation();
  }
}
