package shatter.blockmatrix.distributed;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.kernel.Multiplication;
import shatter.blockmatrix.kernel.Reach;

/**
 * The product stays where it is made, and panels of the factors come to it (SUMMA). The sums are
 * cut into rounds, one job each, so that a task holds a bounded number of tiles and the shuffle
 * files of one round are gone before the next.
 */
final class PanelMultiplication {
  private PanelMultiplication() {}

  static DistributedMatrix of(
      Cluster cluster, Product product, Matrix left, Matrix right, @Nullable Matrix addend) {
    product.requireConforming(left, right);
    int depth = product.depth(left);
    Layout layout = cluster.tiling().layout(product.rows(left), product.columns(right));
    Stored a = cluster.stored(left);
    Stored b = cluster.stored(right);
    int rounds = cluster.tiling().rounds(layout.rows().length(), depth, layout.columns().length());
    try (Scope scope = new Scope()) {
      Matrix sum = addend;
      for (int round = 0; ; round++) {
        int from = (int) ((long) depth * round / rounds);
        int to = (int) ((long) depth * (round + 1) / rounds);
        List<Need> needs = new ArrayList<>();
        needs.add(
            Need.onGrid(
                a,
                layout,
                task ->
                    turned(
                        product.adjointLeft(),
                        new Window(layout.window(task).rows(), Window.range(from, to)))));
        needs.add(
            Need.onGrid(
                b,
                layout,
                task ->
                    turned(
                        product.adjointRight(),
                        new Window(Window.range(from, to), layout.window(task).columns()))));
        if (sum != null) {
          needs.add(Need.aligned(cluster.stored(sum), layout));
        }
        boolean adding = sum != null;
        DistributedMatrix next =
            cluster.matrix(
                layout,
                needs,
                (task, in) -> {
                  Reach reach = new Reach(product.form(), layout.window(task), from, to);
                  return new Multiplication(product, in.mosaic(0), in.mosaic(1), reach)
                      .plus(adding ? in.whole(2) : null);
                });
        if (round + 1 == rounds) {
          return next;
        }
        scope.close();
        sum = scope.own(next);
      }
    }
  }

  private static Window turned(boolean adjoint, Window window) {
    return adjoint ? window.transposed() : window;
  }
}
