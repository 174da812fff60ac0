package shatter.driver.pseudospectrum;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.driver.Run;
import shatter.driver.eig.Input;

/**
 * σ_min(z − A) on a square grid. For a matrix larger than a leaf it is the least over a few
 * invariant subspaces, which bounds the true value from above.
 *
 * @param sigma row i is the i-th y, ascending, and column j the j-th x
 * @param values the eigenvalues of the subspaces
 * @param subspaces the dimension of each; one, of the matrix's size, if nothing was projected
 * @param norm ‖A‖₂
 * @param residual the worst ‖A Q − Q T‖₂ / ‖A‖₂ of a subspace; smaller values of σ / ‖A‖₂ are noise
 * @param perturbation the largest γ / ‖A‖₂ that a split took
 */
public record Pseudospectrum(
    Viewport window,
    Dense sigma,
    List<Complex> values,
    List<Integer> subspaces,
    double norm,
    double residual,
    double perturbation) {
  /**
   * Samples a window, or one around the spectrum, at this many points a side, at least two.
   *
   * @throws NoSplitException if a block larger than a leaf cannot be split, even with noise
   */
  public static Pseudospectrum of(Run run, Matrix matrix, Optional<Viewport> window, int points) {
    Seed seed = new Seed(run.seed()).child("pseudospectrum");
    run.progress().stage("measure");
    try (Input input = Input.of(matrix, seed);
        Scope scope = new Scope()) {
      double scale = input.scale();
      Optional<Viewport> given = window.map(viewport -> viewport.scaled(1 / scale));
      if (given.isPresent()
          && !Double.isFinite(given.get().centre().abs() + given.get().radius())) {
        throw new BadInputException(
            "--window lies too far from a matrix of this norm for a double to hold");
      }
      List<Projection.Piece> pieces = new Projection(run, input, scope).around(given, seed);
      List<Complex> values = pieces.stream().flatMap(piece -> piece.values().stream()).toList();
      Viewport viewport = given.orElseGet(() -> Viewport.around(values, spread(input.matrix())));
      Grid grid = new Grid(viewport, points, seed.child("grid"));
      double[] least = new double[points * points];
      Arrays.fill(least, Double.POSITIVE_INFINITY);
      for (int i = 0; i < pieces.size(); i++) {
        run.progress().stage("grid, subspace " + (i + 1) + " of " + pieces.size());
        double[] sampled = grid.sample(pieces.get(i).t());
        Arrays.setAll(least, k -> Math.min(least[k], scale * sampled[k]));
      }
      return new Pseudospectrum(
          window.orElse(viewport.scaled(scale)),
          Dense.of(points, points, least),
          values.stream().map(value -> value.times(scale)).toList(),
          pieces.stream().map(piece -> piece.values().size()).toList(),
          input.norm() * scale,
          pieces.stream().mapToDouble(Projection.Piece::residual).max().orElse(0),
          pieces.stream().mapToDouble(Projection.Piece::perturbation).max().orElse(0));
    }
  }

  /** A little more than the root mean square length of the columns of A − mean · I. */
  private static double spread(Matrix matrix) {
    try (Matrix centred = matrix.shifted(matrix.trace().times(-1.0 / matrix.rows()))) {
      return 1.2 * centred.frobeniusNorm() / Math.sqrt(matrix.rows());
    }
  }
}
