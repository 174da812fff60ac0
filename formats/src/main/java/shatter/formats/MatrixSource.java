package shatter.formats;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.formats.exchange.Finiteness;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.Slice;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.lists.Labels;
import shatter.formats.storage.FormatException;

/** An opened matrix file: its shape is known, and its entries are read on demand. */
public final class MatrixSource {
  private final Function<FormatException, BadInputException> refusal;
  private final StoredMatrix stored;
  private final List<String> notes;
  private final List<String> warnings;
  private final Optional<Labels> labels;

  MatrixSource(
      String name,
      StoredMatrix stored,
      Remarks remarks,
      Optional<Labels> labels,
      Function<FormatException, BadInputException> refusal) {
    this.labels = labels;
    this.refusal = refusal;
    this.stored = stored;
    this.notes = named(name, remarks.notes());
    this.warnings = named(name, remarks.warnings());
  }

  private static List<String> named(String name, List<String> lines) {
    return lines.stream().distinct().map(line -> name + ": " + line).toList();
  }

  public int rows() {
    return stored.shape().rows();
  }

  public int columns() {
    return stored.shape().columns();
  }

  public boolean isComplex() {
    return stored.shape().complex();
  }

  /** What the reader had to decide: one line each for the user, starting with the file's name. */
  public List<String> notes() {
    return notes;
  }

  /** Those of the notes by which another matrix may have been meant. */
  public List<String> warnings() {
    return warnings;
  }

  /** What the rows and columns stand for, if they are the nodes of a graph or a mesh. */
  public Optional<Labels> labels() {
    return labels;
  }

  /**
   * Reads the entries on the executors; it may be called again. A plain binary array is not
   * shuffled, anything else once, and no entry reaches the driver. The caller closes the result.
   *
   * @throws BadInputException if the file is broken, or an entry is NaN or infinite
   */
  public DistributedMatrix load(Cluster cluster) {
    return load(stored.loader(), cluster);
  }

  /** Reads slices of the entries' exact bits likewise, if they are text that may be long. */
  public Optional<BiFunction<Cluster, Slice, DistributedMatrix>> slices() {
    return stored.slices().map(loaders -> (cluster, slice) -> load(loaders.apply(slice), cluster));
  }

  private DistributedMatrix load(StoredMatrix.Loader loader, Cluster cluster) {
    try {
      return Finiteness.require(loader.load(cluster));
    } catch (IOException e) {
      throw refusal.apply(FormatException.from(e));
    }
  }
}
