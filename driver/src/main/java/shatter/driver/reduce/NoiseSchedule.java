package shatter.driver.reduce;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Matrix;
import shatter.driver.divide.Block;
import shatter.driver.journal.Journal;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Allowances;

/**
 * How much noise comes next, in units of ‖A‖₂. Noise that only has to let a curve through starts
 * small and grows by decades. Noise that has to make the eigenvectors independent aims at once for
 * the γ that errs least: the error is about 2γ from the noise, and c/γ from rounding errors that
 * the eigenvectors' condition magnifies, and one measurement gives c.
 *
 * @param tolerance the error that is enough, if the user gave one
 */
public record NoiseSchedule(@Nullable Double tolerance) implements Serializable {
  /** Adds the least noise that does. */
  public static final NoiseSchedule LEAST = new NoiseSchedule(null);

  /** ‖G‖ ≈ 2 and several blocks may need noise, so this leaves a bearable error. */
  private static final double FIRST_RUNG = Allowances.BEARABLE_ERROR / 10;

  private static final double GROWTH = 10;
  private static final double MOST = 1e-2;
  private static final String FAILED = "failed";

  /** A step on a block, which comes to nothing if the block needs more noise. */
  public interface Step<T> {
    /** The block has had noise γ, or none, and has a journal section for this try alone. */
    Optional<T> on(Block block, double gamma);
  }

  public static NoiseSchedule of(OptionalDouble tolerance) {
    return tolerance.isPresent() ? new NoiseSchedule(tolerance.getAsDouble()) : LEAST;
  }

  /**
   * Tries a step on the block as it is, and then with more and more noise in the block's own field.
   * In an orthonormal basis, noise in one block is noise of the same norm in the whole, so nothing
   * else has to start over. A restart skips the tries that failed.
   */
  public <T> Optional<T> climb(Block block, Step<T> step) {
    double first =
        tolerance == null ? FIRST_RUNG : bounded(Math.min(100 * FIRST_RUNG, tolerance / 100));
    IntStream above =
        IntStream.iterate(
            1,
            rung -> first * Math.pow(GROWTH, rung - 1) < 2 * Allowances.LOOSEST_ERROR,
            rung -> rung + 1);
    // Without a tolerance, two tries lie decades below the first rung. Each costs a search.
    for (int rung :
        IntStream.concat(tolerance == null ? IntStream.of(0, -3, -1) : IntStream.of(0), above)
            .toArray()) {
      double gamma = rung == 0 ? 0 : first * Math.pow(GROWTH, rung > 0 ? rung - 1 : rung);
      Run own = block.run().section("rung" + rung);
      if (own.journal().load(FAILED).isEmpty()) {
        try (Matrix noisy =
            new Shattering(gamma, block.matrix().isComplex())
                .applied(
                    block.matrix(), block.tolerances(), block.seed().child("noise").child(rung))) {
          Optional<T> result =
              step.on(
                  new Block(
                      own, block.tolerances(), noisy, block.seed().child(rung), block.noise()),
                  gamma);
          if (result.isPresent()) {
            return result;
          }
        }
        own.journal().save(FAILED, new Journal.Entry(List.of(), new double[0]));
      }
    }
    return Optional.empty();
  }

  /**
   * The first γ for a diagonalization, given the least error without noise; none if that will do.
   * Without a tolerance it is the one that suits most matrices, so that one attempt is enough.
   */
  public Optional<Double> first(int size, double best) {
    return first(best, tolerance == null ? likely(size) : ample(size));
  }

  /** The same for a run that began with a release which always started from ample noise. */
  public Optional<Double> firstAmple(int size, double best) {
    return first(best, ample(size));
  }

  private Optional<Double> first(double best, double most) {
    if (best
        <= (tolerance == null ? Allowances.BEARABLE_ERROR : 100 * Allowances.LEAST_PERTURBATION)) {
      return Optional.empty();
    }
    // ‖G‖ ≈ 2, so δ/4 spends half of the tolerance.
    return Optional.of(
        bounded(Math.min(Math.min(most, best / 8), tolerance == null ? MOST : tolerance / 4)));
  }

  /**
   * After noise that did not let a diagonalization through. Real noise leaves the eigenvectors up
   * to ten times worse conditioned than complex noise, so that is changed first, unless A is
   * Hermitian.
   */
  public Optional<Shattering> afterBreakdown(
      Shattering last, int size, double best, boolean hermitian) {
    boolean complex = last.complex() || !hermitian;
    double gamma =
        last.gamma() < ample(size) / 4
            ? ample(size)
            : last.gamma() * (complex == last.complex() ? GROWTH : 1);
    return best < 4 * ample(size)
        ? Optional.empty()
        : Optional.of(new Shattering(bounded(gamma), complex));
  }

  /** After a diagonalization that erred by {@code rounding} against the shattered matrix itself. */
  public Optional<Shattering> afterResult(
      Shattering last, double rounding, double best, boolean hermitian) {
    double gamma = last.gamma();
    double optimal = Math.sqrt(rounding * gamma / 2);
    double expected = 2 * Math.sqrt(2) * optimal;
    boolean complex = last.complex() || (!hermitian && rounding > gamma);
    if (tolerance != null && expected < (complex == last.complex() ? 3 : 10) * tolerance) {
      return Optional.of(
          new Shattering(
              bounded(Math.min(tolerance / 3, Math.max(optimal, tolerance / 30))), complex));
    }
    // Near the best γ rounding error grows faster than 1/γ, so a small gain is seldom had.
    if (expected > best / 3) {
      return Optional.empty();
    }
    return Optional.of(
        new Shattering(
            bounded(Math.max(optimal < gamma ? 2 * optimal : optimal, gamma / 1000)), complex));
  }

  /**
   * After a first attempt with less than ample noise that has erred more than ample noise would:
   * that, in the same field.
   */
  public Optional<Shattering> afterTooLittle(Shattering first, int size, double best) {
    return Optional.of(new Shattering(ample(size), first.complex()))
        .filter(
            next -> tolerance == null && first.gamma() < next.gamma() && best > 4 * next.gamma());
  }

  /**
   * About twice the γ at which Toeplitz, triangular and convection matrices of 600 to 3000 rows err
   * least. Below that γ the error rises steeply.
   */
  private static double likely(int size) {
    return Math.min(ample(size), 9e-8 * Math.pow(size / 600.0, 0.25));
  }

  /** A γ that lets even a dense Jordan block of this size through. */
  private static double ample(int size) {
    return 2.5e-7 * Math.max(0.1, size / 300.0);
  }

  private static double bounded(double gamma) {
    return Math.max(Allowances.LEAST_PERTURBATION, Math.min(MOST, gamma));
  }
}
