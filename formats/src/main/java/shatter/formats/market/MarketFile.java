package shatter.formats.market;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.util.LongAccumulator;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.Slice;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;
import shatter.formats.text.LineReader;
import shatter.formats.text.Survey;
import shatter.formats.text.TextPart;

/** Reads Matrix Market files, in parts. */
public final class MarketFile {
  private MarketFile() {}

  /** What else is known of a text, for when it has no banner. */
  public enum Hint {
    /** The user, or the file's extension, says Matrix Market. */
    MARKET,
    /** The extension says delimited text. */
    TABLE,
    NONE
  }

  /**
   * Opens the text if it is a Matrix Market file.
   *
   * @param partBytes as for {@link Survey#cut}
   */
  public static Optional<StoredMatrix> open(
      Bytes text, Hint hint, long partBytes, Consumer<String> notes) throws IOException {
    return header(text, hint, notes)
        .map(
            header ->
                StoredMatrix.ofText(
                    header.shape(), slice -> cluster -> load(header, partBytes, slice, cluster)));
  }

  /** Whether a banner comes before the first line of words. */
  public static boolean hasBanner(Bytes text) throws IOException {
    try (LineReader lines = TextPart.whole(text).open()) {
      while (lines.next()) {
        lines.requireInPreamble();
        boolean banner = Banner.startsAsOne(lines.text());
        if (banner || Words.hasAny(lines)) {
          return banner;
        }
      }
      return false;
    }
  }

  private static Optional<MarketHeader> header(Bytes text, Hint hint, Consumer<String> notes)
      throws IOException {
    try (LineReader lines = TextPart.whole(text).open()) {
      Words words = new Words(lines);
      Banner banner = null;
      while (lines.next()) {
        lines.requireInPreamble();
        String line = lines.start() == lines.end() || banner != null ? "" : lines.text();
        if (Banner.startsAsOne(line) || (lines.number() == 1 && line.strip().startsWith("%%"))) {
          banner = Banner.parse(lines);
        } else if (words.split() > 0) {
          return banner == null
              ? new MissingBanner(lines, words, hint).infer(notes)
              : Optional.of(MarketHeader.read(banner, lines, words));
        }
      }
      if (banner != null) {
        throw lines.fault("the file is cut short: it ends before its size line");
      }
      return Optional.empty();
    }
  }

  private static DistributedMatrix load(
      MarketHeader header, long partBytes, Slice slice, Cluster cluster) throws IOException {
    List<TextPart> parts = new ArrayList<>(Survey.cut(cluster.context(), header.body(), partBytes));
    if (parts.size() > 1 && header.banner().coordinate()) {
      Optional<DistributedMatrix> sound = inOnePass(header, parts, slice, cluster);
      if (sound.isPresent()) {
        return sound.get();
      }
    }
    long[] before = new long[parts.size() + 1];
    if (parts.size() > 1) {
      List<Survey.Finding<Long>> found =
          Survey.run(cluster.context(), parts, MarketFile::countEntries);
      for (int k = 0; k < parts.size(); k++) {
        parts.set(k, found.get(k).part());
        before[k + 1] = before[k] + found.get(k).summary();
      }
    }
    Assembly.Places places =
        header.banner().coordinate() ? Assembly.Places.REPEATED : Assembly.Places.DISTINCT;
    return Assembly.ofParts(
            header.shape(),
            places,
            parts.size(),
            k -> MarketCursor.after(before[k], header, parts.get(k), slice))
        .loader()
        .load(cluster);
  }

  /**
   * Entries that carry their own places need no count of the lines before them. Only a message
   * does, so this gives nothing for a file with a fault, or if a repeated task has spoilt the sum.
   */
  private static Optional<DistributedMatrix> inOnePass(
      MarketHeader header, List<TextPart> parts, Slice slice, Cluster cluster) throws IOException {
    LongAccumulator entries = cluster.context().sc().longAccumulator();
    DistributedMatrix matrix;
    try {
      matrix =
          Assembly.ofParts(
                  header.shape(),
                  Assembly.Places.REPEATED,
                  parts.size(),
                  k -> MarketCursor.counting(entries::add, header, parts.get(k), slice))
              .loader()
              .load(cluster);
    } catch (FormatException placeUnknown) {
      return Optional.empty();
    }
    if (entries.sum() != header.entries()) {
      matrix.close();
      return Optional.empty();
    }
    return Optional.of(matrix);
  }

  private static Long countEntries(LineReader lines) throws IOException {
    long count = 0;
    while (lines.next()) {
      count += Words.hasAny(lines) ? 1 : 0;
      count += lines.passNumberLines();
    }
    return count;
  }
}
