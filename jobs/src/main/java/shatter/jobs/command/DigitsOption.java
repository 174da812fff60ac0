package shatter.jobs.command;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;
import shatter.driver.digits.Precision;

/** How many digits a command works to, if doubles will not do. */
final class DigitsOption {
  @Option(
      names = "--digits",
      paramLabel = "N",
      converter = InRange.class,
      description =
          "Take the input as exact, and work with as many bits as N correct digits need: from 1 to "
              + Precision.MOST_DIGITS
              + ".")
  private @Nullable Integer digits;

  /** Checked before Spark starts. */
  static final class InRange implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      int value = text.matches("[0-9]{1,9}") ? Integer.parseInt(text) : 0;
      if (value < 1 || value > Precision.MOST_DIGITS) {
        throw new TypeConversionException(
            "'" + text + "' is not a whole number from 1 to " + Precision.MOST_DIGITS);
      }
      return value;
    }
  }

  /** Empty without the option. */
  Optional<Precision> precision() {
    return Optional.ofNullable(digits).map(Precision::new);
  }
}
