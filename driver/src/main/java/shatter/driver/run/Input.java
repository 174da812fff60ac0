package shatter.driver.run;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.driver.verdict.Text;
import shatter.formats.MatrixSource;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.Slice;
import shatter.formats.lists.Labels;

/**
 * A matrix whose shape is known and whose entries are not yet read.
 *
 * @param path as it was typed, if the matrix is a file's
 * @param loader deals the entries into tiles, as often as it is called
 * @param slices does the same for slices of their exact bits, if they are text that may be long
 * @param notes what a file's reader had to decide
 * @param warnings those of the notes that a result must repeat
 * @param labels the names of the rows, if they are nodes. They are the user's text: escape them
 */
public record Input(
    Optional<String> path,
    Shape shape,
    Function<Cluster, DistributedMatrix> loader,
    Optional<BiFunction<Cluster, Slice, DistributedMatrix>> slices,
    List<String> notes,
    List<String> warnings,
    Optional<Labels> labels)
    implements Source {
  /** A matrix that is no file's. */
  public static Input of(Shape shape, Function<Cluster, DistributedMatrix> loader) {
    return new Input(
        Optional.empty(), shape, loader, Optional.empty(), List.of(), List.of(), Optional.empty());
  }

  static Input of(Optional<String> path, MatrixSource file) {
    Shape shape = new Shape(file.rows(), file.columns(), file.isComplex());
    return new Input(
        path, shape, file::load, file.slices(), file.notes(), file.warnings(), file.labels());
  }

  /** This input. Throws {@link BadInputException} if it is not square. */
  public Input requireSquare() {
    if (shape.rows() == shape.columns()) {
      return this;
    }
    boolean mayBeEdges = path.isPresent() && (shape.columns() == 2 || shape.columns() == 3);
    throw new BadInputException(
        Text.format(
            "%s has %d rows and %d columns, but must be square%s",
            path.orElse("the matrix"),
            shape.rows(),
            shape.columns(),
            mayBeEdges
                ? "; if its lines are edges, give --input-format edges, and --symmetric if they are undirected"
                : ""));
  }
}
