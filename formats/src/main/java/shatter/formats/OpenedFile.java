package shatter.formats;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import shatter.blockmatrix.BadInputException;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.lists.Labels;
import shatter.formats.lists.ListFile;
import shatter.formats.lists.Numbering;
import shatter.formats.storage.FormatException;
import shatter.formats.table.ListKind;

/**
 * A file or a table whose format is known. If it is a list, its rows are numbered here, alone or
 * together with those of another file.
 */
public final class OpenedFile {
  private final String name;
  private final Content content;
  private final Remarks notes;
  private final boolean square;
  private final Optional<Shape> shape;
  private final Function<FormatException, BadInputException> refusal;

  /**
   * Takes what the detection found.
   *
   * @param name what to call it in a message
   * @param notes what the reader had to decide; numbering adds to them
   * @param refusal places a fault in the file, for the user
   */
  OpenedFile(
      String name,
      Content content,
      Remarks notes,
      ReadOptions options,
      Function<FormatException, BadInputException> refusal) {
    this.name = name;
    this.content = content;
    this.notes = notes;
    this.square = options.square;
    this.shape = Optional.ofNullable(options.shape);
    this.refusal = refusal;
  }

  /** The matrix, under a numbering of its own. */
  public MatrixSource alone() {
    return among(List.of(this), 1);
  }

  /**
   * This matrix and the other, whose rows and columns belong together. Lists of edges, and Abaqus
   * matrices, get one row for each node in either. If the options ask for square matrices, lists of
   * entries get one first index and one size, which is at least that of the other matrix.
   *
   * @return the two; their sizes may still differ
   * @throws BadInputException if they are lists of two kinds
   */
  public List<MatrixSource> with(OpenedFile other) {
    List<OpenedFile> both = List.of(this, other);
    requireSameReading(other);
    other.requireSameReading(this);
    List<ListKind> kinds = lists(both).stream().map(ListFile::kind).distinct().toList();
    if (kinds.size() > 1 && (square || !kinds.contains(ListKind.ENTRIES))) {
      throw new BadInputException(
          name
              + " and "
              + other.name
              + " are lists of two kinds, which cannot share one numbering");
    }
    if (!square && kinds.contains(ListKind.ENTRIES)) {
      return List.of(alone(), other.alone());
    }
    // A list does not show rows that end it and are empty, as those of a singular B may be.
    int side = Math.max(1, Math.max(squareSide(), other.squareSide()));
    return List.of(among(both, side), other.among(both, side));
  }

  /** A diagonal list of three entries is also a square table. */
  private void requireSameReading(OpenedFile other) {
    if (content instanceof Content.Sized sized
        && sized.mayBeList()
        && other.content instanceof Content.Listed listed
        && listed.list().isGuessed()) {
      throw new BadInputException(
          name
              + ": it may be a table, or a list like "
              + other.name
              + "; give --input-format if both are lists, or convert the table to .npy");
    }
  }

  private int squareSide() {
    return content instanceof Content.Sized sized
            && sized.matrix().shape().rows() == sized.matrix().shape().columns()
        ? sized.matrix().shape().rows()
        : 0;
  }

  private static List<ListFile> lists(List<OpenedFile> files) {
    return files.stream()
        .map(file -> file.content)
        .filter(Content.Listed.class::isInstance)
        .map(content -> ((Content.Listed) content).list())
        .toList();
  }

  private MatrixSource among(List<OpenedFile> files, int side) {
    if (content instanceof Content.Listed listed) {
      Numbering numbering = Numbering.of(lists(files), square ? side : 0);
      try {
        return source(listed.list().matrix(numbering), numbering.labels());
      } catch (FormatException e) {
        throw refusal.apply(e);
      }
    }
    return source(((Content.Sized) content).matrix(), Optional.empty());
  }

  private MatrixSource source(StoredMatrix matrix, Optional<Labels> labels) {
    Shape found = matrix.shape();
    if (shape.filter(s -> s.rows() != found.rows() || s.columns() != found.columns()).isPresent()) {
      throw new BadInputException(
          name + ": it holds a " + found + " matrix, but its shape was given as " + shape.get());
    }
    return new MatrixSource(name, matrix, notes, labels, refusal);
  }
}
