package shatter.formats.table;

/** What the lines of a list hold. */
public enum ListKind {
  /** Row, column, and a value or its real and imaginary parts. */
  ENTRIES("a list of entries", "row, column and value", 2, 4),

  /** Source, target and perhaps a weight and a time. */
  EDGES("a list of edges", "source, target, and perhaps a weight and a time", 2, 4),

  /** Node, freedom, node, freedom and value. */
  ABAQUS("an Abaqus matrix", "node, freedom, node, freedom and value", 5, 5);

  public final String noun;
  public final String cells;

  /** The bounds on the cells of a line, where no header names them. */
  public final int fewest;

  public final int most;

  ListKind(String noun, String cells, int fewest, int most) {
    this.noun = noun;
    this.cells = cells;
    this.fewest = fewest;
    this.most = most;
  }

  /** How many cells say where an entry stands. */
  int places() {
    return this == ABAQUS ? 4 : 2;
  }
}
