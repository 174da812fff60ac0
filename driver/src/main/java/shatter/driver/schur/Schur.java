package shatter.driver.schur;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.driver.FactorErrors;
import shatter.driver.Problem;
import shatter.driver.Run;
import shatter.driver.eig.Input;
import shatter.driver.partial.SelectedSubspace;
import shatter.driver.partial.Selection;

/**
 * A ≈ Q T Qᴴ, with its error measured against the input. Closing frees both factors.
 *
 * @param t upper triangular; if real, with a 2×2 block for each conjugate pair
 * @param values in the order of T's diagonal
 * @param selected how many eigenvalues the selection took: so many columns of Q span their subspace
 * @param undecided the eigenvalues that lie within their error of the selection's boundary
 * @param residual the larger of ‖A − Q T Qᴴ‖₂ / ‖A‖₂ and ‖QᴴQ − I‖₂
 * @param perturbation the largest γ / ‖A‖₂ of any block; zero if none was shattered
 */
public record Schur(
    Matrix q,
    Matrix t,
    List<Complex> values,
    int selected,
    List<Complex> undecided,
    double residual,
    double perturbation)
    implements AutoCloseable {
  /** A form that starts with the selected eigenvalues. */
  private record Ordered(Triangular form, int selected, List<Complex> undecided) {}

  /**
   * The form, even if it misses the tolerance. It is real for a real matrix, unless the selection
   * parts a conjugate pair. The caller frees it.
   *
   * @param tolerance says how much noise a block that cannot be split may get at the first try
   * @throws NoSplitException if a block cannot be split, even with noise
   */
  public static Schur of(
      Run run, Matrix matrix, Optional<Selection> selection, OptionalDouble tolerance) {
    Seed seed = new Seed(run.seed()).child("schur");
    run.progress().stage("measure");
    try (Input input = Input.of(matrix, seed);
        Scope scope = new Scope()) {
      NoiseLadder ladder =
          NoiseLadder.of(new Problem(input.norm(), input.hermitian(), true), tolerance);
      double scale = input.scale();
      Ordered ordered =
          selection.isPresent()
              ? ordered(run, ladder, input, selection.get().scaled(1 / scale), seed)
              : new Ordered(
                  Triangularization.solve(run, ladder, input.matrix(), Optional.empty(), seed),
                  0,
                  List.of());
      Triangular form = ordered.form();
      Matrix q = scope.own(form.q());
      Matrix t = scope.own(form.t());
      run.progress().stage("verify");
      double residual =
          new FactorErrors(seed.child("verify")).of(input.matrix(), input.norm(), q, t, q);
      Matrix unscaled = scale == 1 ? t.retain() : t.scaled(scale);
      return new Schur(
          q.retain(),
          unscaled,
          form.values().stream().map(value -> value.times(scale)).toList(),
          ordered.selected(),
          ordered.undecided().stream().map(value -> value.times(scale)).toList(),
          residual,
          form.perturbation());
    }
  }

  private static Ordered ordered(
      Run run, NoiseLadder ladder, Input input, Selection selection, Seed seed) {
    NoiseLadder.Climbed<Ordered> climbed =
        ladder.climb(
            run,
            input.matrix(),
            seed,
            (own, noisy, fresh) -> {
              try (SelectedSubspace leading =
                  SelectedSubspace.of(own, ladder.problem(), noisy, selection)) {
                Triangular form =
                    Triangularization.solve(own, ladder, noisy, leading.basis(), fresh);
                return new Ordered(form, leading.size(), leading.undecided());
              }
            });
    Ordered found = climbed.result();
    return new Ordered(
        found.form().after(climbed.perturbation()), found.selected(), found.undecided());
  }

  @Override
  public void close() {
    q.close();
    t.close();
  }
}
