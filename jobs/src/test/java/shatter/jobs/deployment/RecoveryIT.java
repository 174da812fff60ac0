package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.deployment.Installation.TILES;
import static shatter.jobs.deployment.Installation.assertSolved;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import shatter.jobs.Ended;
import shatter.jobs.Tables;

/** Kills processes that it has started, once they have saved the first split. */
class RecoveryIT {
  private static final String CLUSTER = "local-cluster[2,1,512]";

  @TempDir Path folder;

  @Test
  @Timeout(value = 15, unit = TimeUnit.MINUTES)
  void lostDriverAndLostExecutorEndInTheSameBits() throws Exception {
    Installation installed = Installation.unpack(folder);
    Installation.assertSameBits(afterLosingTheDriver(installed), afterLosingAnExecutor(installed));
  }

  private Path afterLosingTheDriver(Installation installed) throws Exception {
    Path result = installed.work().resolve("resumed");
    Path saved = Files.createDirectory(installed.work().resolve("saved"));
    Files.writeString(saved.resolve("mine.txt"), "stays");
    String options = TILES + " -o resumed --checkpoint-dir saved";
    try (Running first = Running.eig(installed, options + " --master local[2]")) {
      first.awaitSavedStep(saved);
    }
    assertFalse(Files.exists(result.resolve("_SUCCESS")));

    Path input = installed.work().resolve("a b.csv");
    Ended.shatter("eig", input, "-o", result, "--checkpoint-dir", saved, "--seed=2")
        .refused("checkpoint", "--seed=2");
    // A wider cluster, and the default seed spelled out.
    installed
        .shatter(Map.of(), options + " --seed=1 --master local[4]", "eig", "a b.csv")
        .expect(0);
    assertSolved(result, "local[4]");
    assertTrue(Tables.report(result).get("resumed").asBoolean());
    assertEquals(List.of("mine.txt"), Tables.names(saved));
    return result;
  }

  private Path afterLosingAnExecutor(Installation installed) throws Exception {
    Path result = installed.work().resolve("recovered");
    try (Running run = Running.eig(installed, TILES + " -o recovered --master " + CLUSTER)) {
      run.awaitSavedStep(result);
      run.anExecutor().destroyForcibly();
      run.awaitSuccess();
      assertEquals(1, Tables.report(result).get("recoveries").asInt(), run.printed());
      assertTrue(run.printed().matches("(?s).*executor \\d on \\S+ is gone.*"), run.printed());
    }
    assertSolved(result, CLUSTER);
    assertFalse(Tables.report(result).get("resumed").asBoolean());
    assertFalse(Running.hasSavedStep(result.toFile()));
    return result;
  }
}
