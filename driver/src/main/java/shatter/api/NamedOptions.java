package shatter.api;

import java.util.Map;
import shatter.blockmatrix.BadInputException;
import shatter.formats.ReadOptions;

/** Reads the options of a file, which are named as the commands' flags. */
final class NamedOptions {
  private NamedOptions() {}

  static ReadOptions parse(Map<String, String> named) {
    ReadOptions options = ReadOptions.defaults();
    for (Map.Entry<String, String> option : named.entrySet()) {
      options = with(options, option.getKey(), option.getValue());
    }
    return options;
  }

  private static ReadOptions with(ReadOptions options, String name, String value) {
    return switch (name) {
      case "variable" -> options.withVariable(value);
      case "hdf5-order" -> options.withHdf5Order(value);
      case "input-format" -> options.withTextFormat(value);
      case "delimiter" -> options.withDelimiter(value);
      case "decimal" -> options.withDecimalMark(value);
      case "skip-lines" -> options.withSkipLines(whole(name, value));
      case "index-columns" -> options.withIndexColumns(whole(name, value));
      case "index-base" -> options.withIndexBase(whole(name, value));
      case "symmetric" -> isTrue(name, value) ? options.withSymmetric() : options.withoutSymmetry();
      case "hermitian" -> isTrue(name, value) ? options.withHermitian() : options;
      case "shape" -> {
        String[] sides = value.split("x", -1);
        if (sides.length != 2) {
          throw new BadInputException("shape must be like 3x4, not '" + value + "'");
        }
        yield options.withShape(whole(name, sides[0]), whole(name, sides[1]));
      }
      default -> throw new BadInputException("a file has no option '" + name + "'");
    };
  }

  private static boolean isTrue(String name, String value) {
    if (!value.equals("true") && !value.equals("false")) {
      throw new BadInputException(name + " must be true or false, not '" + value + "'");
    }
    return value.equals("true");
  }

  private static int whole(String name, String value) {
    try {
      return Integer.parseInt(value);
    } catch (NumberFormatException e) {
      throw new BadInputException(name + " must be a whole number, not '" + value + "'", e);
    }
  }
}
