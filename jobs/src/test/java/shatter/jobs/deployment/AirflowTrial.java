package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.deployment.HadoopSite.path;

import java.io.FileNotFoundException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.hadoop.fs.FileStatus;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import shatter.jobs.Ended;
import shatter.jobs.Tables;

/** The DAG under {@code airflow dags test}, submitting to a real YARN in cluster mode. */
class AirflowTrial {
  private static final String DAY = "2026-01-02";

  @TempDir static Path folder;
  private static Installation installed;
  private static HadoopSite site;
  private static Path airflow;
  private static Map<String, String> environment;

  @BeforeAll
  static void install() throws Exception {
    installed = Installation.unpack(folder);
    site = HadoopSite.start(folder);
    airflow =
        PythonPrograms.install(
                installed,
                "airflow",
                "apache-airflow==3.3.2",
                "apache-airflow-providers-apache-spark==6.3.4")
            .resolve("airflow");

    // What a site would edit: the sizes, and the wait before a retry.
    Files.write(installed.root().resolve("conf/small-cluster.conf"), HadoopSite.SIZES);
    Path dag = installed.root().resolve("deploy/airflow/shatter_dag.py");
    Files.writeString(
        dag,
        Files.readString(dag)
            .replace("minutes=10", "seconds=1")
            .replace(
                "\"--overwrite\",", "\"--overwrite\", \"--block-size=14\", \"--leaf-size=14\","));

    // Has the launcher put together the Spark for YARN.
    installed.shatter(site.environment(), "--master yarn --version").expect(0);
    Path spark = installed.sparkHome(HadoopSite.SPARK);

    environment = new HashMap<>(site.environment());
    environment.put("SPARK_HOME", spark.toString());
    environment.put("PATH", spark.resolve("bin") + ":" + System.getenv("PATH"));
    environment.put("SHATTER_HOME", installed.root().toString());
    environment.put("AIRFLOW_HOME", folder.resolve("airflow").toString());
    environment.put("AIRFLOW__CORE__DAGS_FOLDER", dag.getParent().toString());
    environment.put("AIRFLOW__CORE__LOAD_EXAMPLES", "False");
    environment.put(
        "AIRFLOW_CONN_SPARK_DEFAULT",
        """
        {"conn_type": "spark", "host": "yarn", "extra": {"deploy-mode": "cluster"}}
        """
            .strip());
    // No telemetry.
    environment.put("AIRFLOW__USAGE_DATA_COLLECTION__ENABLED", "False");
    environment.put("SCARF_ANALYTICS", "false");
    environment.put("OTEL_SDK_DISABLED", "true");
    installed.run(environment, airflow, "db", "migrate").expect(0);
  }

  @AfterAll
  static void stopHadoop() {
    site.close();
  }

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void retriesALostJobButNotBadInput() throws Exception {
    Ended early = installed.run(environment, airflow, "dags", "test", "shatter", DAY);
    assertNotEquals(0, early.code());
    assertEquals(1, site.client().getApplications().size(), early.out() + early.err());
    assertTrue(site.lastApplication().getDiagnostics().contains(DAY + ".parquet"));
    assertFalse(site.files().exists(path("/spectra/" + DAY)));

    installed
        .shatter(
            site.environment(),
            "",
            "convert",
            "file:" + installed.work().resolve("a b.csv"),
            "/matrices/" + DAY + ".parquet")
        .expect(0);
    try (Running run =
        Running.start(installed, environment, airflow, "dags", "test", "shatter", DAY)) {
      while (!hasSavedStep()) {
        assertTrue(run.process().isAlive(), run.printed());
        Thread.sleep(50);
      }
      site.client().killApplication(site.lastApplication().getApplicationId());
      run.awaitSuccess();
    }

    assertEquals(3, site.client().getApplications().size());
    assertTrue(site.lastApplication().getApplicationTags().contains(HadoopSite.TAG));
    Path result = site.fetch("/spectra/" + DAY);
    Installation.assertSolved(result, "yarn");
    assertTrue(Tables.report(result).get("resumed").asBoolean());
    String id = Files.readString(result.resolve("_SUCCESS"));
    assertTrue(id.matches("manual__.*/2"), id);
  }

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void runWithoutALogicalDateTakesTheDayOnWhichItStarts() throws Exception {
    String script =
        """
        import sys
        from datetime import datetime, timezone
        from types import SimpleNamespace as Has
        sys.path.insert(0, sys.argv[1])
        from shatter_dag import dag
        task = dag.get_task("eig")
        run = Has(logical_date=None, run_after=datetime(2026, 3, 4, 5, tzinfo=timezone.utc))
        context = {"dag_run": run, "run_id": "manual", "ti": Has(try_number=1)}
        words = [task.name, *task.application_args]
        print(task.render_template(words, context, dag.get_template_env()))
        """;
    Path python = airflow.resolveSibling("python");
    Path dags = installed.root().resolve("deploy/airflow");
    String words = installed.run(environment, python, "-c", script, dags).expect(0).out();
    assertTrue(words.contains("/matrices/2026-03-04.parquet"), words);
    assertTrue(words.contains("/checkpoints/2026-03-04"), words);
  }

  private static boolean hasSavedStep() throws Exception {
    try {
      for (FileStatus manifest :
          site.files().globStatus(path("/checkpoints/" + DAY + "/*/*/manifest"))) {
        if (manifest.getLen() > 0) {
          return true;
        }
      }
    } catch (FileNotFoundException stepReplaced) {
      return true;
    }
    return false;
  }
}
