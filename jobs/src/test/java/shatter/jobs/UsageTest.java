package shatter.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.Ended.shatter;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shatter.blockmatrix.BadInputException;
import shatter.jobs.command.Shatter;

class UsageTest {
  @Test
  void everyCommandHasHelpWithItsOwnExample() {
    String overview = shatter("--help").expect(0).out();
    for (String command : Shatter.commandLine().getSubcommands().keySet()) {
      assertTrue(overview.contains("\n  " + command + " "), command);
      String help = shatter(command, "--help").expect(0).out();
      assertTrue(help.contains("Examples:\n  shatter " + command), help);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          invers a -o b                     | did you mean inverse?
          inverse a                         | --output
          inverse a -o b --tolerance 0      | --tolerance
          inverse a -o b --tolerance NaN    | --tolerance
          inverse a -o b --block-size -4    | --block-size
          inverse a -o b --leaf-size 1.5    | --leaf-size
          inverse a -o b --format xlsx      | --format
          inverse a -o b --delimiter pipe   | delimiter
          inverse a -o b --overwite         | --overwrite
          generate hilbert 3 a.npy          | grcar
          generate grcar 3000000000 a.npy   | whole number
          generate grcar 3 a.xlsx           | a.xlsx
          """)
  void badUsageGetsOneLine(String line, String naming) {
    shatter((Object[]) line.split(" ")).refused(naming);
  }

  @Test
  void noCommandListsThem() {
    shatter().refused("multiply", "convert");
  }

  @Test
  void badInputFoundByAnExecutorGetsOneLine() {
    SparkException wrapped;
    try (JavaSparkContext context = new JavaSparkContext("local[1]", "failing")) {
      wrapped =
          assertThrows(
              SparkException.class,
              () ->
                  context
                      .parallelize(List.of(7))
                      .foreach(
                          line -> {
                            throw new BadInputException("a\u001b[2J.mtx, line " + line);
                          }));
    }
    StringWriter err = new StringWriter();
    assertEquals(2, Failures.report(wrapped, new PrintWriter(err)));
    assertEquals("shatter: a?[2J.mtx, line 7\n", err.toString());
  }
}
