package shatter.blockmatrix.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PanelInversion;
import shatter.blockmatrix.Permutations;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.Window;

/**
 * A block LU factorization with row pivoting, for solving with a few vectors at a time. Each step
 * writes what is left as P A = [I 0; −M I] [K A₁₂; 0 S], and goes on with the Schur complement S.
 * The diagonal blocks are few and inverted, so a solve takes as many jobs at any size, and shuffles
 * nothing. Closing frees the factors.
 *
 * @param last the inverse of the last Schur complement
 */
public record BlockLu(List<Step> steps, Matrix last) implements Resource {
  /** Three take 0.41 of an inversion's arithmetic. A fourth saves less than its jobs cost. */
  private static final int MOST_BLOCKS = 3;

  /** A narrower block does not pay for the three jobs that it adds to each solve. */
  private static final int LEAST_TILES = 4;

  /**
   * One block column and row.
   *
   * @param panel P, K⁻¹ and M
   * @param upper A₁₂
   */
  public record Step(PanelInversion panel, Matrix upper) {}

  /** The columns that each step takes. A matrix of few tiles is simply inverted. */
  public static int width(int size, int blockSize) {
    return (size - 1) / Math.max(1, Math.min(MOST_BLOCKS, size / blockSize / LEAST_TILES)) + 1;
  }

  /**
   * The factors of a square matrix, which the caller frees. Only pivots reach the driver.
   *
   * @throws SingularMatrixException if a column has no pivot but zero
   */
  public static BlockLu of(Matrix matrix) {
    int width = width(matrix.rows(), matrix.space().blockSize());
    List<Step> steps = new ArrayList<>();
    try (Scope scope = new Scope();
        Slot rest = new Slot(matrix.retain())) {
      for (int size = matrix.rows(); size > width; size -= width) {
        PanelInversion panel;
        try (Matrix columns = rest.get().slice(0, size, 0, width)) {
          panel = scope.own(columns.panelInverse());
        }
        int[] later = Window.range(width, size);
        Matrix upper =
            scope.own(rest.get().select(new Window(Arrays.copyOf(panel.order(), width), later)));
        rest.set(
            rest.get().select(new Window(Arrays.copyOfRange(panel.order(), width, size), later)));
        rest.set(panel.multipliers().multiply(Product.PLAIN.withoutStrassen(), upper, rest.get()));
        steps.add(new Step(panel, upper));
      }
      Matrix last = rest.get().inverse().inverse();
      return new BlockLu(
          steps.stream()
              .map(step -> new Step(scope.release(step.panel), scope.release(step.upper)))
              .toList(),
          last);
    }
  }

  /** A⁻¹ X, for a few vectors, which pass through the driver. */
  public Dense solve(Dense vectors) {
    if (steps.isEmpty()) {
      return last.apply(vectors);
    }
    Step step = steps.get(0);
    Dense ordered = rows(vectors, step.panel.order());
    Dense top = rows(ordered, Window.range(0, step.upper.rows()));
    Dense bottom = rows(ordered, Window.range(top.rows(), ordered.rows()));
    Dense later = rest().solve(plus(bottom, 1, step.panel.multipliers().apply(top)));
    return stacked(step.panel.inverse().apply(plus(top, -1, step.upper.apply(later))), later);
  }

  /** A⁻ᴴ X, likewise. */
  public Dense solveAdjoint(Dense vectors) {
    if (steps.isEmpty()) {
      return last.applyAdjoint(vectors);
    }
    Step step = steps.get(0);
    Dense top =
        step.panel.inverse().applyAdjoint(rows(vectors, Window.range(0, step.upper.rows())));
    Dense bottom = rows(vectors, Window.range(top.rows(), vectors.rows()));
    Dense later = rest().solveAdjoint(plus(bottom, -1, step.upper.applyAdjoint(top)));
    return rows(
        stacked(plus(top, 1, step.panel.multipliers().applyAdjoint(later)), later),
        Permutations.inverse(step.panel.order()));
  }

  /** The factors of the first Schur complement, not retained. */
  private BlockLu rest() {
    return new BlockLu(steps.subList(1, steps.size()), last);
  }

  private static Dense rows(Dense vectors, int[] rows) {
    return vectors.select(new Window(rows, Window.range(0, vectors.columns())));
  }

  private static Dense plus(Dense one, double factor, Dense other) {
    return one.combine(1, other, factor).toDense();
  }

  private static Dense stacked(Dense top, Dense bottom) {
    List<Space.Placement> parts =
        List.of(new Space.Placement(top, 0, 0), new Space.Placement(bottom, top.rows(), 0));
    return Space.LOCAL.assemble(top.rows() + bottom.rows(), top.columns(), parts).toDense();
  }

  @Override
  public void close() {
    for (Step step : steps) {
      step.panel.close();
      step.upper.close();
    }
    last.close();
  }
}
