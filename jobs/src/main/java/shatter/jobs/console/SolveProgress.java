package shatter.jobs.console;

import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.driver.hosts.Stall;
import shatter.driver.progress.Progress;
import shatter.driver.verdict.Text;

/**
 * The solver's progress as one line: stage, Newton step, eigenvalues done and time left. Of the
 * subproblems that run at once, the line follows the largest and counts the others.
 */
public final class SolveProgress implements Progress {
  /**
   * The splits of a typical solve, in inversions of the whole matrix: seven Newton steps and two
   * subspaces each, and a third more for the levels below the first.
   */
  private static final double TYPICAL_WORK = 14;

  /** A subspace, with its half of the sign's low-rank finish, in inversions. */
  private static final double SUBSPACE_WORK = 1.8;

  /** Shares of a typical solve's time. The rest is the polish and the check. */
  private static final double SPLIT_SHARE = 0.72;

  private static final double LEAF_SHARE = 0.05;

  /** What one thread is doing. */
  private static final class Activity {
    private final int size;
    private final int pool;
    private String stage = "starting";
    private String step = "";

    Activity(int size, int pool) {
      this.size = size;
      this.pool = pool;
    }
  }

  private final int n;
  private final Consumer<String> jobNamer;
  private final Consumer<String> poolChooser;
  private final Consumer<String> notes;
  private final Activity whole = new Activity(0, 0);
  private final Map<Thread, Activity> subproblems = new LinkedHashMap<>();
  private final LongSupplier nanoseconds;
  private long attemptStart;
  private String attempt = "";
  private double work;
  private double expectedSeconds;
  private int solved;
  private int attemptNumber;

  /** The length of the stall that is going on, which is no part of the work's time. */
  private Duration stalled = Duration.ZERO;

  /**
   * The work that was counted when the last step began or ended, and the time that it had taken.
   */
  private double settledWork;

  private double settledSeconds;

  /** Whether the attempt is being repeated after a loss. */
  private boolean repeated;

  /**
   * For a matrix of n rows. It names each thread's jobs, and gives each running subproblem a
   * scheduler pool of its own, since Spark is fair only between pools.
   */
  public SolveProgress(int n, JavaSparkContext context, Consumer<String> notes) {
    this(
        n,
        context::setJobDescription,
        pool -> context.setLocalProperty("spark.scheduler.pool", pool),
        notes,
        System::nanoTime);
  }

  SolveProgress(
      int n,
      Consumer<String> jobNamer,
      Consumer<String> poolChooser,
      Consumer<String> notes,
      LongSupplier nanoseconds) {
    this.notes = notes;
    this.n = n;
    this.poolChooser = poolChooser;
    this.jobNamer = jobNamer;
    this.nanoseconds = nanoseconds;
    attemptStart = nanoseconds.getAsLong();
  }

  /** Spark never drops a pool, so a subproblem takes the first that is free. */
  @Override
  public synchronized void enter(int size) {
    Set<Integer> taken =
        subproblems.values().stream().map(other -> other.pool).collect(Collectors.toSet());
    int pool =
        IntStream.iterate(0, k -> k + 1).filter(k -> !taken.contains(k)).findFirst().orElseThrow();
    subproblems.put(Thread.currentThread(), new Activity(size, pool));
    poolChooser.accept("subproblem-" + pool);
  }

  @Override
  public synchronized void leave() {
    subproblems.remove(Thread.currentThread());
  }

  private Activity own() {
    return subproblems.getOrDefault(Thread.currentThread(), whole);
  }

  @Override
  public synchronized void stage(String name) {
    jobNamer.accept(name);
    own().stage = name;
    own().step = "";
  }

  @Override
  public synchronized void newtonStep(int size, int number) {
    jobNamer.accept("sign of " + size + " rows, Newton step " + number);
    own().step = ", Newton step " + number;
    begin(size, 1);
  }

  @Override
  public synchronized void subspace(int size) {
    jobNamer.accept("subspace of " + size + " rows");
    own().step = ", subspace";
    begin(size, SUBSPACE_WORK);
  }

  @Override
  public synchronized void solved(int eigenvalues) {
    solved += eigenvalues;
    extrapolate();
  }

  @Override
  public synchronized void attempt(int number, String method) {
    attempt = number > 1 ? "attempt " + number + " (" + method + "): " : "";
    solved = 0;
    if (repeated && number <= attemptNumber) {
      return;
    }
    repeated = false;
    attemptNumber = number;
    attemptStart = nanoseconds.getAsLong();
    work = 0;
    extrapolate();
  }

  /** The time of a stall says nothing of the work's pace, and is left out. */
  public synchronized void stall(Optional<Stall> stall) {
    Duration length = stall.map(Stall::length).orElse(Duration.ZERO);
    attemptStart += Math.max(0, length.minus(stalled).toNanos());
    stalled = length;
  }

  /**
   * The solve begins again after a loss, and will skip the steps that it has saved. Their work and
   * their time still count; those of the step that was broken off, and of the wait, do not.
   */
  public synchronized void repeat() {
    repeated = true;
    subproblems.clear();
    solved = 0;
    work = settledWork;
    attemptStart = nanoseconds.getAsLong() - (long) (settledSeconds * 1e9);
  }

  /** Nobody knows how many rounds will follow, so from here on no time left is named. */
  @Override
  public synchronized void round(int number, int bits, int resolved) {
    attempt = "round " + number + " with " + bits + " bits: ";
    work = Double.POSITIVE_INFINITY;
    solved = resolved;
    extrapolate();
    notes.accept(attempt + resolved + " of " + n + " eigenvalues have their digits so far");
  }

  @Override
  public void note(String line) {
    notes.accept(line);
  }

  /** The line as it stands. It names no time left while that would be a wild guess. */
  public synchronized String line() {
    Activity shown =
        subproblems.values().stream().max(Comparator.comparingInt(one -> one.size)).orElse(whole);
    String others = subproblems.size() > 1 ? " (and " + (subproblems.size() - 1) + " more)" : "";
    String line =
        attempt + shown.stage + shown.step + others + ", " + solved + "/" + n + " eigenvalues";
    double left = expectedSeconds - elapsed();
    return left > 0 && stalled.isZero() ? line + ", about " + Text.duration(left) + " left" : line;
  }

  private void begin(int size, double inversions) {
    extrapolate();
    work += inversions * Math.pow((double) size / n, 3);
  }

  /** Called between steps, when the time that has passed belongs to the work that is counted. */
  private void extrapolate() {
    settledWork = work;
    settledSeconds = elapsed();
    double found = (double) solved / n;
    double split = Math.max(found, Math.min(1, work / TYPICAL_WORK));
    boolean typical = work >= 1 && work <= 3 * TYPICAL_WORK;
    expectedSeconds = typical ? elapsed() / (SPLIT_SHARE * split + LEAF_SHARE * found) : 0;
  }

  private double elapsed() {
    return (nanoseconds.getAsLong() - attemptStart) / 1e9;
  }
}
