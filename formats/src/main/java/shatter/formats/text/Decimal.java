package shatter.formats.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import shatter.formats.exchange.Slice;

/** Parses real numbers from bytes, correctly rounded. One instance serves one thread. */
public final class Decimal {
  /** The exact decimal form of a double has at most 1,077 characters. */
  private static final int LONGEST = 2000;

  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[+-]?(nan|inf|infinity)");

  private byte[] scratch = new byte[64];
  private double value;
  private final Slice slice;

  /** One that gives the nearest doubles. */
  public Decimal() {
    this(Slice.NEAREST);
  }

  /** One that gives this slice of each number in its place. */
  public Decimal(Slice slice) {
    this.slice = slice;
  }

  /** The number that the last successful parse found. */
  public double value() {
    return value;
  }

  /**
   * Parses a number with a decimal point or none, and an exponent after E, D or Q. NaN and infinity
   * parse too, so that they can be refused by name.
   *
   * @return false if the text is anything else
   */
  public boolean parse(byte[] text, int from, int to) {
    return parse(text, from, to, (byte) '.');
  }

  /** As {@link #parse(byte[], int, int)}, with the given decimal mark. */
  public boolean parse(byte[] text, int from, int to, byte mark) {
    int length = to - from;
    int integer = afterSign(text, from, to);
    int point = afterDigits(text, integer, to);
    boolean marked = point < to && text[point] == mark;
    int letter = marked ? afterDigits(text, point + 1, to) : point;
    if (length > LONGEST) {
      return false;
    }
    if (letter - integer == (marked ? 1 : 0)) {
      return parseWord(text, from, to, mark);
    }
    boolean plain = !marked || mark == '.';
    if (letter < to) {
      int lower = text[letter] | 0x20;
      int exponent = afterSign(text, letter + 1, to);
      if ((lower != 'e' && lower != 'd' && lower != 'q')
          || exponent == to
          || afterDigits(text, exponent, to) < to) {
        return parseWord(text, from, to, mark);
      }
      plain &= lower == 'e';
    }
    if (plain) {
      value = parsePlain(text, from, length);
      return true;
    }
    if (scratch.length < length) {
      scratch = new byte[length];
    }
    System.arraycopy(text, from, scratch, 0, length);
    if (marked) {
      scratch[point - from] = '.';
    }
    if (letter < to) {
      scratch[letter - from] = 'e';
    }
    value = parsePlain(scratch, 0, length);
    return true;
  }

  private double parsePlain(byte[] text, int from, int length) {
    double nearest = JavaDoubleParser.parseDouble(text, from, length);
    return slice.isNearest()
        ? nearest
        : slice.of(
            nearest,
            () -> new BigDecimal(new String(text, from, length, StandardCharsets.US_ASCII)),
            () -> BigDecimal.ONE);
  }

  private boolean parseWord(byte[] text, int from, int to, byte mark) {
    if (!isAscii(text, from, to)) {
      byte[] plain = plain(text, from, to);
      return isAscii(plain, 0, plain.length) && parse(plain, 0, plain.length, mark);
    }
    int letter = afterSign(text, from, to);
    int first = letter < to ? text[letter] | 0x20 : 0;
    if ((first != 'n' && first != 'i')
        || !NOT_FINITE
            .matcher(new String(text, from, to - from, StandardCharsets.US_ASCII))
            .matches()) {
      return false;
    }
    value =
        first == 'n'
            ? Double.NaN
            : text[from] == '-' ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    return true;
  }

  /** The text with typographic minus signs as hyphens, and no-break spaces trimmed off. */
  public static byte[] plain(byte[] text, int from, int to) {
    return Encodings.decode(text, from, to)
        .replace('\u2212', '-')
        .replace('\u2013', '-')
        .replace('\u00a0', ' ')
        .replace('\u202f', ' ')
        .strip()
        .getBytes(StandardCharsets.UTF_8);
  }

  public static boolean isAscii(byte[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (text[at] < 0) {
        return false;
      }
    }
    return true;
  }

  /** Whether the byte only separates: a space, a tab, a form feed, or the end mark of DOS. */
  public static boolean isBlank(byte b) {
    return b <= ' ' && (b == ' ' || b == '\t' || b == '\f' || b == 0x1a);
  }

  /** The first offset at or after {@code from} that is not blank, or {@code to}. */
  public static int afterBlanks(byte[] text, int from, int to) {
    int at = from;
    while (at < to && isBlank(text[at])) {
      at++;
    }
    return at;
  }

  /** The first offset at or after {@code from} that is blank, or {@code to}. */
  public static int afterWord(byte[] text, int from, int to) {
    int at = EightBytes.skipAbove(text, from, to, ' ');
    while (at < to && !isBlank(text[at])) {
      at++;
    }
    return at;
  }

  private static int afterSign(byte[] text, int at, int to) {
    return at < to && (text[at] == '-' || text[at] == '+') ? at + 1 : at;
  }

  private static int afterDigits(byte[] text, int from, int to) {
    int at = EightBytes.skipDigits(text, from, to);
    while (at < to && (char) (text[at] - '0') < 10) {
      at++;
    }
    return at;
  }
}
