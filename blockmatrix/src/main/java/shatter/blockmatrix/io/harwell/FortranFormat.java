package shatter.blockmatrix.io.harwell;

import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.io.storage.FormatException;
import shatter.blockmatrix.io.text.LineReader;

/**
 * A Fortran format that repeats one field, such as {@code (16I5)} or {@code (1P,4D20.12)}.
 *
 * @param letter I for integers; F, E, D or G for real numbers
 * @param decimals the digits after a decimal point that is left out
 * @param scale the power of ten that divides a number without an exponent
 */
record FortranFormat(int perLine, char letter, int width, int decimals, int scale)
    implements Serializable {
  private static final Pattern SYNTAX =
      Pattern.compile(
          "\\((?:([+-]?\\d{1,2})P,?)?(\\d{0,4})\\(?(?:([+-]?\\d{1,2})P,?)?(I|F|E[SN]?|D|G)(\\d{1,3})(?:\\.(\\d{1,3}))?(?:E\\d)?\\)?\\)");

  static FortranFormat parse(String text, LineReader line) throws FormatException {
    Matcher parts = SYNTAX.matcher(text.replace(" ", "").toUpperCase(Locale.ROOT));
    if (parts.matches()) {
      FortranFormat format =
          new FortranFormat(
              number(parts.group(2), 1),
              parts.group(4).charAt(0),
              number(parts.group(5), 0),
              number(parts.group(6), 0),
              number(parts.group(1), number(parts.group(3), 0)));
      if (format.perLine > 0 && format.width > 0) {
        return format;
      }
    }
    throw line.fault(
        "the Fortran format "
            + FormatException.quote(text)
            + " is not read; one like (16I5) or (1P,4E20.12) is");
  }

  private static int number(@Nullable String digits, int otherwise) {
    return digits == null || digits.isEmpty() ? otherwise : Integer.parseInt(digits);
  }

  /** The lines that this many numbers take. */
  long lines(long count) {
    return (count + perLine - 1) / perLine;
  }
}
