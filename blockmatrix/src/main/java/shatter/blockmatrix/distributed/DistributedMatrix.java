package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleBinaryOperator;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PanelInversion;
import shatter.blockmatrix.PieceFunction;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Window;

/** A matrix whose tiles are cached across executors. {@link Matrix} says what each step moves. */
public final class DistributedMatrix implements Matrix {
  private final Stored stored;
  private final AtomicBoolean closed = new AtomicBoolean();

  DistributedMatrix(Stored stored) {
    this.stored = stored;
  }

  public Layout layout() {
    return stored.layout;
  }

  public Cluster cluster() {
    return stored.cluster;
  }

  /** Partition p holds one matrix: the entries of the layout's window p. */
  public JavaRDD<Dense> pieces() {
    return stored().pieces.toJavaRDD().map(piece -> piece.entries);
  }

  Stored stored() {
    if (closed.get()) {
      throw new IllegalStateException("the matrix is closed");
    }
    return stored;
  }

  @Override
  public int rows() {
    return layout().rows().length();
  }

  @Override
  public int columns() {
    return layout().columns().length();
  }

  @Override
  public boolean isComplex() {
    return stored.complex;
  }

  @Override
  public Cluster space() {
    return cluster();
  }

  @Override
  public DistributedMatrix retain() {
    return new DistributedMatrix(stored().retain());
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      stored.close();
    }
  }

  @Override
  public double frobeniusNorm() {
    return stored.notes.stream()
        .mapToDouble(note -> ((Piece.Summary) note).norm())
        .reduce(0, Math::hypot);
  }

  @Override
  public Complex trace() {
    return stored.notes.stream()
        .map(note -> ((Piece.Summary) note).trace())
        .reduce(Complex.ZERO, Complex::plus);
  }

  @Override
  public DistributedMatrix multiply(Product product, Matrix right, @Nullable Matrix addend) {
    return PanelMultiplication.of(cluster(), product, this, right, addend);
  }

  @Override
  public Inversion inverse() {
    if (rows() != columns()) {
      throw new IllegalArgumentException("cannot invert " + this);
    }
    return GaussJordan.invert(stored(), Tournament.DEFAULT);
  }

  @Override
  public PanelInversion panelInverse() {
    return GaussJordan.invertPanel(stored(), Tournament.DEFAULT);
  }

  @Override
  public DistributedMatrix panelBasis() {
    return TallSkinnyQr.basis(stored());
  }

  @Override
  public DistributedMatrix adjoint() {
    Layout layout = cluster().tiling().layout(columns(), rows());
    Need mirrored = Need.onGrid(stored(), layout, task -> layout.window(task).transposed());
    return cluster()
        .matrix(layout, List.of(mirrored), (task, inputs) -> inputs.mosaic(0).adjoint());
  }

  @Override
  public DistributedMatrix select(Window window) {
    return select(stored(), window);
  }

  static DistributedMatrix select(Stored source, Window window) {
    Layout layout = source.cluster.tiling().layout(window.rows().length, window.columns().length);
    Need selected =
        Need.onGrid(
            source,
            layout,
            task -> {
              Window mine = layout.window(task);
              return new Window(
                  Arrays.stream(mine.rows()).map(i -> window.rows()[i]).toArray(),
                  Arrays.stream(mine.columns()).map(j -> window.columns()[j]).toArray());
            });
    return source.cluster.matrix(layout, List.of(selected), (task, inputs) -> inputs.whole(0));
  }

  @Override
  public DistributedMatrix map(PieceFunction<Dense> function, Matrix... others) {
    Layout layout = layout();
    return cluster()
        .matrix(
            layout,
            withOthers(others),
            (task, in) -> function.apply(layout.window(task), in.wholes()));
  }

  @Override
  public DistributedMatrix mapWithAdjoint(PieceFunction<Dense> function, Matrix... others) {
    if (rows() != columns()) {
      throw new IllegalArgumentException(this + " and its adjoint differ in shape");
    }
    Layout layout = layout();
    List<Need> needs = withOthers(others);
    int last = needs.size();
    needs.add(Need.onGrid(stored(), layout, task -> layout.window(task).transposed()));
    return cluster()
        .matrix(
            layout,
            needs,
            (task, in) -> {
              Dense[] pieces = new Dense[last + 1];
              Arrays.setAll(pieces, i -> i < last ? in.whole(i) : in.mosaic(i).adjoint());
              return function.apply(layout.window(task), pieces);
            });
  }

  @Override
  public double[] reduce(
      PieceFunction<double[]> function, DoubleBinaryOperator merge, Matrix... others) {
    List<Sparse> parts =
        fromPieces(Sparse.class, (window, in) -> Sparse.of(function.apply(window, in)), others);
    double[] total = parts.get(0).expanded();
    for (Sparse part : parts.subList(1, parts.size())) {
      double[] values = part.expanded();
      Arrays.setAll(total, i -> merge.applyAsDouble(total[i], values[i]));
    }
    return total;
  }

  @Override
  public Dense apply(Dense vectors) {
    return applied(false, vectors);
  }

  @Override
  public Dense applyAdjoint(Dense vectors) {
    return applied(true, vectors);
  }

  private Dense applied(boolean adjoint, Dense vectors) {
    if (vectors.rows() != (adjoint ? rows() : columns())) {
      throw new IllegalArgumentException("cannot apply " + this + " to " + vectors);
    }
    int[] all = Window.range(0, vectors.columns());
    List<Dense> parts =
        fromPieces(
            Dense.class,
            (window, in) ->
                adjoint
                    ? in[0].applyAdjoint(vectors.select(new Window(window.rows(), all)))
                    : in[0].apply(vectors.select(new Window(window.columns(), all))));
    Dense sum = Dense.zeros(adjoint ? columns() : rows(), all.length, parts.get(0).isComplex());
    for (int task = 0; task < parts.size(); task++) {
      Window window = layout().window(task);
      Window places = new Window(adjoint ? window.columns() : window.rows(), all);
      sum.paste(places, sum.select(places).combine(1, parts.get(task), 1).toDense());
    }
    return sum;
  }

  @Override
  public Dense toDense() {
    Dense whole = Dense.zeros(rows(), columns(), isComplex());
    List<Dense> parts = fromPieces(Dense.class, (window, in) -> in[0]);
    for (int task = 0; task < parts.size(); task++) {
      whole.paste(layout().window(task), parts.get(task));
    }
    return whole;
  }

  @Override
  public String toString() {
    return "distributed " + (isComplex() ? "complex " : "real ") + rows() + "×" + columns();
  }

  @Override
  public <T extends Serializable> List<T> fromPieces(
      Class<T> type, PieceFunction<T> function, Matrix... others) {
    Layout layout = layout();
    return cluster()
        .collect(
            layout.partitions(),
            withOthers(others),
            type,
            (task, in) -> function.apply(layout.window(task), in.wholes()));
  }

  private List<Need> withOthers(Matrix[] others) {
    List<Need> needs = new ArrayList<>(List.of(Need.aligned(stored(), layout())));
    for (Matrix other : others) {
      if (other.rows() != rows() || other.columns() != columns()) {
        throw new IllegalArgumentException(this + " and " + other + " differ in shape");
      }
      needs.add(Need.aligned(cluster().stored(other), layout()));
    }
    return needs;
  }
}
