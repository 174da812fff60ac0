package shatter.formats.table;

import java.io.Serializable;
import shatter.formats.storage.FormatException;

/** A column of a table: its name, which may be empty, and what it holds. */
public record Field(String name, Holds holds) implements Serializable {
  /** The kinds of cell that a matrix can be made of, and all others. */
  public enum Holds {
    WHOLE_NUMBERS,
    NUMBERS,
    BOOLEANS,
    TEXT,
    TIMES,
    /** Spark ML vectors, or arrays of numbers. */
    VECTORS,
    OTHER
  }

  public boolean isNumeric() {
    return holds == Holds.WHOLE_NUMBERS || holds == Holds.NUMBERS;
  }

  /** Whether its cells can be entries of a matrix. */
  boolean holdsValues() {
    return isNumeric() || holds == Holds.BOOLEANS;
  }

  String quoted() {
    return FormatException.quote(name);
  }
}
