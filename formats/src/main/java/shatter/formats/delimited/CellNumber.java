package shatter.formats.delimited;

import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Complex;
import shatter.formats.exchange.Slice;
import shatter.formats.text.Decimal;
import shatter.formats.text.EightBytes;

/**
 * Parses a cell as a real or complex number, and notes how it was spelled.
 *
 * <p>Complex numbers are {@code a+bi}, with i, j, im or I as the unit and perhaps in brackets, or
 * {@code (a,b)} as in Fortran and C++. Mathematica's spellings are {@link ExactNumber}'s.
 */
public final class CellNumber {
  private final Slice slice;
  private final Decimal decimal;
  private double re;
  private double im;
  private boolean complex;
  private boolean quotient;
  private @Nullable DecimalMark mark;
  private boolean likeThousands;

  /** One that gives the nearest doubles. */
  public CellNumber() {
    this(Slice.NEAREST);
  }

  /** One that gives this slice of each part in its place. */
  public CellNumber(Slice slice) {
    this.slice = slice;
    decimal = new Decimal(slice);
  }

  /** False if the cell is no number. Either decimal mark is taken; the caller judges it. */
  public boolean parse(Cells cells, int k) {
    return parse(cells.bytes(), cells.start(k), cells.end(k));
  }

  /** As {@link #parse(Cells, int)}, for text without blanks around it. */
  public boolean parse(String cell) {
    byte[] text = cell.getBytes(StandardCharsets.UTF_8);
    return parse(text, 0, text.length);
  }

  private boolean parse(byte[] text, int from, int to) {
    quotient = false;
    return parseDecimal(text, from, to) || parseExact(text, from, to);
  }

  private boolean parseExact(byte[] text, int from, int to) {
    Optional<Complex> exact = ExactNumber.parse(text, from, to, slice);
    if (exact.isEmpty()) {
      return false;
    }
    re = exact.get().re();
    im = exact.get().im();
    complex = EightBytes.find(text, from, to, (byte) 'I') < to;
    quotient = EightBytes.find(text, from, to, (byte) '/') < to;
    mark = EightBytes.find(text, from, to, (byte) '.') < to ? DecimalMark.POINT : null;
    likeThousands = false;
    return true;
  }

  private boolean parseDecimal(byte[] text, int from, int to) {
    mark = null;
    likeThousands = true;
    complex = false;
    im = 0;
    if (from == to) {
      return false;
    }
    if (parseReal(text, from, to)) {
      re = decimal.value();
      return true;
    }
    if (!Decimal.isAscii(text, from, to)) {
      byte[] plain = Decimal.plain(text, from, to);
      return Decimal.isAscii(plain, 0, plain.length) && parse(plain, 0, plain.length);
    }
    complex = true;
    if (text[from] != '(' || text[to - 1] != ')') {
      return parseSum(text, from, to);
    }
    // A real number alone in brackets is refused: accountants mean its negative.
    return parseSum(text, from + 1, to - 1) || parsePair(text, from + 1, to - 1);
  }

  private boolean parsePair(byte[] text, int from, int to) {
    int comma = EightBytes.find(text, from, to, (byte) ',');
    if (comma == to
        || EightBytes.find(text, comma + 1, to, (byte) ',') < to
        || !parseTrimmed(text, from, comma)) {
      return false;
    }
    re = decimal.value();
    if (!parseTrimmed(text, comma + 1, to)) {
      return false;
    }
    im = decimal.value();
    return true;
  }

  private boolean parseSum(byte[] text, int from, int to) {
    int end = beforeUnit(text, from, to);
    if (end < 0) {
      return false;
    }
    int sign = end - 1;
    while (sign > from && !(isSign(text[sign]) && !isExponentLetter(text[sign - 1]))) {
      sign--;
    }
    re = 0;
    if (sign <= from) {
      boolean parsed = parseTrimmed(text, from, end);
      im = decimal.value();
      return parsed;
    }
    // NumPy's savetxt once wrote a negative imaginary part as "+-".
    if (!parseTrimmed(text, from, text[sign] == '-' && text[sign - 1] == '+' ? sign - 1 : sign)) {
      return false;
    }
    re = decimal.value();
    // Spreadsheets write 3+i for 3+1i.
    boolean bare = Decimal.afterBlanks(text, sign + 1, end) == end;
    if (!bare && !parseTrimmed(text, sign + 1, end)) {
      return false;
    }
    double magnitude = bare ? slice.ofOne() : decimal.value();
    im = text[sign] == '-' ? -magnitude : magnitude;
    return true;
  }

  /** Where the imaginary unit at the end starts, or -1 if there is none. */
  private static int beforeUnit(byte[] text, int from, int to) {
    int end = to - (to - from > 2 && text[to - 1] == 'm' && text[to - 2] == 'i' ? 2 : 1);
    if (end <= from || ((text[end] | 0x20) != 'i' && (text[end] | 0x20) != 'j')) {
      return -1;
    }
    return text[end - 1] == '*' ? end - 1 : end;
  }

  private boolean parseTrimmed(byte[] text, int from, int to) {
    int start = Decimal.afterBlanks(text, from, to);
    int end = to;
    while (end > start && Decimal.isBlank(text[end - 1])) {
      end--;
    }
    return parseReal(text, start, end);
  }

  private boolean parseReal(byte[] text, int from, int to) {
    int at = from;
    while (at < to && text[at] != '.' && text[at] != ',') {
      at++;
    }
    if (at == to) {
      return decimal.parse(text, from, to);
    }
    DecimalMark found = text[at] == '.' ? DecimalMark.POINT : DecimalMark.COMMA;
    boolean dangling = found == DecimalMark.COMMA && at + 1 == to;
    if (dangling || (mark != null && mark != found) || !decimal.parse(text, from, to, text[at])) {
      return false;
    }
    mark = found;
    double size = Math.abs(decimal.value());
    likeThousands &= to - at == 4 && size >= 1 && size < 1000;
    return true;
  }

  private static boolean isSign(byte b) {
    return b == '+' || b == '-';
  }

  private static boolean isExponentLetter(byte b) {
    return (b | 0x20) == 'e' || (b | 0x20) == 'd';
  }

  public double re() {
    return re;
  }

  public double im() {
    return im;
  }

  public boolean isComplex() {
    return complex;
  }

  boolean isQuotient() {
    return quotient;
  }

  /** The decimal mark that the cell used, if any. */
  @Nullable DecimalMark mark() {
    return mark;
  }

  /** Whether the mark could as well group thousands, as in 1,234. */
  boolean isLikeThousands() {
    return likeThousands;
  }
}
