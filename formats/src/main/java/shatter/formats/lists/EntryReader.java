package shatter.formats.lists;

import java.io.Closeable;
import java.io.IOException;
import java.text.Normalizer;
import shatter.formats.delimited.Marks;
import shatter.formats.storage.FormatException;

/** Reads the entries in one part of a list, be that text or a table. */
abstract class EntryReader implements Closeable {
  private static final int LONGEST_NAME = 1000;

  /** The decimal marks so far; only text has any. */
  final Marks marks = new Marks();

  /** Whether any value so far was written as a complex number, or had an imaginary part. */
  boolean complex;

  /** How many edges so far were called undirected, and how many directed. */
  long undirected;

  long directed;

  /** The entry's indices as written, or its pairs of node and freedom. */
  long row;

  long column;

  /** The entry's nodes, unless the list is one of entries. */
  String source = "";

  String target = "";
  double re;
  double im;

  /** Moves to the next entry; false if there is none. */
  abstract boolean next() throws IOException;

  /** A fault in the current entry, with its place. */
  abstract FormatException fault(String reason);

  /** The node that a cell names. */
  final String node(String name) throws FormatException {
    if (name.isEmpty() || name.length() > LONGEST_NAME) {
      throw fault("a cell should name a node, in 1 to " + LONGEST_NAME + " characters");
    }
    // An accent may be a character of its own, or part of its letter.
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  /** Takes Gephi's word on one edge. */
  final void noteDirection(String type) {
    undirected += type.equalsIgnoreCase("undirected") ? 1 : 0;
    directed += type.equalsIgnoreCase("directed") ? 1 : 0;
  }
}
