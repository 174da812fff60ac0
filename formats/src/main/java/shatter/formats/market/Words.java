package shatter.formats.market;

import java.io.IOException;
import shatter.formats.storage.FormatException;
import shatter.formats.text.Decimal;
import shatter.formats.text.Encodings;
import shatter.formats.text.LineReader;

/** The words of a Matrix Market line, up to any comment. One instance serves one thread. */
final class Words {
  /** An entry has at most four; one more shows that a line has too many. */
  private static final int MOST = 5;

  private static final int MOST_DIGITS = 18;

  private final LineReader lines;
  private final Decimal nearest = new Decimal();
  private final int[] bounds = new int[2 * MOST];
  private int count;

  Words(LineReader lines) {
    this.lines = lines;
  }

  /** Whether the current line has any word. */
  static boolean hasAny(LineReader lines) {
    int at = Decimal.afterBlanks(lines.bytes(), lines.start(), lines.end());
    return at < lines.end() && !startsComment(lines.bytes()[at]);
  }

  private static boolean startsComment(byte b) {
    // A backtick starts the code fence of a file that was pasted from Markdown.
    return b == '%' || b == '#' || b == '`';
  }

  /** Moves to the next line that has words; false if there is none. */
  boolean nextLine() throws IOException {
    while (lines.next()) {
      if (split() > 0) {
        return true;
      }
      lines.passOver();
    }
    return false;
  }

  /** Splits the current line, and returns the number of its words, which is capped. */
  int split() {
    byte[] text = lines.bytes();
    int end = lines.end();
    count = 0;
    int at = Decimal.afterBlanks(text, lines.start(), end);
    while (at < end && count < MOST && !startsComment(text[at])) {
      bounds[2 * count] = at;
      at = Decimal.afterWord(text, at, end);
      bounds[2 * count + 1] = at;
      count++;
      at = Decimal.afterBlanks(text, at, end);
    }
    return count;
  }

  int count() {
    return count;
  }

  double number(int k) throws FormatException {
    return number(k, nearest);
  }

  /** What another parser makes of the word. */
  double number(int k, Decimal decimal) throws FormatException {
    if (!decimal.parse(lines.bytes(), bounds[2 * k], bounds[2 * k + 1])) {
      throw lines.fault(quoted(k) + " is not a number");
    }
    return decimal.value();
  }

  /** The word's value if it is nothing but digits, and otherwise -1. */
  long digits(int k) {
    byte[] text = lines.bytes();
    int end = bounds[2 * k + 1];
    long value = 0;
    for (int at = bounds[2 * k]; at < end; at++) {
      int digit = text[at] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return end - bounds[2 * k] > MOST_DIGITS ? -1 : value;
  }

  /** A whole number, however it is spelled. */
  long whole(int k) throws FormatException {
    long plain = digits(k);
    if (plain >= 0) {
      return plain;
    }
    double value = number(k);
    if (value != Math.rint(value) || Math.abs(value) > 1e18) {
      throw lines.fault(quoted(k) + " is not a whole number that can be a size or an index");
    }
    return (long) value;
  }

  private String quoted(int k) {
    return FormatException.quote(Encodings.decode(lines.bytes(), bounds[2 * k], bounds[2 * k + 1]));
  }
}
