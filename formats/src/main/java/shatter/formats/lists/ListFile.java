package shatter.formats.lists;

import java.io.Serializable;
import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.exchange.Symmetry;
import shatter.formats.storage.FormatException;
import shatter.formats.table.ListKind;

/**
 * A list whose places are known, and whose rows are still to be numbered. Opening has the executors
 * look through it in parts; the names of the nodes reach the driver, and no entry.
 */
public final class ListFile {
  private final Settings settings;
  private final ListTally tally;
  private final Loader loader;
  private final Remarks remarks;
  private final GraphKind graph;

  /** The order of nodes that are not all whole numbers. */
  public enum NodeOrder {
    /** For one text, whose lines have an order. */
    OF_APPEARANCE,

    /** For a table, whose matrix must not depend on how its records were dealt out. */
    SORTED
  }

  /**
   * What is known of a list beside its content.
   *
   * @param guessed whether it is taken for a list only because it is no square table
   * @param symmetry how the user says that it is mirrored, if at all
   * @param indexBase the first index, if that is settled
   * @param shape the size that the user has given a list of entries
   */
  public record Settings(
      ListKind kind,
      boolean guessed,
      @Nullable Symmetry symmetry,
      @Nullable Integer indexBase,
      @Nullable Shape shape,
      NodeOrder order)
      implements Serializable {
    public Settings asGuess() {
      return new Settings(kind, true, symmetry, indexBase, shape, order);
    }

    public Settings fromZero() {
      return new Settings(kind, guessed, symmetry, 0, shape, order);
    }
  }

  /** Reads the entries once more, to put them in their places. */
  interface Loader {
    StoredMatrix matrix(Shape shape, Placement placement);
  }

  /** Judges what the look through the list has found. */
  ListFile(Settings settings, GraphKind said, ListTally tally, Loader loader, Remarks remarks)
      throws FormatException {
    this.settings = settings;
    this.tally = tally;
    this.loader = loader;
    this.remarks = remarks;
    this.graph = graphKind(said);
    if (tally.entries == 0 && settings.shape() == null) {
      throw new FormatException("it has no entries; give its shape for a matrix of zeros");
    }
    if (kind() == ListKind.ENTRIES && tally.least < base()) {
      throw new FormatException("it has a row or column numbered 0, but --index-base is 1");
    }
    if (kind() == ListKind.EDGES) {
      noteLookalikes();
    }
  }

  /** Gephi's word on each edge counts where the comments say nothing. */
  private GraphKind graphKind(GraphKind said) throws FormatException {
    if (said == GraphKind.BIPARTITE && kind() == ListKind.ENTRIES) {
      return GraphKind.DIRECTED;
    }
    if (said != GraphKind.UNSAID || tally.undirected + tally.directed == 0) {
      return said;
    }
    if (tally.undirected > 0 && tally.undirected < tally.entries && settings.symmetry() == null) {
      throw new FormatException(
          "only "
              + tally.undirected
              + " of its "
              + tally.entries
              + " edges are undirected; list those in both directions as directed ones, or give --symmetric if all are");
    }
    return tally.undirected > 0 ? GraphKind.UNDIRECTED : GraphKind.DIRECTED;
  }

  /** Never lets one triangle pass for the whole matrix in silence. */
  private void judgeSymmetry(Shape shape) throws FormatException {
    if (settings.symmetry() != null || graph != GraphKind.UNSAID || kind() == ListKind.ABAQUS) {
      return;
    }
    String flags = Symmetry.flagsFor(shape);
    if (kind() == ListKind.ENTRIES && tally.fillsOneTriangle()) {
      if (isGuessed()) {
        throw new FormatException(
            "it is no square table, and as a list of entries it fills just one triangle; give "
                + flags
                + " if that stands for the whole matrix, or --input-format entries if the rest is zero");
      }
      remarks.warn(
          "its entries fill just one triangle, and the other was taken as zero; "
              + flags
              + " mirrors them, and --symmetric=false says that it is zero");
    } else if (tally.reciprocity.hasEachEdgeOnce()
        && (kind() == ListKind.EDGES || !tally.reciprocity.hasLoops())) {
      remarks.warn(
          "no edge was found in both directions, and the graph was read as directed; give "
              + flags
              + " if it is undirected, or --symmetric=false if it is not");
    }
  }

  /** A slip in one spelling of a name makes another node. */
  private void noteLookalikes() {
    Map<String, String> seen = new HashMap<>();
    for (String node : tally.nodes) {
      String folded = Normalizer.normalize(node, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
      String twin = seen.put(folded.strip().replaceFirst("(?<=\\p{L})\\.$", ""), node);
      if (twin != null) {
        remarks.accept(
            FormatException.quote(twin)
                + " and "
                + FormatException.quote(node)
                + " look alike, and are two nodes");
        return;
      }
    }
  }

  public ListKind kind() {
    return settings.kind();
  }

  /** Whether it is taken for a list only because it is no square table. */
  public boolean isGuessed() {
    return settings.guessed();
  }

  ListTally tally() {
    return tally;
  }

  /** The nodes, in the order in which they get their rows unless all are whole numbers. */
  Collection<String> nodes() {
    return settings.order() == NodeOrder.SORTED ? new TreeSet<>(tally.nodes) : tally.nodes;
  }

  /** Whether it is a list of entries that could count from 0 or from 1. */
  public boolean lacksIndexZero() {
    return kind() == ListKind.ENTRIES && tally.least > 0;
  }

  /** The first index, as far as this list tells. */
  int base() {
    return settings.indexBase() != null ? settings.indexBase() : tally.least == 0 ? 0 : 1;
  }

  /** How its entries are mirrored. The user's word goes before the list's own. */
  Symmetry symmetry() {
    if (graph == GraphKind.UNDIRECTED
        && kind() == ListKind.EDGES
        && !tally.complex
        && tally.reciprocity.isSymmetric()) {
      return Symmetry.GENERAL;
    }
    if (settings.symmetry() != null) {
      return settings.symmetry();
    }
    return graph.isUndirected() || (kind() == ListKind.ABAQUS && tally.fillsOneTriangle())
        ? Symmetry.SYMMETRIC
        : Symmetry.GENERAL;
  }

  /** The list as a matrix, under a numbering that was made for it and perhaps another. */
  public StoredMatrix matrix(Numbering numbering) throws FormatException {
    Shape given = kind() == ListKind.ENTRIES ? settings.shape() : null;
    Shape shape =
        given == null
            ? Shape.checked(numbering.rows(), numbering.columns(), tally.complex)
            : new Shape(given.rows(), given.columns(), tally.complex);
    Symmetry symmetry = symmetry();
    symmetry.require(shape, 0);
    judgeSymmetry(shape);
    remarks.accept(
        (isGuessed() ? "it is no square table, so it was read as " : "read it as ")
            + kind().noun
            + (kind() == ListKind.ENTRIES ? " counted from " + numbering.base() : "")
            + (graph.isUndirected() && settings.symmetry() == null ? ", undirected as it says" : "")
            + ", which gives a "
            + (symmetry == Symmetry.GENERAL ? "" : symmetry.adjective() + " ")
            + shape
            + " matrix"
            + (graph == GraphKind.BIPARTITE
                ? " with a row for each node of either side; --input-format entries gives one side's rows and the other's columns"
                : isGuessed() ? "" : "; --input-format csv reads a table"));
    // A task must not be sent this object, or the labels.
    return loader.matrix(
        shape, new Placement(kind(), numbering.base(), numbering.places(), symmetry, graph));
  }
}
