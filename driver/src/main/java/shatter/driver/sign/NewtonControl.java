package shatter.driver.sign;

/** The scalar decisions of Newton's iteration for the sign: how to scale, and when to stop. */
public final class NewtonControl {
  /** How a step leaves the iteration. */
  public enum Verdict {
    GOING,
    CONVERGED,
    HOPELESS
  }

  /** A step halves the distance scale, so this resolves a line 2^-44 from an eigenvalue. */
  static final int MOST_STEPS = 50;

  /** The next change would be this one squared: below rounding error. */
  private static final double CONVERGED = 1e-8;

  /** Below this, a change that no longer halves is rounding noise. */
  private static final double STAGNANT = 1e-3;

  /** Scaling any longer would keep pushing converged eigenvalues off +1 and -1. */
  private static final double NEUTRAL_LOG_SCALE = 0.15;

  /** When the norms ask for this much less than the determinant, a few outliers dominate. */
  private static final double OUTLIERS = 8;

  /** An iterate and its inverse that both stay this large are ruled by rounding error. */
  private static final double HUGE = 1e10;

  private static final int HUGE_STEPS = 4;

  private int steps;
  private int unscaledSteps;
  private int hugeSteps;
  private double change = Double.POSITIVE_INFINITY;

  /** The μ of the step S ← (μS + (μS)⁻¹) / 2, from what inverting S has told. */
  public double scale(int size, double logDeterminant, double norm, double inverseNorm) {
    hugeSteps = Math.sqrt(norm) * Math.sqrt(inverseNorm) > HUGE ? hugeSteps + 1 : 0;
    double logScale = -logDeterminant / size;
    double byNorms = Math.sqrt(inverseNorm) / Math.sqrt(norm);
    if (unscaledSteps == 0 && byNorms * OUTLIERS < Math.exp(logScale)) {
      return byNorms;
    }
    if (unscaledSteps > 0 || (steps >= 2 && Math.abs(logScale) < NEUTRAL_LOG_SCALE)) {
      unscaledSteps++;
      return 1;
    }
    return Math.exp(logScale);
  }

  /**
   * Judges a step by its change relative to the new iterate. Beside a large norm that hides
   * eigenvalues that are still on their way, so the trace must have come to rest too.
   */
  public Verdict judge(double relativeChange, double traceChange) {
    double previous = change;
    change = relativeChange;
    steps++;
    boolean stagnant = previous < STAGNANT && change > previous / 2;
    if ((change < CONVERGED && traceChange < 1e-5) || (stagnant && traceChange < 1e-2)) {
      return Verdict.CONVERGED;
    }
    return steps >= MOST_STEPS || hugeSteps >= HUGE_STEPS || !Double.isFinite(change)
        ? Verdict.HOPELESS
        : Verdict.GOING;
  }

  public int steps() {
    return steps;
  }

  int unscaledSteps() {
    return unscaledSteps;
  }

  double change() {
    return change;
  }

  double[] state() {
    return new double[] {steps, unscaledSteps, hugeSteps, change};
  }

  void restore(double[] state) {
    steps = (int) state[0];
    unscaledSteps = (int) state[1];
    hugeSteps = (int) state[2];
    change = state[3];
  }
}
