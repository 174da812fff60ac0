package shatter.formats.delimited;

import java.io.Serializable;
import java.util.List;
import shatter.formats.text.TextPart;

/**
 * Where the numbers of a table stand.
 *
 * @param body the text from the first row of numbers
 * @param width the cells of a row, those left of the numbers included
 * @param margin how many of them are empty in every row
 * @param index how many after those label the row
 * @param names the cells of a header that names every column; else empty
 * @param countingRow whether the first row is 0, 1, 2, ..., and so may be a header
 */
record TableLayout(
    TextPart body,
    Delimiter delimiter,
    int width,
    int margin,
    int index,
    List<String> names,
    boolean countingRow)
    implements Serializable {
  boolean headed() {
    return !names.isEmpty();
  }

  /** The number of the first cell that holds a number, counted from 0. */
  int firstNumber() {
    return margin + index;
  }
}
