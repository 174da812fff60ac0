package shatter.driver.digits;

import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Fill;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.Window;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Gaps;

/**
 * Newton's step between clusters: (D + C)(I + F) = (I + F)(D + Z), where Z lies within the clusters
 * and F between them. Closing frees both.
 *
 * @param mixing F
 * @param blocks Z
 */
record Decoupling(Matrix mixing, Matrix blocks) implements Resource {
  /** Each step at least halves the error, and most gain ten digits or more. */
  private static final int MOST_STEPS = 30;

  private static final double SETTLED = 16 * Matrix.EPSILON;

  /**
   * Iterates Z = (C + C F) within the clusters, and F_ij = (C + C F − F Z)_ij / (d_j − d_i), down
   * to rounding error. A cluster's own basis magnifies what is left. The caller frees the result.
   */
  static Decoupling of(Similarity x, int[] clusters) {
    Matrix c = x.coupling();
    Product product = Product.PLAIN.withoutStrassen();
    try (Matrix factors = reciprocalGaps(x, clusters);
        Slot f = new Slot(c.map(Decoupling::entrywiseProduct, factors));
        Slot z = new Slot(within(c, clusters))) {
      double change = f.get().frobeniusNorm();
      for (int step = 0; step < MOST_STEPS && change > SETTLED * f.get().frobeniusNorm(); step++) {
        try (Matrix sum = c.multiply(product, f.get(), c)) {
          z.set(within(sum, clusters));
          try (Matrix rest = f.get().multiply(product.scaled(-1), z.get(), sum);
              Matrix next = rest.map(Decoupling::entrywiseProduct, factors)) {
            change = next.distance(f.get());
            f.set(next.retain());
          }
        }
      }
      return new Decoupling(f.get().retain(), z.get().retain());
    }
  }

  /** Each 1 / (d_j − d_i), but zero within a cluster. */
  static Matrix reciprocalGaps(Similarity x, int[] clusters) {
    Gaps gaps = x.gaps();
    boolean complex = !x.centres().stream().allMatch(BigComplex::isReal);
    Fill fill =
        window -> {
          Dense piece = Dense.zeros(window.rows().length, window.columns().length, complex);
          for (int j = 0; j < piece.columns(); j++) {
            for (int i = 0; i < piece.rows(); i++) {
              int row = window.rows()[i];
              int column = window.columns()[j];
              if (clusters[row] != clusters[column]) {
                piece.set(i, j, Complex.ONE.over(gaps.between(column, row)));
              }
            }
          }
          return piece;
        };
    return x.coupling().space().generate(clusters.length, clusters.length, complex, fill);
  }

  static Dense entrywiseProduct(Window window, Dense[] pieces) {
    Dense x = pieces[0];
    Dense y = pieces[1];
    Dense product = Dense.zeros(x.rows(), x.columns(), x.isComplex() || y.isComplex());
    for (int j = 0; j < x.columns(); j++) {
      for (int i = 0; i < x.rows(); i++) {
        product.set(i, j, x.get(i, j).times(y.get(i, j)));
      }
    }
    return product;
  }

  /** With zeros between different clusters. The caller frees it. */
  static Matrix within(Matrix matrix, int[] clusters) {
    return matrix.map(
        (window, in) -> {
          Dense piece = in[0].copy();
          for (double[] plane : piece.planes()) {
            int at = 0;
            for (int j : window.columns()) {
              for (int i : window.rows()) {
                plane[at] = clusters[i] == clusters[j] ? plane[at] : 0;
                at++;
              }
            }
          }
          return piece;
        });
  }

  @Override
  public void close() {
    mixing.close();
    blocks.close();
  }
}
