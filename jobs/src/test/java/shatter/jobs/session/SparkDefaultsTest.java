package shatter.jobs.session;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.client.HdfsClientConfigKeys.BlockWrite;
import org.apache.spark.SparkConf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkDefaultsTest {
  private static final String RETRIES = BlockWrite.LOCATEFOLLOWINGBLOCK_RETRIES_KEY;
  private static final String DELAY =
      "spark.hadoop." + BlockWrite.LOCATEFOLLOWINGBLOCK_INITIAL_DELAY_MS_KEY;

  @Test
  void shortensTheWaitsOfHdfs() {
    SparkConf conf = SparkDefaults.complete(new SparkConf(false));
    assertEquals("10", conf.get(DELAY));
    assertEquals("11", conf.get("spark.hadoop." + RETRIES));
  }

  @ParameterizedTest
  @CsvSource({"2, 8, 1", "16, 8, 1", "43, 6, 3", "128, 8, 8", "512, 8, 8", "1000, 1, 1"})
  void givesTasksThreadsOnlyOnALargeCluster(int executors, int cores, int threads) {
    SparkConf conf =
        new SparkConf(false)
            .setMaster("yarn")
            .set("spark.executor.instances", "" + executors)
            .set("spark.executor.cores", "" + cores);
    assertEquals(threads, SparkDefaults.complete(conf.clone()).getInt("spark.task.cpus", 1));
    for (String own : List.of("spark.task.cpus", "spark.default.parallelism")) {
      assertEquals(
          1, SparkDefaults.complete(conf.clone().set(own, "1")).getInt("spark.task.cpus", 1));
    }
  }

  @Test
  void leavesThemToAUserWhoChoseOne() {
    SparkConf conf = new SparkConf(false).set("spark.hadoop." + RETRIES, "3");
    assertFalse(SparkDefaults.complete(conf).contains(DELAY));
  }

  @Test
  void leavesThemToASiteThatChoseOne() {
    Configuration site = new Configuration(false);
    site.setInt(RETRIES, 15);
    SparkConf conf = new SparkConf(false);
    SparkDefaults.shortenHdfsWaits(conf, site);
    assertEquals(0, conf.getAll().length);
  }
}
