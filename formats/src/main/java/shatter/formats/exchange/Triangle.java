package shatter.formats.exchange;

import org.apache.spark.api.java.JavaRDD;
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
    return new StoredMatrix(
        shape,
        cluster -> {
          try (DistributedMatrix matrix = stored.loader().load(cluster)) {
            JavaRDD<Block> tiles = Tiles.of(matrix);
            int sides = tiles.map(Triangle::sides).fold(0, (a, b) -> a | b);
            if (sides == (BELOW | ABOVE)) {
              return matrix.retain();
            }
            return Assembly.ofPartitions(
                    shape,
                    Assembly.Places.DISTINCT,
                    tiles,
                    Assembly.oneByOne((tile, sink) -> mirror(tile, symmetry, sink)))
                .loader()
                .load(cluster);
          }
        });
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
