package shatter.driver.digits;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Window;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Expansion;
import shatter.driver.wide.Gaps;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Wide;

/**
 * (M V)⁻¹K V = D + C, which has the input's eigenvalues exactly. Only its diagonal D is long. The
 * rest is small, so doubles hold it: C = G⁻¹Wᴴ(K V − M V D). Closing frees C.
 *
 * @param coupling C, whose diagonal is zero
 * @param lengths of C's columns, before their diagonal entries went into D
 * @param slack a bound on the length of each column's error
 * @param residuals log₂ of the length of each column of K V − M V D, for the basis's own D, with
 *     the scaling of the rows undone
 */
record Similarity(
    List<BigComplex> centres,
    Gaps gaps,
    Matrix coupling,
    double[] lengths,
    double[] slack,
    double[] residuals)
    implements Resource {
  /** The caller frees it. */
  static Similarity of(Frame frame, WidePencil pencil, Basis basis, Overlap overlap) {
    double resolution = basis.resolution();
    int[] rows = Frame.negated(frame.rows());
    try (Wide residual =
            pencil.residual(
                basis.right(), overlap.mass(), basis.centres(), resolution - basis.left().size());
        Wide projected = basis.left().adjointTimes(residual, resolution);
        Matrix rounded = projected.rounded();
        Matrix whole = overlap.inverse().multiply(Product.PLAIN.withoutStrassen(), rounded, null)) {
      // Below the least normal double, rounding is no longer relative.
      double dropped =
          Log2.size(projected.error()) + (projected.size() == Log2.ZERO ? 0 : Double.MIN_NORMAL);
      double[] lengths = whole.columnNorms();
      double[] slack =
          Arrays.stream(lengths)
              .map(length -> 2 * overlap.inverseNorm() * (dropped + overlap.error() * length))
              .toArray();
      Complex[] diagonal = whole.diagonal();
      List<BigComplex> centres =
          IntStream.range(0, diagonal.length)
              .mapToObj(j -> basis.centres().get(j).plus(BigComplex.of(diagonal[j])))
              .toList();
      double unseen = residual.error() + Expansion.largest(rows);
      double[] residuals =
          Arrays.stream(residual.columnSizes(rows)).map(size -> Log2.sum(size, unseen)).toArray();
      Gaps gaps = new Gaps(basis.right().radix(), centres, resolution);
      return new Similarity(
          centres, gaps, whole.map(Similarity::offDiagonal), lengths, slack, residuals);
    }
  }

  private static Dense offDiagonal(Window window, Dense[] pieces) {
    Dense piece = pieces[0].copy();
    Entrywise.mapDiagonal(piece, window, entry -> Complex.ZERO);
    return piece;
  }

  @Override
  public void close() {
    coupling.close();
  }
}
