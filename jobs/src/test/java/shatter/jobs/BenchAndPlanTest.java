package shatter.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.Ended.shatter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BenchAndPlanTest {
  @Test
  void benchMeasuresEveryOperationAndItsError() throws IOException {
    Ended ended = shatter("bench", "--size=24", "--block-size=12", "--json").expect(0);

    JsonNode rows = new ObjectMapper().readTree(ended.out()).get("operations");
    assertEquals(
        List.of(
            "multiply, complex",
            "MLlib multiply, real",
            "multiply, real",
            "inverse, complex",
            "QR, complex",
            "sign, complex",
            "eig, complex"),
        rows.findValuesAsText("operation"));
    for (JsonNode row : rows) {
      assertTrue(
          row.get("error").isNumber() && row.get("error").asDouble() < 1e-12, row.toString());
      // In one JVM, only MLlib shuffles.
      assertEquals(
          row.get("operation").asText().startsWith("MLlib"),
          row.get("shuffledBytes").asLong() > 0,
          row.toString());
      assertTrue(row.get("cachedBytes").asLong() > 0, row.toString());
      assertTrue(ended.err().contains("\n" + row.get("operation").asText()), ended.err());
    }
  }

  @Test
  void planFindsMachinesThatHoldTheSolve() {
    String plan = shatter("plan", "--size", 100_000).expect(0).out();
    assertTrue(plan.contains("(160 GB) on 30 machine(s)"), plan);
    assertTrue(plan.contains("spark.executor.instances=60"), plan);
    assertTrue(shatter("plan", "--size", 100_000, "--machines", 2).out().contains("spill to disk"));
  }

  @Test
  void planCountsTheCopiesAndTheRoundsOfMoreDigits() {
    String plan = shatter("plan", "--size", 100_000, "--machines", 30, "--digits", 30).out();
    assertTrue(plan.contains("up to 13 TB of tiles") && plan.contains("spill to disk"), plan);
    assertTrue(plan.contains("rounds for 30 digits"), plan);
  }

  @Test
  void planCountsLessWorkForLessOfTheSpectrum() {
    double whole = multiplications("--pencil");
    assertTrue(multiplications("--pencil", "--select", "re>0") < 0.6 * whole);
    assertTrue(multiplications("--pencil", "--select", "smallest:10") < 0.1 * whole);
    assertEquals(whole, multiplications("--pencil", "--select", "rightmost:10"));
    assertTrue(
        multiplications("--select", "largest:10") < multiplications("--select", "smallest:10"));
  }

  private static double multiplications(String... options) {
    Object[] words =
        Stream.concat(Stream.of("plan", "--size", "50000"), Stream.of(options)).toArray();
    Matcher work =
        Pattern.compile("\\(([\\d.]+) multiplications").matcher(shatter(words).expect(0).out());
    assertTrue(work.find());
    return Double.parseDouble(work.group(1));
  }

  @Test
  void planTakesItsSizeFromAFile(@TempDir Path folder) throws IOException {
    Path a = Tables.write(folder.resolve("a.csv"), Tables.gaussian(5, 5, 1));
    assertTrue(shatter("plan", a).expect(0).out().startsWith("eig of a 5x5 real matrix"));
    shatter("plan", a, "--size", 5).refused("either");
    shatter("plan").refused("either");
  }
}
