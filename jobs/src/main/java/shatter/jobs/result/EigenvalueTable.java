package shatter.jobs.result;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import shatter.driver.basis.Estimate;
import shatter.driver.wide.BigComplex;

/** {@code eigenvalues.csv}. Every number reads back to the same bits. */
public final class EigenvalueTable {
  public static final String FILE = "eigenvalues.csv";

  /** A's own eigenvalues, beside those of a diagonalization that may have moved them. */
  public static final String UNPERTURBED = "unperturbed_eigenvalues.csv";

  private static final String HEADER = "real,imag,condition,error_estimate";

  /** A number that ends in so many zeros gets an exponent, as a double does. */
  private static final int MOST_ZEROS = 7;

  private EigenvalueTable() {}

  /** One row for each value, in the order given. */
  public static String of(List<Estimate> values) {
    return of(
        HEADER,
        values.stream()
            .map(
                one ->
                    DoubleStream.of(
                        one.value().re(), one.value().im(), one.condition(), one.error())));
  }

  /** The same with long values, in place of the estimates' own. */
  public static String of(List<BigComplex> values, List<Estimate> estimates) {
    return table(
        HEADER,
        IntStream.range(0, values.size())
            .mapToObj(
                j ->
                    Stream.of(
                        spelled(values.get(j).re()),
                        spelled(values.get(j).im()),
                        Double.toString(estimates.get(j).condition()),
                        Double.toString(estimates.get(j).error()))));
  }

  /** With a point or an exponent, so that no reader takes a column for one of integers. */
  private static String spelled(BigDecimal number) {
    BigDecimal least = number.stripTrailingZeros();
    boolean whole = least.scale() <= 0 && least.scale() > -MOST_ZEROS;
    return (whole ? least.setScale(1) : least).toString();
  }

  /** Any table of numbers. */
  public static String of(String header, Stream<DoubleStream> rows) {
    return table(header, rows.map(row -> row.mapToObj(Double::toString)));
  }

  /** NumPy, R and Julia all read {@code Inf}. */
  private static String table(String header, Stream<Stream<String>> rows) {
    return rows.map(row -> row.collect(Collectors.joining(",", "", "\n")))
        .map(line -> line.replace("Infinity", "Inf"))
        .collect(Collectors.joining("", header + "\n", ""));
  }
}
