package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.deployment.Installation.TILES;
import static shatter.jobs.deployment.Installation.assertSolved;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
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
    Path resumed = afterLosingTheDriver(installed);
    Path recovered = afterLosingAnExecutor(installed);
    for (String file : List.of("eigenvalues.csv", "eigenvectors.npy")) {
      assertArrayEquals(
          Files.readAllBytes(resumed.resolve(file)), Files.readAllBytes(recovered.resolve(file)));
    }
  }

  private Path afterLosingTheDriver(Installation installed) throws Exception {
    Path result = installed.work().resolve("resumed");
    Path saved = Files.createDirectory(installed.work().resolve("saved"));
    Path mine = Files.writeString(saved.resolve("mine.txt"), "stays");
    String options = TILES + " -o resumed --checkpoint-dir saved";
    Process first = start(installed, options + " --master local[2]");
    try {
      awaitSavedStep(first, saved);
    } finally {
      Installation.end(first);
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
    assertEquals(List.of(mine.toFile()), children(saved.toFile()).toList());
    return result;
  }

  private Path afterLosingAnExecutor(Installation installed) throws Exception {
    Path result = installed.work().resolve("recovered");
    Process run = start(installed, TILES + " -o recovered --master " + CLUSTER);
    try {
      awaitSavedStep(run, result);
      // The launcher has become the driver, whose only children are the executors.
      run.children().findFirst().orElseThrow().destroyForcibly();
      assertEquals(0, run.waitFor(), Files.readString(log()));
    } finally {
      Installation.end(run);
    }
    assertSolved(result, CLUSTER);
    assertEquals(1, Tables.report(result).get("recoveries").asInt(), Files.readString(log()));
    assertFalse(Tables.report(result).get("resumed").asBoolean());
    assertFalse(hasSavedStep(result.toFile()));
    return result;
  }

  private Process start(Installation installed, String options) throws Exception {
    Stream<Object> command = Stream.of(installed.root().resolve("bin/shatter"), "eig", "a b.csv");
    return installed
        .command(
            Map.of("SHATTER_NO_ARCHIVE", "1"),
            Stream.concat(command, Arrays.stream(options.split(" "))).toArray())
        .redirectErrorStream(true)
        .redirectOutput(log().toFile())
        .start();
  }

  private Path log() {
    return folder.resolve("run.log");
  }

  private void awaitSavedStep(Process run, Path place) throws Exception {
    while (!hasSavedStep(place.toFile())) {
      assertTrue(run.isAlive(), Files.readString(log()));
      Thread.sleep(20);
    }
  }

  private static boolean hasSavedStep(File file) {
    return file.getName().equals("manifest")
        ? file.length() > 0
        : children(file).anyMatch(RecoveryIT::hasSavedStep);
  }

  /** Nothing for a folder that has just gone. */
  private static Stream<File> children(File file) {
    return Stream.ofNullable(file.listFiles()).flatMap(Arrays::stream);
  }
}
