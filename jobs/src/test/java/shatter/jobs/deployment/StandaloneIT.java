package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.deployment.Installation.QUICK_JVM;
import static shatter.jobs.deployment.Installation.TILES;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import shatter.jobs.Tables;

/** Plain spark-submit, through SPARK_HOME, to a standalone master with two workers. */
class StandaloneIT {
  @TempDir Path folder;
  private final List<Process> daemons = new ArrayList<>();
  private Installation installed;
  private Path home;

  @AfterEach
  void stopDaemons() throws InterruptedException {
    for (Process daemon : daemons) {
      Installation.end(daemon);
    }
  }

  @Test
  void solvesOnTwoWorkers() throws Exception {
    installed = Installation.unpack(folder);
    installSpark();
    String master = awaitUrl(start("master.Master"));
    for (int worker = 0; worker < 2; worker++) {
      start(
          "worker.Worker",
          "--cores",
          "1",
          "--memory",
          "1g",
          "--work-dir",
          folder + "/w" + worker,
          master);
    }

    installed
        .shatter(
            Map.of("SPARK_HOME", home.toString()),
            TILES
                + " --executor-memory 512m --conf spark.executor.instances=2"
                + " --conf spark.ui.enabled=false --conf spark.executor.extraJavaOptions="
                + QUICK_JVM,
            "eig",
            "a b.csv",
            "-o",
            "result",
            "--master",
            master)
        .expect(0);

    Path result = installed.work().resolve("result");
    Installation.assertSolved(result, master);
    assertEquals(2, Tables.report(result).at("/spark/cores").asInt());
  }

  /** Maven's jars are a whole Spark but for its scripts. */
  private void installSpark() throws IOException, InterruptedException {
    installed.shatter(Map.of(), "--version").expect(0);
    home = Files.createDirectories(folder.resolve("spark/bin")).getParent();
    Files.createFile(home.resolve("RELEASE"));
    Files.createSymbolicLink(
        home.resolve("jars"), Path.of(Installation.sparkJars("spark-3.5.10")).getParent());
    String java =
        "#!/bin/sh\nexec \"$JAVA_HOME/bin/java\" %s %s -cp \"$SPARK_HOME/jars/*\" %s \"$@\"\n";
    for (Map.Entry<String, String> script :
        Map.of("spark-class", "", "spark-submit", "org.apache.spark.deploy.SparkSubmit")
            .entrySet()) {
      Path file = home.resolve("bin").resolve(script.getKey());
      Files.writeString(
          file,
          java.formatted(QUICK_JVM, JavaModuleOptions.defaultModuleOptions(), script.getValue()));
      assertTrue(file.toFile().setExecutable(true));
    }
  }

  private Process start(String daemon, String... arguments) throws IOException {
    List<Object> words = new ArrayList<>(List.of(home.resolve("bin/spark-class")));
    words.add("org.apache.spark.deploy." + daemon);
    words.addAll(List.of("--host", "localhost", "--port", "0", "--webui-port", "0"));
    words.addAll(List.of(arguments));
    Process process =
        installed
            .command(
                Map.of("SPARK_HOME", home.toString(), "SPARK_SCALA_VERSION", "2.12"),
                words.toArray())
            .redirectErrorStream(true)
            .start();
    daemons.add(process);
    return process;
  }

  /** The master picks a free port, and names it in its log. */
  private static String awaitUrl(Process master) throws IOException {
    BufferedReader log = master.inputReader();
    StringBuilder seen = new StringBuilder();
    for (String line = log.readLine(); line != null; line = log.readLine()) {
      Matcher url = Pattern.compile("spark://localhost:\\d+").matcher(line);
      if (url.find()) {
        return url.group();
      }
      seen.append(line).append('\n');
    }
    throw new AssertionError("the master did not start:\n" + seen);
  }
}
