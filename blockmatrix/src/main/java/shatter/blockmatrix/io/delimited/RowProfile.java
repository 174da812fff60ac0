package shatter.blockmatrix.io.delimited;

import java.util.regex.Pattern;
import shatter.blockmatrix.io.storage.FormatException;
import shatter.blockmatrix.io.storage.Limits;

/**
 * What kinds of cell a sampled line has.
 *
 * @param width the cells up to the last that is not empty
 * @param cells all its cells, trailing empty ones too
 * @param indent the empty cells at its start
 * @param first the first cell that is not empty
 * @param names how many cells after that one are names
 * @param values how many after it are numbers, or look meant as numbers
 * @param countsFrom k if the cells after the very first are k, k + 1, and so on; else -1
 */
record RowProfile(
    Sample.Line line,
    int width,
    int cells,
    int indent,
    String first,
    int names,
    int values,
    long countsFrom) {
  private static final Pattern MEANT_AS_NUMBER =
      Pattern.compile(
          "(?is)[-+\u2212\u2013(\\['\\p{Sc}\\s\u00a0]*+[.,]?\\p{Nd}.*|[-+]?(nan|inf|infinity)|na|n/a|null|none|missing|true|false|#.*|[-?.]");
  private static final Pattern DATE =
      Pattern.compile("(?s)(\\d{4}-\\d\\d-\\d\\d|\\d\\d?[/.]\\d\\d?[/.]\\d{4}).*");

  static RowProfile of(Sample.Line line, Delimiter delimiter) throws FormatException {
    Cells cells = line.cells(delimiter, Limits.SIDE + 1);
    if (cells.count() > Limits.SIDE + 1) {
      throw new FormatException(
          line.number(), "the row has more than the limit of " + Limits.SIDE + " columns");
    }
    int width = cells.width();
    int indent = 0;
    while (indent < width && cells.isEmpty(indent)) {
      indent++;
    }
    CellNumber number = new CellNumber();
    int names = 0;
    int values = 0;
    long from = width > 1 ? cells.digits(1) : -1;
    for (int k = 1; k < width; k++) {
      from = from >= 0 && cells.digits(k) == from + k - 1 ? from : -1;
      if (k > indent && !cells.isEmpty(k)) {
        boolean name = !number.parse(cells, k) && isName(cells.text(k));
        names += name ? 1 : 0;
        values += name ? 0 : 1;
      }
    }
    return new RowProfile(
        line,
        width,
        cells.count(),
        indent,
        indent < width ? cells.text(indent) : "",
        names,
        values,
        from);
  }

  /** Whether a cell is a word or a date, rather than a number that is misspelled or missing. */
  static boolean isName(String cell) {
    return !MEANT_AS_NUMBER.matcher(cell).matches() || DATE.matcher(cell).matches();
  }

  boolean startsWithName() {
    return isName(first);
  }

  /** Whether the first cell is the given whole number, in plain digits. */
  boolean startsWith(long number) {
    return indent == 0 && first.equals(Long.toString(number));
  }

  /** Whether it has no empty cell after its first that is not. */
  boolean isGapless() {
    return indent + 1 + names + values == width;
  }
}
