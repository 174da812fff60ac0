package shatter.driver.sign;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.Slot;
import shatter.driver.Journal;
import shatter.driver.Run;
import shatter.driver.sign.NewtonControl.Verdict;

/**
 * SGN: S ← (S + S⁻¹) / 2, scaled, until it is measured to have converged.
 *
 * @param key where a long iteration keeps its iterate in the journal
 * @param finishAfter the number of unscaled steps after which the low-rank finish is first tried
 */
public record SignIteration(Run run, Seed seed, String key, int finishAfter) {
  /** Newton steps alone. */
  public static final int PLAIN = Integer.MAX_VALUE;

  /** By then the unsettled eigenvalues of a spectrum that fills an area are under a sixth. */
  public static final int GENERAL = 5;

  /** Real eigenvalues settle sooner. */
  public static final int HERMITIAN = 4;

  private static final long SAVE_EVERY_NANOS = TimeUnit.MINUTES.toNanos(2);

  /** The sign, which the caller frees, or nothing if the iteration does not converge. */
  public record Result(Optional<Matrix> sign, int steps) {}

  /** Takes the matrix over, and frees it after the first step. */
  public Result of(Matrix matrix) {
    NewtonControl control = new NewtonControl();
    int nextFinish = finishAfter;
    try (Slot iterate = new Slot(matrix)) {
      Optional<Journal.Entry> saved = run.journal().load(key);
      if (saved.isPresent()) {
        double[] numbers = saved.get().numbers();
        iterate.set(saved.get().matrices().get(0));
        control.restore(numbers);
        nextFinish = (int) numbers[numbers.length - 1];
      }
      long lastSave = System.nanoTime();
      while (true) {
        run.progress().newtonStep(matrix.rows(), control.steps() + 1);
        Verdict verdict = step(iterate, control);
        if (verdict != Verdict.GOING) {
          boolean converged = verdict == Verdict.CONVERGED;
          return new Result(
              converged ? Optional.of(iterate.get().retain()) : Optional.empty(), control.steps());
        }
        if (control.unscaledSteps() >= nextFinish
            && LowRankFinish.suits(iterate.get(), control.change())) {
          LowRankFinish.Outcome outcome =
              new LowRankFinish(run, seed.child(control.steps())).attempt(iterate.get());
          if (outcome.sign().isPresent()) {
            return new Result(outcome.sign(), control.steps());
          }
          nextFinish = control.unscaledSteps() + outcome.stepsToWait();
        }
        if (System.nanoTime() - lastSave > SAVE_EVERY_NANOS) {
          double[] numbers = Arrays.copyOf(control.state(), control.state().length + 1);
          numbers[numbers.length - 1] = nextFinish;
          run.journal().save(key, new Journal.Entry(List.of(iterate.get()), numbers));
          lastSave = System.nanoTime();
        }
      }
    }
  }

  private static Verdict step(Slot iterate, NewtonControl control) {
    Matrix current = iterate.get();
    try (Inversion inversion = current.inverse()) {
      Matrix inverse = inversion.inverse();
      double scale =
          control.scale(
              new NewtonControl.Iterate(
                  current.rows(),
                  inversion.logDeterminant(),
                  current.trace().abs(),
                  current.frobeniusNorm(),
                  inverse.frobeniusNorm()));
      try (Matrix next = current.combine(scale / 2, inverse, 0.5 / scale)) {
        double change = next.distance(current) / next.frobeniusNorm();
        double traceChange = next.trace().minus(current.trace()).abs();
        iterate.set(next.retain());
        return control.judge(change, traceChange);
      }
    } catch (SingularMatrixException onTheAxis) {
      return control.judge(Double.NaN, Double.NaN);
    }
  }
}
