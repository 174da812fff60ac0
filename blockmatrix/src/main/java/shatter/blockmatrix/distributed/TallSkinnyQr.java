package shatter.blockmatrix.distributed;

import java.util.List;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.Window;

/**
 * Householder QR of a panel of at most one tile's width. Each task factors a band of rows, A_i =
 * Q_i R_i; the stacked R_i are a shorter panel, with basis W; and Q_i W_i is band i of the result.
 */
final class TallSkinnyQr {
  /** A band has at least this many times as many rows as columns. */
  private static final int BAND = 4;

  private TallSkinnyQr() {}

  static DistributedMatrix basis(Stored panel) {
    Cluster cluster = panel.cluster;
    int rows = panel.layout.rows().length();
    int width = panel.layout.columns().length();
    if (rows < width) {
      throw new IllegalArgumentException("a " + rows + "×" + width + " matrix has no basis");
    }
    int bands = rows / (BAND * Math.max(width, cluster.blockSize() / 2));
    if (bands < 2) {
      try (DistributedMatrix whole = new DistributedMatrix(panel.retain())) {
        Space.Task<Boolean> task = in -> new Space.Outcome<>(in[0].panelBasis(), true);
        return (DistributedMatrix) cluster.inOneTask(task, whole).matrix();
      }
    }
    int height = Tiling.ceilDiv(rows, bands);
    // Piece i holds R_i above Q_i. The last band is padded with zero rows to the others' height.
    int edge = width + height;
    Layout stacked = new Layout(new Axis(edge * bands, edge, bands), Axis.whole(width));
    int[] all = Window.range(0, width);
    Need band = Need.of(panel, task -> new Window(bandRows(rows, bands, task), all));
    int[] triangles =
        IntStream.range(0, bands * width).map(i -> i / width * edge + i % width).toArray();
    int[] products =
        IntStream.range(0, bands)
            .flatMap(
                i ->
                    IntStream.range(0, bandRows(rows, bands, i).length)
                        .map(r -> i * edge + width + r))
            .toArray();
    try (Stored factors =
            cluster.store(
                stacked, panel.complex, List.of(band), (task, in) -> factor(in.whole(0), edge));
        DistributedMatrix shorter = DistributedMatrix.select(factors, new Window(triangles, all));
        DistributedMatrix mixing = shorter.panelBasis();
        Stored mixed =
            cluster.store(
                stacked,
                panel.complex,
                List.of(
                    Need.aligned(factors, stacked),
                    Need.of(
                        mixing.stored(),
                        task -> new Window(Window.range(task * width, (task + 1) * width), all))),
                (task, in) -> new Piece(in.whole(0).times(in.whole(1)), true))) {
      return DistributedMatrix.select(mixed, new Window(products, all));
    }
  }

  private static int[] bandRows(int rows, int bands, int band) {
    return Window.range((int) ((long) rows * band / bands), (int) (rows * (band + 1L) / bands));
  }

  private static Piece factor(Dense band, int edge) {
    int width = band.columns();
    int[] all = Window.range(0, width);
    Dense q = band.panelBasis();
    Dense both = Dense.zeros(edge, width, band.isComplex());
    both.paste(new Window(all, all), q.adjointTimes(band));
    both.paste(new Window(Window.range(width, width + band.rows()), all), q);
    return new Piece(both, true);
  }
}
