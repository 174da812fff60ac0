package shatter.blockmatrix.distributed;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * The cores that an application has asked its cluster for, whether or not they have come.
 *
 * @param cores those that it starts with; 0 if it takes whatever a standalone cluster has
 * @param mostCores those that it may grow to under dynamic allocation, or {@link #UNLIMITED}
 */
public record Allocation(int executorCores, int cores, int mostCores, boolean dynamic) {
  static final int UNLIMITED = Integer.MAX_VALUE;

  private static final Pattern LOCAL_CLUSTER =
      Pattern.compile("local-cluster\\[\\s*(\\d+)\\s*,\\s*(\\d+)\\s*,.*");

  private static final String INSTANCES = "spark.executor.instances";
  private static final String DYNAMIC = "spark.dynamicAllocation.";

  /** Spark's default on YARN and Kubernetes. */
  private static final int DEFAULT_INSTANCES = 2;

  /**
   * A task shuffles and solves its leaf on one thread. That outweighs the traffic that threads save
   * unless so many tasks still run at once.
   */
  private static final int FEWEST_THREADED_TASKS = 64;

  /**
   * A solve on one task of two threads takes a fifth longer than on two tasks. By the model, the
   * traffic that threads save makes up for that only from so many cores on.
   */
  private static final int FEWEST_THREADED_CORES = 256;

  /** The most threads a task that divide an executor's cores, and leave enough tasks running. */
  public static int taskThreads(int executorCores, int cores) {
    int threads =
        cores < FEWEST_THREADED_CORES ? 1 : Math.min(executorCores, cores / FEWEST_THREADED_TASKS);
    while (executorCores % threads != 0) {
      threads--;
    }
    return threads;
  }

  /** The same for the cores that an application is about to ask for. */
  public static int taskThreads(SparkConf conf) {
    Allocation asked = of(conf, new RegisteredExecutors(0, 0));
    return taskThreads(asked.executorCores, asked.cores);
  }

  /** Whether more executors may come, so that those at hand say little of the cluster's room. */
  public static boolean mayGrow(JavaSparkContext context) {
    if (context.isLocal()) {
      return false;
    }
    RegisteredExecutors present = RegisteredExecutors.of(context);
    Allocation asked = of(context.getConf(), present);
    return asked.dynamic || present.cores() < asked.cores;
  }

  /**
   * Reads the settings as their cluster manager does. The registered executors tell what they leave
   * open.
   */
  static Allocation of(SparkConf conf, RegisteredExecutors present) {
    String master = conf.get("spark.master");
    Matcher workers = LOCAL_CLUSTER.matcher(master);
    boolean containers = master.equals("yarn") || master.startsWith("k8s:");
    int usual =
        workers.matches()
            ? Integer.parseInt(workers.group(2))
            : containers ? 1 : present.cores() / Math.max(1, present.executors());
    int each = Math.max(1, conf.getInt("spark.executor.cores", usual));

    // A standalone master hands out cores up to this limit, and ignores the number of instances.
    long limit = containers ? UNLIMITED : conf.getInt("spark.cores.max", UNLIMITED);
    if (limit < UNLIMITED && conf.contains("spark.executor.cores")) {
      limit -= limit % each;
    }
    if (workers.matches()) {
      limit = Math.min(limit, Long.parseLong(workers.group(1)) * (usual - usual % each));
    }

    if (conf.getBoolean(DYNAMIC + "enabled", false)) {
      long initial =
          Math.max(
              conf.getInt(INSTANCES, 0),
              Math.max(
                  conf.getInt(DYNAMIC + "minExecutors", 0),
                  conf.getInt(DYNAMIC + "initialExecutors", 0)));
      long most = Math.min(limit, (long) each * conf.getInt(DYNAMIC + "maxExecutors", UNLIMITED));
      return new Allocation(each, (int) Math.min(most, each * initial), (int) most, true);
    }
    long instances = conf.getInt(INSTANCES, containers ? DEFAULT_INSTANCES : 0);
    int cores = (int) (limit < UNLIMITED ? limit : Math.min(UNLIMITED, each * instances));
    return new Allocation(each, cores, cores, false);
  }

  /** How many tasks run at once on so many cores. No task spans two executors. */
  int tasks(int allCores, int taskCpus) {
    int whole = allCores / executorCores * (executorCores / taskCpus);
    return Math.max(1, whole + allCores % executorCores / taskCpus);
  }
}
