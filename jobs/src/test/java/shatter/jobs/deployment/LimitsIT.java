package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import shatter.jobs.Ended;

/** A driver that meets a limit of its machine ends with one line. Only it has that limit. */
@EnabledOnOs(OS.LINUX)
class LimitsIT {
  @TempDir static Path folder;
  private static Installation installed;

  @BeforeAll
  static void install() throws Exception {
    installed = Installation.unpack(folder);
    // Spark is put together with no limit.
    installed.shatter(Map.of(), "--version").expect(0);
  }

  @Test
  void fullResultDiskIsNamedAndTheCheckpointStays() throws Exception {
    Path disk = Files.createDirectory(folder.resolve("small"));
    String mount = "mount -t tmpfs -o size=16k small \"$0\" && exec \"$@\"";
    List<Object> wrapper =
        List.of("env", "unshare", "--mount", "--map-root-user", "sh", "-c", mount, disk);
    Object[] trial = Stream.concat(wrapper.stream(), Stream.of("true")).toArray();
    assumeTrue(installed.run(Map.of(), trial).code() == 0, "this host allows no mount");

    Ended ended = eig(wrapper, "-o", disk.resolve("result"), "--checkpoint-dir", "saved").expect(1);
    List<String> lines = ended.err().lines().filter(line -> !line.startsWith("[")).toList();
    assertEquals(1, lines.size(), ended.err());
    assertTrue(lines.get(0).matches(".*" + disk + "/result.*No space left on device"), ended.err());
    assertTrue(Running.hasSavedStep(installed.work().resolve("saved").toFile()));
  }

  @Test
  void limitOnDataSizeIsNamed() throws Exception {
    List<Object> wrapper = List.of("sh", "-c", "ulimit -d 1200000 && exec \"$@\"", "sh");
    Ended ended = eig(wrapper, "-o", "starved", "--driver-memory=512m").expect(1);
    assertTrue(ended.err().contains("limit of 1171 MiB on data size (ulimit -d)"), ended.err());
    assertFalse(ended.err().contains("\tat "), ended.err());
  }

  private static Ended eig(List<Object> wrapper, Object... options) throws Exception {
    List<Object> command =
        List.of(installed.root().resolve("bin/shatter"), "eig", "a b.csv", "--leaf-size=32");
    return installed.run(
        Map.of(), Stream.of(wrapper, command, List.of(options)).flatMap(List::stream).toArray());
  }
}
