package shatter.formats.delimited;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Complex;
import shatter.formats.exchange.Slice;

/**
 * Numbers as Mathematica writes them: {@code 1.5*^-7}, {@code 0.25`16.}, {@code 1/3}, {@code -I}
 * and {@code 1/2 + (2*I)/3}. No other arithmetic is done, so a date such as 2024-01-02 is no
 * number.
 */
final class ExactNumber {
  private static final int LONGEST = 2000;
  private static final String REAL =
      "(?:\\d++\\.?+\\d*+|\\.\\d++)(?:``?[\\d.]*+)?(?:(?:\\*\\^|[eE])[-+]?\\d++)?";
  private static final Pattern SYNTAX =
      Pattern.compile(
          ("(?:(?<re>[-+]?#)(?: ?/ ?(?<reOver>#))?(?: ?(?=[-+])|$))?"
                  + "(?<imaginary>(?<sign>[-+]?) ?(?:\\((?<inner>-?#)\\*I\\)|(?:(?<im>#)(?:/(?<imOver>#))?[* ])?I)(?:/(?<over>#))?)?")
              .replace("#", REAL));

  private ExactNumber() {}

  static Optional<Complex> parse(byte[] text, int from, int to, Slice slice) {
    if (to == from || to - from > LONGEST || !hasSymbol(text, from, to)) {
      return Optional.empty();
    }
    Matcher parts = SYNTAX.matcher(new String(text, from, to - from, StandardCharsets.US_ASCII));
    if (!parts.matches()) {
      return Optional.empty();
    }
    double re = parts.group("re") == null ? 0 : factor(parts.group("re"));
    double im = 0;
    if (parts.group("imaginary") != null) {
      im = parts.group("sign").equals("-") ? -1 : 1;
      im *= factor(parts.group("inner")) * factor(parts.group("im"));
      im /= factor(parts.group("imOver")) * factor(parts.group("over"));
    }
    return Optional.of(
        new Complex(
            slice.of(
                re / factor(parts.group("reOver")),
                () -> product(parts, "re"),
                () -> product(parts, "reOver")),
            slice.of(
                im, () -> product(parts, "inner", "im"), () -> product(parts, "imOver", "over"))));
  }

  /** Spares most cells that are no numbers the pattern. */
  private static boolean hasSymbol(byte[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if ("I/^`".indexOf(text[at]) >= 0) {
        return true;
      }
    }
    return false;
  }

  private static double factor(@Nullable String written) {
    return written == null ? 1 : Double.parseDouble(plain(written));
  }

  /** The exact product of those groups that have matched. */
  private static BigDecimal product(Matcher parts, String... groups) {
    return Stream.of(groups)
        .map(parts::group)
        .filter(Objects::nonNull)
        .map(written -> new BigDecimal(plain(written)))
        .reduce(BigDecimal.ONE, BigDecimal::multiply);
  }

  private static String plain(String written) {
    return written.replaceFirst("`+[\\d.]*", "").replace("*^", "e");
  }
}
