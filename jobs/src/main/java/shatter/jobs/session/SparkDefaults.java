package shatter.jobs.session;

import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import shatter.blockmatrix.distributed.Allocation;

/** The Spark settings that suit this job. Each yields to a setting of the user's. */
public final class SparkDefaults {
  private static final Map<String, String> SETTINGS =
      Map.ofEntries(
          Map.entry("spark.master", "local[*]"),
          // The digits of a dense matrix do not compress.
          Map.entry("spark.shuffle.compress", "false"),
          Map.entry("spark.shuffle.spill.compress", "false"),
          Map.entry("spark.broadcast.compress", "false"),
          // Every stage broadcasts its few kilobytes of code, and clears a whole block for them.
          Map.entry("spark.broadcast.blockSize", "256k"),
          Map.entry("spark.shuffle.file.buffer", "256k"),
          Map.entry("spark.shuffle.checksum.enabled", "false"),
          // Zstandard, the default, cannot load where the temporary folder forbids execution, and
          // every shuffle then hangs. LZ4 falls back to Java.
          Map.entry("spark.shuffle.mapStatus.compression.codec", "lz4"),
          // A task belongs with its cached pieces, not with the host that sent it the most.
          Map.entry("spark.shuffle.reduceLocality.enabled", "false"),
          // Spark's own default, but for local-cluster[...].
          Map.entry("spark.shuffle.readHostLocalDisk", "true"),
          // Bypassing the sort writes every byte twice.
          Map.entry("spark.shuffle.sort.bypassMergeThreshold", "0"),
          // A solve runs thousands of tiny jobs, which the driver would otherwise remember.
          Map.entry("spark.ui.retainedJobs", "100"),
          Map.entry("spark.ui.retainedStages", "100"),
          Map.entry("spark.ui.retainedTasks", "2000"),
          Map.entry("spark.ui.showConsoleProgress", "false"),
          // Subproblems run side by side.
          Map.entry("spark.scheduler.mode", "FAIR"));

  /**
   * HDFS sleeps 400 ms, on a task's core, whenever the NameNode has yet to hear of a file's last
   * block. These waits double from 10 ms, and add up to more than its own do.
   */
  private static final Map<String, String> HDFS_WAITS =
      Map.of(
          "dfs.client.block.write.locateFollowingBlock.initial.delay.ms", "10",
          "dfs.client.block.write.locateFollowingBlock.retries", "11");

  private static final String HADOOP = "spark.hadoop.";

  private SparkDefaults() {}

  /** The submitted settings, completed by the defaults. */
  public static SparkConf complete(SparkConf conf) {
    SETTINGS.forEach(conf::setIfMissing);
    if (conf.get("spark.master").matches("local(\\[.*)?")) {
      // Otherwise a task that runs out of memory ends this JVM, before the user is told why.
      conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    } else if (!conf.contains("spark.default.parallelism")) {
      conf.setIfMissing("spark.task.cpus", Integer.toString(Allocation.taskThreads(conf)));
    }
    // Spark's 1g is for a driver of 1g. A step's results are on the heap twice.
    conf.setIfMissing(
        "spark.driver.maxResultSize",
        Math.max(1L << 30, Runtime.getRuntime().maxMemory() / 2) + "b");
    Configuration site = new Configuration(false);
    site.addResource("core-site.xml");
    site.addResource("hdfs-site.xml");
    shortenHdfsWaits(conf, site);
    return conf;
  }

  /** The two settings belong together, so a choice of either leaves both alone. */
  static void shortenHdfsWaits(SparkConf conf, Configuration site) {
    if (HDFS_WAITS.keySet().stream()
        .noneMatch(key -> conf.contains(HADOOP + key) || site.get(key) != null)) {
      HDFS_WAITS.forEach((key, value) -> conf.set(HADOOP + key, value));
    }
  }
}
