package shatter.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** How a command ended, and what it printed. */
public record Ended(int code, String out, String err) {
  /** Runs a command in this JVM, on a Spark context of its own. */
  public static Ended shatter(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int code = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Ended(code, out.toString(), err.toString());
  }

  public Ended expect(int expected) {
    assertEquals(expected, code, err + out);
    return this;
  }

  /** Exit code 2, and one line of message that holds each of the words. */
  public void refused(String... words) {
    expect(2);
    assertEquals(
        1, err.lines().filter(line -> !line.matches("shatter: note.*|\\[.*")).count(), err);
    for (String word : words) {
      assertTrue(err.contains(word), err);
    }
  }
}
