package shatter.formats.table;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which cell of a list's line holds what, counted from 0.
 *
 * @param width the cells of a line
 * @param row the row or source; in an Abaqus matrix its node, which the freedom follows
 * @param column the same for the column or target
 * @param re the value or its real part; without one every value is 1
 * @param type where Gephi says whether an edge is directed
 */
public record Columns(int width, int row, int column, int re, int im, int type)
    implements Serializable {
  public static final int NONE = -1;

  /** The cells in their usual order, from {@code first} on. An edge has no imaginary part. */
  public static Columns inOrder(ListKind kind, int first, int width) {
    int re = first + kind.places();
    return new Columns(
        width,
        first,
        first + kind.places() / 2,
        re < width ? re : NONE,
        re + 1 < width && kind != ListKind.EDGES ? re + 1 : NONE,
        NONE);
  }

  /** The cells that are read, in the order of this record's components. */
  public List<Integer> read() {
    return Stream.of(row, column, re, im, type).filter(k -> k != NONE).toList();
  }

  /** The cells that are not read. */
  public List<Integer> others() {
    List<Integer> read = read();
    return IntStream.range(0, width).filter(k -> !read.contains(k)).boxed().toList();
  }

  Columns withValueIn(int cell) {
    return new Columns(width, row, column, cell, im, type);
  }
}
