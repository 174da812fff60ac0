package shatter.formats.exchange;

import java.io.IOException;
import java.util.function.Function;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.formats.storage.FormatException;

/** Mirrors one triangle of a matrix whose format has no notion of symmetry, such as an array. */
public final class Triangle {
  private static final int BELOW = 1;
  private static final int ABOVE = 2;

  private Triangle() {}

  /**
   * The matrix with its mirror image if it is square and has only zeros on one side of its
   * diagonal, and otherwise as it is. Mirroring takes one more shuffle.
   */
  public static StoredMatrix mirrored(StoredMatrix stored, Symmetry symmetry) {
    Shape shape = stored.shape();
    if (symmetry == Symmetry.GENERAL || shape.rows() != shape.columns()) {
      return stored;
    }
    // A slice may have a triangle of zeros where the matrix has none.
    Function<StoredMatrix.Loader, StoredMatrix.Loader> likewise =
        slice ->
            cluster -> {
              try (DistributedMatrix matrix = stored.loader().load(cluster);
                  DistributedMatrix part = slice.load(cluster)) {
                return mirrored(matrix, part, symmetry);
              }
            };
    return new StoredMatrix(
        shape,
        cluster -> {
          try (DistributedMatrix matrix = stored.loader().load(cluster)) {
            return mirrored(matrix, matrix, symmetry);
          }
        },
        stored.slices().map(likewise::compose));
  }

  /** A part of the matrix, mirrored if the whole is a triangle. */
  private static DistributedMatrix mirrored(
      DistributedMatrix matrix, DistributedMatrix part, Symmetry symmetry) throws IOException {
    if (Tiles.of(matrix).map(Triangle::sides).fold(0, (a, b) -> a | b) == (BELOW | ABOVE)) {
      return part.retain();
    }
    return Assembly.ofPartitions(
            new Shape(matrix.rows(), matrix.columns(), matrix.isComplex()),
            Assembly.Places.DISTINCT,
            Tiles.of(part),
            Assembly.oneByOne((tile, sink) -> mirror(tile, symmetry, sink)))
        .loader()
        .load(matrix.cluster());
  }

  private static int sides(Block tile) {
    Dense entries = tile.entries();
    int sides = 0;
    for (int j = 0; j < entries.columns(); j++) {
      for (int i = 0; i < entries.rows(); i++) {
        int depth = tile.row() + i - tile.column() - j;
        if (depth != 0 && (entries.re(i, j) != 0 || entries.im(i, j) != 0)) {
          sides |= depth > 0 ? BELOW : ABOVE;
        }
      }
    }
    return sides;
  }

  private static void mirror(Block tile, Symmetry symmetry, EntrySink sink) throws FormatException {
    Dense entries = tile.entries();
    for (int j = 0; j < entries.columns(); j++) {
      for (int i = 0; i < entries.rows(); i++) {
        double re = entries.re(i, j);
        double im = entries.im(i, j);
        if (re != 0 || im != 0) {
          symmetry.emit(sink, (long) tile.row() + i, (long) tile.column() + j, re, im);
        }
      }
    }
  }
}
