package shatter.driver.schur;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalDouble;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.driver.Journal;
import shatter.driver.JournalSection;
import shatter.driver.NoSplitException;
import shatter.driver.Problem;
import shatter.driver.Run;
import shatter.driver.eig.Shattering;

/**
 * Shatters a block with more and more noise, until a step succeeds on it. In an orthonormal basis,
 * noise in one block is noise of the same norm in the whole, so nothing else has to start over.
 *
 * @param first the least γ to try, in units of ‖A‖₂
 */
public record NoiseLadder(Problem problem, double first) implements Serializable {
  /** ‖G‖ ≈ 2 and several blocks may need noise, so this leaves an error below 1e-8. */
  private static final double USUAL_FIRST = 1e-9;

  private static final double LEAST = 1e-13;
  private static final double MOST = 2e-4;
  private static final double RUNG = 10;

  /** A step on a block, which throws {@link NoSplitException} if the block needs more noise. */
  @FunctionalInterface
  public interface Step<T> {
    /** The run has a journal section for this try alone. */
    T on(Run run, Matrix block, Seed seed);
  }

  /** A step's result, and the γ that it took; zero if none. */
  public record Climbed<T>(T result, double perturbation) {}

  /** A ladder that starts where a tolerance, if there is one, has room. */
  public static NoiseLadder of(Problem problem, OptionalDouble tolerance) {
    double first = tolerance.isPresent() ? tolerance.getAsDouble() / 100 : USUAL_FIRST;
    return new NoiseLadder(problem, Math.max(LEAST, Math.min(100 * USUAL_FIRST, first)));
  }

  /**
   * Tries the block as it is, and then each rung. Real blocks get real noise.
   *
   * @throws NoSplitException if the step fails on the last rung
   */
  public <T> Climbed<T> climb(Run run, Matrix block, Seed seed, Step<T> step) {
    double gamma = 0;
    for (int rung = 0; ; rung++, gamma = Math.max(first, RUNG * gamma)) {
      Run own = JournalSection.of(run, "rung" + rung);
      boolean last = RUNG * gamma > MOST;
      if (!last && own.journal().load("failed").isPresent()) {
        continue;
      }
      try (Matrix noisy =
          gamma == 0
              ? block.retain()
              : Shattering.perturb(
                  block,
                  gamma * problem.norm(),
                  block.isComplex(),
                  problem.hermitian(),
                  seed.child("noise").child(rung))) {
        return new Climbed<>(step.on(own, noisy, seed.child(rung)), gamma);
      } catch (NoSplitException unsplit) {
        if (last) {
          throw unsplit;
        }
        own.journal().save("failed", new Journal.Entry(List.of(), new double[0]));
      }
    }
  }
}
