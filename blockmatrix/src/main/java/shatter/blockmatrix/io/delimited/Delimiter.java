package shatter.blockmatrix.io.delimited;

/** What stands between the cells of a row. */
public enum Delimiter {
  COMMA(','),
  SEMICOLON(';'),
  TAB('\t'),
  /** Any run of spaces and tabs. */
  SPACE(' ');

  private final byte symbol;

  Delimiter(char symbol) {
    this.symbol = (byte) symbol;
  }

  byte symbol() {
    return symbol;
  }
}
