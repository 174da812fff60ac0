package shatter.blockmatrix.distributed;

import java.io.Serializable;

/** The tile size and the grid of partitions that all matrices of a run share. */
public record Tiling(int blockSize, int gridRows, int gridColumns) implements Serializable {
  public Tiling {
    if (blockSize < 1 || gridRows < 1 || gridColumns < 1) {
      throw new IllegalArgumentException(
          "no tiling has blocks of " + blockSize + " on a grid of " + gridRows + "×" + gridColumns);
    }
  }

  /** A matrix with fewer tiles than the grid has rows or columns uses only a corner of it. */
  public Layout layout(int rows, int columns) {
    return new Layout(axis(rows, gridRows), axis(columns, gridColumns));
  }

  /**
   * Tiles are made equal, and as many as the grid's columns divide, so that no partition waits for
   * another. Their edge is even, which keeps the two columns of a conjugate pair together.
   */
  private Axis axis(int length, int owners) {
    int largest = Math.max(2, blockSize / 2 * 2);
    int tiles = length <= blockSize ? 1 : ceilDiv(length, largest);
    if (tiles > gridColumns) {
      tiles = ceilDiv(tiles, gridColumns) * gridColumns;
    }
    int edge = tiles == 1 ? Math.max(1, length) : ceilDiv(length, 2L * tiles) * 2;
    return new Axis(length, edge, Math.max(1, Math.min(owners, ceilDiv(length, edge))));
  }

  static int ceilDiv(long dividend, long divisor) {
    return Math.toIntExact((dividend + divisor - 1) / divisor);
  }
}
