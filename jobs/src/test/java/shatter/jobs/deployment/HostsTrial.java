package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.deployment.Installation.QUICK_JVM;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import shatter.jobs.Tables;

/**
 * A standalone cluster of four {@link Machine}s with Spark's default timeouts, in which one worker
 * goes bad after the first split. The head has the bridge, the master and the driver.
 */
@Timeout(value = 10, unit = TimeUnit.MINUTES)
class HostsTrial {
  /** Reserved for documentation. The head is number 100, and a worker has its own. */
  private static final String NET = "192.0.2.";

  private static final int WORKERS = 3;
  private static final int VICTIM = 2;
  private static final String MASTER = "spark://head:7077";

  /** Two more splits across the executors follow the first. */
  private static final String TILES = "--block-size=14 --leaf-size=14";

  @TempDir static Path folder;
  private static Installation installed;
  private static Path spark;

  @TempDir Path disks;
  private final List<Machine> machines = new ArrayList<>();
  private final List<Running> daemons = new ArrayList<>();

  @BeforeAll
  static void solveUndisturbed() throws Exception {
    installed = Installation.unpack(folder);
    installed
        .shatter(Map.of(), TILES + " -o undisturbed --master local[3]", "eig", "a b.csv")
        .expect(0);
    spark = installed.sparkHome("spark-3.5.10");
    List<String> names = new ArrayList<>(List.of(NET + "100 head"));
    names.add("127.0.0.1 localhost " + InetAddress.getLocalHost().getHostName());
    for (int k = 1; k <= WORKERS; k++) {
      names.add(NET + k + " node" + k);
    }
    Files.write(folder.resolve("hosts"), names);
  }

  @BeforeEach
  void startCluster() throws Exception {
    Machine head = Machine.start(installed);
    machines.add(head);
    head.run("ip link add switch up type bridge; ip address add $1/24 dev switch", NET + 100);
    daemons.add(daemon(0, "master.Master"));
    await(daemons.get(0), "elected leader");
    for (int k = 1; k <= WORKERS; k++) {
      Machine node = Machine.start(installed);
      machines.add(node);
      head.run(
          "ip link add $1 type veth peer name cable netns $2; ip link set $1 master switch up",
          "port" + k,
          node.holder().pid());
      node.run("ip address add $1/24 dev cable; ip link set cable up", NET + k);
      node.run("mount -t tmpfs -o size=256m scratch \"$1\"", disks);
      String work = folder.resolve("work" + k).toString();
      daemons.add(daemon(k, "worker.Worker", "-c", "1", "-m", "512m", "-d", work, MASTER));
    }
    for (Running worker : daemons.subList(1, daemons.size())) {
      await(worker, "Successfully registered");
    }
  }

  @AfterEach
  void stopCluster() throws InterruptedException {
    for (Running daemon : daemons) {
      daemon.close();
    }
    for (Machine machine : machines) {
      machine.close();
    }
  }

  @Test
  void fullScratchDisk() throws Exception {
    try (Running run = solveUntilFirstSplit("full")) {
      // Each step frees its shuffle files.
      while (run.process().isAlive() && !run.printed().contains("going on without")) {
        machines.get(VICTIM).run("cat /dev/zero >>\"$1/ballast\" || true", disks);
      }
      assertSurvives(run, "full", "host node2 cannot use its scratch disk \\(No space");
    }
  }

  @Test
  void hostThatReachesOnlyTheDriver() throws Exception {
    try (Running run = solveUntilFirstSplit("apart")) {
      // Its packets for the other workers go to a card that nobody has.
      for (int other : new int[] {1, 3}) {
        machines
            .get(VICTIM)
            .run("ip neighbour replace $1 lladdr 02:00:00:00:00:01 dev cable", NET + other);
      }
      assertSurvives(run, "apart", "host node2 has been cut off from 2 other hosts");
      assertPrinted(run, "waiting \\S+ s for node2, which has been cut off");
    }
  }

  @Test
  void silentHost() throws Exception {
    try (Running run = solveUntilFirstSplit("silent")) {
      machines.get(0).run("ip link set $1 nomaster", "port" + VICTIM);
      assertSurvives(run, "silent", "on node2 has not answered for 45 s");
      assertPrinted(run, "waiting \\S+ s for node2, which does not answer");
    }
  }

  @Test
  void frozenExecutorWhereTheSiteHasATimeoutOfItsOwn() throws Exception {
    try (Running run =
        solveUntilFirstSplit("frozen", "--conf=spark.shuffle.io.connectionTimeout=20s")) {
      ProcessHandle executor = daemons.get(VICTIM).anExecutor();
      machines.get(VICTIM).run("kill -STOP $1", executor.pid());
      assertSurvives(run, "frozen", "on node2 has not answered for 20 s");
    }
  }

  private Running solveUntilFirstSplit(String result, String... more) throws Exception {
    String options =
        "%s -o %s --master %s --total-executor-cores %d --executor-memory 512m --driver-memory 600m"
                .formatted(TILES, result, MASTER, WORKERS)
            + " --conf spark.ui.enabled=false --conf spark.executor.extraJavaOptions="
            + QUICK_JVM;
    Stream<Object> words =
        Stream.of(
                Stream.<Object>of(installed.root().resolve("bin/shatter"), "eig", "a b.csv"),
                Stream.<Object>of((Object[]) options.split(" ")),
                Stream.<Object>of((Object[]) more))
            .flatMap(part -> part);
    Running run =
        Running.start(installed, environment(0), machines.get(0).command(words.toArray()));
    daemons.add(run);
    run.awaitSavedStep(installed.work().resolve(result));
    return run;
  }

  private static void assertSurvives(Running run, String name, String note) throws Exception {
    run.awaitSuccess();
    Path result = installed.work().resolve(name);
    Installation.assertSameBits(installed.work().resolve("undisturbed"), result);
    assertEquals(1, Tables.report(result).get("recoveries").asInt(), run.printed());
    assertFalse(run.printed().contains("\tat "), run.printed());
    assertPrinted(run, note);
  }

  private static void assertPrinted(Running run, String pattern) throws IOException {
    assertTrue(Pattern.compile(pattern).matcher(run.printed()).find(), run.printed());
  }

  private Running daemon(int machine, String main, String... arguments) throws IOException {
    Map<String, String> environment = environment(machine);
    environment.put("SPARK_HOME", spark.toString());
    environment.put("SPARK_SCALA_VERSION", "2.12");
    environment.put("SPARK_LOCAL_DIRS", disks.toString());
    Stream<Object> start =
        Stream.of(spark.resolve("bin/spark-class"), "org.apache.spark.deploy." + main);
    Object[] words = Stream.concat(start, Stream.of(arguments)).toArray();
    return Running.start(installed, environment, machines.get(machine).command(words));
  }

  /** With a file of names, Java asks no name server. */
  private static Map<String, String> environment(int machine) {
    Map<String, String> environment = new HashMap<>();
    environment.put("SPARK_LOCAL_IP", NET + (machine == 0 ? 100 : machine));
    environment.put("SPARK_LOCAL_HOSTNAME", machine == 0 ? "head" : "node" + machine);
    environment.put("JAVA_TOOL_OPTIONS", "-Djdk.net.hosts.file=" + folder.resolve("hosts"));
    environment.put("SHATTER_NO_ARCHIVE", "1");
    return environment;
  }

  private static void await(Running daemon, String words) throws Exception {
    while (!daemon.printed().contains(words)) {
      assertTrue(daemon.process().isAlive(), daemon.printed());
      Thread.sleep(100);
    }
  }
}
