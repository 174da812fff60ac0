package shatter.jobs.session;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorAdded;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.RegisteredExecutors;
import shatter.blockmatrix.distributed.Resources;
import shatter.blockmatrix.kernel.Kernels;
import shatter.driver.hosts.Stall;
import shatter.driver.progress.Progress;
import shatter.driver.run.Host;
import shatter.driver.run.Input;
import shatter.formats.storage.SharedFolder;
import shatter.jobs.console.SolveProgress;
import shatter.jobs.console.StatusLine;

/** The Spark application of one command. Closing it frees everything that the command cached. */
public final class Session implements Host, AutoCloseable {
  /** What spark-submit calls an application that the user did not name. */
  private static final String UNNAMED = "shatter.jobs.Main";

  private final JavaSparkContext context;
  private final StatusLine status;
  private final boolean quiet;
  private final ExecutorWatch watch;
  private final Queue<Runnable> preparations = new ArrayDeque<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Resources resources;
  private @Nullable String kernel;
  private volatile @Nullable SolveProgress progress;
  private boolean recovering;
  private volatile boolean closing;

  private Session(JavaSparkContext context, StatusLine status, boolean quiet, Duration timeout) {
    this.quiet = quiet;
    this.context = context;
    this.status = status;
    watch = new ExecutorWatch(context, status, timeout);
  }

  /** Starts Spark, with its log off unless the user asked for it. */
  public static Session start(String name, boolean verbose, StatusLine status) {
    SparkConf conf = SparkDefaults.complete(new SparkConf());
    if (conf.get("spark.app.name", UNNAMED).equals(UNNAMED)) {
      conf.setAppName(name);
    }
    Duration timeout = RegisteredExecutors.timeout(conf);
    boolean quiet = !verbose && !conf.contains("spark.log.level");
    if (quiet) {
      // Even at ERROR, Spark would print a stack trace for each task that meets bad input.
      Configurator.setAllLevels("", Level.OFF);
    }
    // Unpacking and linking OpenBLAS takes half a second, which can pass while Spark starts.
    Thread preload = new Thread(Kernels::current, "shatter-kernel");
    preload.setDaemon(true);
    preload.start();
    JavaSparkContext context;
    try {
      context = new JavaSparkContext(conf);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("Spark refuses its settings: " + e.getMessage(), e);
    }
    Session session = new Session(context, status, quiet, timeout);
    LossReporter losses = session.new LossReporter();
    context.sc().addSparkListener(losses);
    if (!context.isLocal()) {
      RegisteredExecutors.stores(context.sc())
          .forEach(store -> losses.hosts.put(store.executorId(), store.host()));
    }
    return session;
  }

  @Override
  public JavaSparkContext context() {
    return context;
  }

  public Configuration hadoop() {
    return context.hadoopConfiguration();
  }

  public StatusLine status() {
    return status;
  }

  @Override
  public Resources resources() {
    if (resources == null) {
      status.show("waiting for executors");
      resources = Resources.of(context, status::show);
    }
    return resources;
  }

  /**
   * The kernel that the executors loaded; several, if they differ. The first call runs a small job
   * on a cluster, and warns of a slow kernel, since nobody sees the executors' logs.
   */
  public String kernel() {
    if (kernel == null) {
      int tasks = resources().fewestCores();
      stage("load the kernel");
      Set<String> loaded =
          new TreeSet<>(
              context.isLocal()
                  ? List.of(Kernels.current().description())
                  : context
                      .parallelize(Collections.nCopies(tasks, 0), tasks)
                      .map(unused -> Kernels.current().description())
                      .collect());
      kernel = String.join("; ", loaded);
      if (!loaded.stream().allMatch(name -> name.startsWith("OpenBLAS"))) {
        String warning =
            "not every executor loaded OpenBLAS, so this will be slow (kernel: "
                + kernel
                + "); an executor's log says why, or --verbose on a local master";
        warnings.add(warning);
        status.say("warning: " + warning);
      }
    }
    return kernel;
  }

  /** The warnings that the session itself has printed. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Has a check run once the inputs have been accepted, and before anything is read. */
  public void beforeWork(Runnable check) {
    preparations.add(check);
  }

  /** Has the executors try, before the work, a folder that they will write to. */
  public void requireShared(Path folder, String name) {
    beforeWork(
        () -> {
          stage("try " + name);
          SharedFolder.require(context, resources().cores(), folder, name);
        });
  }

  /** A check that a lost executor breaks off is run again. */
  @Override
  public void prepare() {
    while (!preparations.isEmpty()) {
      preparations.element().run();
      preparations.remove();
    }
  }

  @Override
  public Progress progress(int eigenvalues) {
    SolveProgress current = progress;
    if (current == null || !recovering) {
      current = new SolveProgress(eigenvalues, context, this::note);
    } else {
      current.repeat();
    }
    recovering = false;
    progress = current;
    status.show(current::line);
    return current;
  }

  @Override
  public void stall(Optional<Stall> stall) {
    status.stall(stall);
    Optional.ofNullable(progress).ifPresent(solve -> solve.stall(stall));
  }

  @Override
  public void recovering() {
    recovering = true;
    stage("waiting for executors");
  }

  @Override
  public void opened(Input input) {
    input.notes().forEach(this::note);
  }

  @Override
  public void note(String line) {
    status.say("note: " + line);
  }

  /** Names what happens next, on the status line and in the Spark UI. */
  @Override
  public void stage(String description) {
    status.show(description);
    context.setJobDescription(description);
  }

  /**
   * Lets what is {@link InFlight} end first. Only if it will not, and the log is off, is {@link
   * System#err} off too from here on. The command has a writer of its own.
   */
  @Override
  public void close() {
    closing = true;
    if (!InFlight.settle(context.sc()) && quiet) {
      System.setErr(
          new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    }
    try (watch) {
      context.close();
    }
  }

  /** With Spark's log off, this is the one event that an operator still has to hear of. */
  private final class LossReporter extends SparkListener {
    final Map<String, String> hosts = new ConcurrentHashMap<>();

    @Override
    public void onExecutorAdded(SparkListenerExecutorAdded event) {
      hosts.put(event.executorId(), event.executorInfo().executorHost());
    }

    @Override
    public void onExecutorRemoved(SparkListenerExecutorRemoved event) {
      if (!closing) {
        String reason = String.valueOf(event.reason()).lines().findFirst().orElse("");
        String host = hosts.remove(event.executorId());
        note(
            "executor "
                + event.executorId()
                + (host == null ? "" : " on " + host)
                + " is gone: "
                + reason);
      }
    }
  }
}
