package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.deployment.Installation.QUICK_JVM;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import shatter.jobs.Ended;
import shatter.jobs.Hdfs;

/** The YARN submit script in cluster mode, on a real YARN and HDFS. */
class YarnIT {
  @TempDir static Path folder;
  private static Installation installed;
  private static MiniDFSCluster hdfs;
  private static MiniYARNCluster yarn;

  @BeforeAll
  static void startHadoop() throws Exception {
    installed = Installation.unpack(folder);
    hdfs = Hdfs.start(folder.resolve("hdfs"));
    hdfs.getFileSystem()
        .copyFromLocalFile(path(installed.work().resolve("a b.csv")), path("/a.csv"));

    Configuration settings = new YarnConfiguration();
    settings.set(FileSystem.FS_DEFAULT_NAME_KEY, hdfs.getURI().toString());
    settings.set(YarnConfiguration.RM_BIND_HOST, "127.0.0.1");
    settings.set(YarnConfiguration.NM_BIND_HOST, "127.0.0.1");
    settings.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
    settings.setInt(YarnConfiguration.RM_NM_HEARTBEAT_INTERVAL_MS, 100);
    settings.set("yarn.scheduler.capacity.root.queues", "default");
    settings.set("yarn.scheduler.capacity.root.default.capacity", "100");
    settings.set("yarn.scheduler.capacity.maximum-am-resource-percent", "1");
    yarn = new MiniYARNCluster("shatter", 1, 1, 1);
    yarn.init(settings);
    yarn.start();

    Path site = Files.createDirectory(folder.resolve("hadoop")).resolve("yarn-site.xml");
    try (OutputStream out = Files.newOutputStream(site)) {
      yarn.getConfig().writeXml(out);
    }
    Files.copy(site, site.resolveSibling("core-site.xml"));
    // Every container is on this machine, so Spark's jars need not pass through HDFS.
    Path jars =
        Files.createSymbolicLink(
            folder.resolve("jars"),
            Path.of(Installation.sparkJars("spark-3.5.9-yarn")).getParent());
    Files.write(
        installed.work().resolve("spark.conf"),
        List.of(
            "spark.yarn.jars local:" + jars + "/*",
            "spark.yarn.maxAppAttempts 1",
            "spark.yarn.report.interval 200ms",
            "spark.yarn.appMasterEnv.SPARK_LOCAL_IP 127.0.0.1",
            "spark.executorEnv.SPARK_LOCAL_IP 127.0.0.1",
            "spark.yarn.appMasterEnv.JAVA_HOME " + System.getProperty("java.home"),
            "spark.executorEnv.JAVA_HOME " + System.getProperty("java.home"),
            "spark.ui.enabled false",
            "spark.executor.instances 1",
            "spark.executor.cores 2",
            "spark.executor.memory 512m",
            "spark.driver.memory 512m",
            "spark.executor.extraJavaOptions " + QUICK_JVM,
            "spark.driver.extraJavaOptions " + QUICK_JVM));
  }

  @AfterAll
  static void stopHadoop() {
    yarn.stop();
    hdfs.close();
  }

  private static org.apache.hadoop.fs.Path path(Object name) {
    return new org.apache.hadoop.fs.Path(name.toString());
  }

  private static Ended submit(String matrix, String result) throws Exception {
    return installed.script(
        "deploy/yarn/submit.sh",
        Map.of("HADOOP_CONF_DIR", folder.resolve("hadoop").toString()),
        Installation.TILES + " --properties-file spark.conf",
        matrix,
        result);
  }

  private static ApplicationReport lastApplication() throws Exception {
    try (YarnClient client = YarnClient.createYarnClient()) {
      client.init(yarn.getConfig());
      client.start();
      return client.getApplications().stream()
          .max(Comparator.comparing(ApplicationReport::getApplicationId))
          .orElseThrow();
    }
  }

  @Test
  void aSolveSucceeds() throws Exception {
    submit("hdfs:///a.csv", "/result").expect(0);

    assertEquals(FinalApplicationStatus.SUCCEEDED, lastApplication().getFinalApplicationStatus());
    Path copy = folder.resolve("result");
    hdfs.getFileSystem().copyToLocalFile(path("/result"), path(copy));
    Installation.assertSolved(copy, "yarn");
  }

  @Test
  void badInputFailsAndSaysWhy() throws Exception {
    assertNotEquals(0, submit("hdfs:///absent.csv", "/nothing").code());

    ApplicationReport application = lastApplication();
    assertEquals(FinalApplicationStatus.FAILED, application.getFinalApplicationStatus());
    assertTrue(application.getDiagnostics().contains("absent.csv"), application.getDiagnostics());
    assertFalse(hdfs.getFileSystem().exists(path("/nothing")));
  }
}
