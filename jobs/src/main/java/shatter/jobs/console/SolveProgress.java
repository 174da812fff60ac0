package shatter.jobs.console;

import java.util.function.Consumer;
import shatter.driver.Progress;

/** The solver's progress as one line: stage, Newton step, eigenvalues done and time left. */
public final class SolveProgress implements Progress {
  /**
   * The Newton steps of a typical solve, in inversions of the whole matrix: about seven steps a
   * split, and a third more for the levels below the first.
   */
  private static final double TYPICAL_NEWTON_WORK = 9;

  /** Shares of a typical solve's time. The rest is the polish and the check. */
  private static final double NEWTON_SHARE = 0.7;

  private static final double LEAF_SHARE = 0.1;

  private final int n;
  private final Consumer<String> jobNamer;
  private long attemptStart = System.nanoTime();
  private String attempt = "";
  private String stage = "starting";
  private String step = "";
  private double newtonWork;
  private int solved;

  /** For a matrix of n rows; {@code jobNamer} names the calling thread's next Spark jobs. */
  public SolveProgress(int n, Consumer<String> jobNamer) {
    this.n = n;
    this.jobNamer = jobNamer;
  }

  @Override
  public synchronized void stage(String name) {
    jobNamer.accept(name);
    stage = name;
    step = "";
  }

  @Override
  public synchronized void newtonStep(int size, int number) {
    jobNamer.accept("sign of " + size + " rows, Newton step " + number);
    step = ", Newton step " + number;
    newtonWork += Math.pow((double) size / n, 3);
  }

  @Override
  public synchronized void solved(int eigenvalues) {
    solved += eigenvalues;
  }

  @Override
  public synchronized void attempt(int number, double perturbation) {
    attempt = number > 1 ? "try " + number + ": " : "";
    attemptStart = System.nanoTime();
    newtonWork = 0;
    solved = 0;
  }

  /** The line as it stands. It names no time left while that would be a wild guess. */
  public synchronized String line() {
    String line = attempt + stage + step + ", " + solved + "/" + n + " eigenvalues";
    double found = (double) solved / n;
    double iterated = Math.max(found, Math.min(1, newtonWork / TYPICAL_NEWTON_WORK));
    double done = NEWTON_SHARE * iterated + LEAF_SHARE * found;
    if (newtonWork < 2 || newtonWork > 3 * TYPICAL_NEWTON_WORK) {
      return line;
    }
    double elapsed = (System.nanoTime() - attemptStart) / 1e9;
    return line + ", about " + Text.duration(elapsed * (1 - done) / done) + " left";
  }
}
