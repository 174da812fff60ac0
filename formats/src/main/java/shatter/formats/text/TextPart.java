package shatter.formats.text;

import java.io.IOException;
import java.io.Serializable;
import shatter.formats.storage.Bytes;

/**
 * The lines of a text that begin at a byte offset from {@code start} up to {@code end}.
 *
 * @param linesBefore how many lines the text has before these
 */
public record TextPart(Bytes text, long start, long end, long linesBefore) implements Serializable {
  /** All of a text. */
  public static TextPart whole(Bytes text) {
    return new TextPart(text, 0, Long.MAX_VALUE, 0);
  }

  /** The same lines, with this many before them. */
  TextPart after(long lines) {
    return new TextPart(text, start, end, lines);
  }

  public boolean isLast() {
    return end == Long.MAX_VALUE;
  }

  public LineReader open() throws IOException {
    return new LineReader(this);
  }
}
