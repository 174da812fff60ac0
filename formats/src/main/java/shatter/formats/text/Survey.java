package shatter.formats.text;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import shatter.formats.storage.FormatException;

/**
 * Cuts a text into parts, and has one task look through each. That gives every part the number of
 * its first line, and the format what it must know before it can place an entry.
 */
public final class Survey {
  private static final long SMALLEST_PART = 1 << 20;
  private static final long LARGEST_PART = 32 << 20;
  private static final int SMALLEST_WAVE = 64;

  private Survey() {}

  /** Reads all the lines of a part, which count from 1 within it, and sums them up. */
  @FunctionalInterface
  public interface Scan<T> extends Serializable {
    T apply(LineReader lines) throws IOException;
  }

  /** Takes one finding after another, on the driver. */
  @FunctionalInterface
  public interface Taker<T> {
    void take(Finding<T> finding) throws FormatException;
  }

  /** A part, and what the scan found in it. */
  public record Finding<T>(TextPart part, T summary) {}

  /**
   * Cuts the text; one that can only be read in order stays whole.
   *
   * @param partBytes the length of a part, or 0 to suit it to the cluster
   */
  public static List<TextPart> cut(JavaSparkContext context, TextPart body, long partBytes)
      throws IOException {
    List<TextPart> bodies =
        body.text() instanceof JoinedText joined ? joined.bodies(body) : List.of(body);
    long all = bodies.stream().mapToLong(one -> one.text().length().orElse(0) - one.start()).sum();
    long even = all / context.defaultParallelism() + 1;
    long step = partBytes > 0 ? partBytes : Math.max(SMALLEST_PART, Math.min(LARGEST_PART, even));
    List<TextPart> parts = new ArrayList<>();
    for (TextPart one : bodies) {
      long length = one.text().length().orElse(0);
      long start = one.start();
      for (; start + step < length; start += step) {
        parts.add(new TextPart(one.text(), start, start + step, body.linesBefore()));
      }
      parts.add(new TextPart(one.text(), start, Long.MAX_VALUE, body.linesBefore()));
    }
    return parts;
  }

  /** How many parts one job looks through, where their summaries may be large. */
  public static int wave(JavaSparkContext context) {
    return Math.max(SMALLEST_WAVE, 2 * context.defaultParallelism());
  }

  /**
   * As {@link #run(JavaSparkContext, List, Scan)} for summaries that are large: it hands them over
   * in order, and the driver never holds those of many more parts than there are cores.
   */
  public static <T extends Serializable> void runInWaves(
      JavaSparkContext context, List<TextPart> parts, Scan<T> scan, Taker<T> taker)
      throws FormatException {
    int wave = wave(context);
    long lines = parts.get(0).linesBefore();
    for (int from = 0; from < parts.size(); from += wave) {
      List<TextPart> some = parts.subList(from, Math.min(parts.size(), from + wave));
      lines = runOnce(context, some, lines, scan, taker);
    }
  }

  /** Runs the scan on the parts from {@link #cut}, and throws the fault nearest the start. */
  public static <T extends Serializable> List<Finding<T>> run(
      JavaSparkContext context, List<TextPart> parts, Scan<T> scan) throws FormatException {
    List<Finding<T>> findings = new ArrayList<>();
    runOnce(context, parts, parts.get(0).linesBefore(), scan, findings::add);
    return findings;
  }

  /** One job. Returns the number of lines up to the end of these parts. */
  private static <T extends Serializable> long runOnce(
      JavaSparkContext context,
      List<TextPart> parts,
      long linesBefore,
      Scan<T> scan,
      Taker<T> taker)
      throws FormatException {
    // The parts go with the job, once, since each holds all of Hadoop's settings.
    List<TextPart> fromOne = parts.stream().map(part -> part.after(0)).toList();
    List<Outcome<T>> outcomes =
        context
            .parallelize(IntStream.range(0, parts.size()).boxed().toList(), parts.size())
            .map(k -> attempt(fromOne.get(k), scan))
            .collect();
    long lines = linesBefore;
    for (int k = 0; k < outcomes.size(); k++) {
      Outcome<T> outcome = outcomes.get(k);
      if (outcome.summary == null) {
        throw new FormatException(outcome.lines == 0 ? 0 : lines + outcome.lines, outcome.reason);
      }
      taker.take(new Finding<>(parts.get(k).after(lines), outcome.summary));
      lines += outcome.lines;
    }
    return lines;
  }

  private static <T extends Serializable> Outcome<T> attempt(TextPart part, Scan<T> scan) {
    try (LineReader lines = part.open()) {
      T summary = scan.apply(lines);
      return new Outcome<>(summary, lines.number(), "");
    } catch (IOException e) {
      FormatException fault = FormatException.from(e);
      return new Outcome<>(null, fault.line(), fault.reason());
    }
  }

  /** A summary and the count of lines, or no summary and the line and reason of a fault. */
  private static final class Outcome<T extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1L;

    final @Nullable T summary;
    final long lines;
    final String reason;

    Outcome(@Nullable T summary, long lines, String reason) {
      this.summary = summary;
      this.lines = lines;
      this.reason = reason;
    }
  }
}
