package shatter.driver.run;

import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.blockmatrix.distributed.Resources;
import shatter.driver.hosts.Stall;
import shatter.driver.progress.Progress;

/** The Spark application that an operation runs in, and the way to its user. */
public interface Host {
  JavaSparkContext context();

  /** The cores and memory that were asked for. The first call waits for the executors. */
  Resources resources();

  /** Names what happens next. */
  void stage(String description);

  /** Tells the user one line, from any thread. */
  void note(String line);

  /** Hears again and again, on another thread, whether the work stands still. */
  default void stall(Optional<Stall> stall) {}

  /** Tiles were lost, and the operation will begin again once the executors are there. */
  default void recovering() {
    stage("waiting for executors");
  }

  /** Hears of an input as soon as its shape is known, and before that is checked. */
  default void opened(Input input) {}

  /** The listener of a search for this many eigenvalues, which begins now. */
  Progress progress(int eigenvalues);

  /** Called when the inputs have been accepted and the executors are there, before any work. */
  default void prepare() {}
}
