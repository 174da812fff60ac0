package shatter.jobs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** Real matrices as CSV, read and written without the product's own code. */
public final class Tables {
  private Tables() {}

  public static RealMatrix gaussian(int rows, int columns, long seed) {
    Random random = new Random(seed);
    double[][] entries = new double[rows][columns];
    for (double[] row : entries) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    return MatrixUtils.createRealMatrix(entries);
  }

  public static Path write(Path file, RealMatrix matrix) throws IOException {
    return Files.write(
        file,
        Arrays.stream(matrix.getData())
            .map(
                row ->
                    Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
            .toList());
  }

  /** Skips a header. */
  public static RealMatrix read(Path file) throws IOException {
    return parse(Files.readString(file));
  }

  public static RealMatrix parse(String text) {
    return MatrixUtils.createRealMatrix(
        text.lines()
            .filter(line -> !Character.isLetter(line.charAt(0)))
            .map(line -> Arrays.stream(line.split(",")).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new));
  }

  public static JsonNode report(Path folder) throws IOException {
    return new ObjectMapper().readTree(folder.resolve("report.json").toFile());
  }

  /** Everything in a folder, hidden files too, sorted. */
  public static List<String> names(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    }
  }
}
