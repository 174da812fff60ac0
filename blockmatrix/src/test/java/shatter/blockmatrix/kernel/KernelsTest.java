package shatter.blockmatrix.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Seed;

class KernelsTest {
  @Test
  void thePortableKernelCanBeForcedWithoutLoadingOpenBlas() {
    assertSame(Kernels.portable(), Kernels.choose("portable", () -> fail("loaded")));
  }

  @Test
  void theDescriptionNamesTheCoreThatOpenBlasWasToldToUse() throws Exception {
    assumeTrue(List.of("amd64", "x86_64").contains(System.getProperty("os.arch")));
    String output = describeInNewJvm(Map.of("OPENBLAS_CORETYPE", "Nehalem"), "-Xmx64m");
    assertTrue(output.matches("OpenBLAS \\d+\\.\\d+\\.\\d+ \\(NEHALEM\\)"), output);
  }

  @Test
  void platformWithoutOpenBlasGetsThePortableKernelAndOneWarning(@TempDir Path folder)
      throws Exception {
    String output =
        describeInNewJvm(
            Map.of(),
            "-Dorg.bytedeco.javacpp.platform=linux-unknown",
            "-Dorg.bytedeco.javacpp.cachedir=" + folder,
            "-Djava.library.path=" + folder,
            warnings(folder));
    List<String> lines = output.lines().toList();
    assertEquals(2, lines.size(), output);
    assertTrue(lines.get(0).startsWith("OpenBLAS cannot load"), output);
    assertTrue(lines.get(1).startsWith("portable"), output);
  }

  @Test
  void anotherOpenBlasInTheProcessIsNotMixedWithOurs(@TempDir Path folder) throws Exception {
    assumeTrue(System.getProperty("os.name").equals("Linux"));
    Path bundled = Path.of(Loader.load(openblas.class)).resolveSibling("libopenblas.so.0");
    for (String name : List.of("libopenblas.so.0", "libgfortran.so.5", "libquadmath.so.0")) {
      if (Files.exists(bundled.resolveSibling(name))) {
        Files.copy(bundled.resolveSibling(name), folder.resolve(name));
      }
    }
    String output = describeInNewJvm(Map.of(), "-Dpreload=" + folder.resolve("libopenblas.so.0"));
    assertTrue(output.lines().anyMatch(line -> line.startsWith("portable")), output);
  }

  @Test
  void librariesThatWereAdaptedToAnOldGlibcStayInPlaceAndGiveTheSameBits(@TempDir Path folder)
      throws Exception {
    assumeTrue(System.getProperty("os.name").equals("Linux"));
    String[] options = {"-Dorg.bytedeco.javacpp.cachedir=" + folder, "-Dthreads=1"};
    String plain = describeInNewJvm(Map.of(), options);
    List<Path> libraries;
    try (Stream<Path> files = Files.walk(folder)) {
      libraries =
          files
              .filter(file -> file.toString().matches(".*/lib(openblas\\w*|gfortran).so.\\d"))
              .toList();
    }
    assertEquals(3, libraries.size());
    List<byte[]> adapted = new ArrayList<>();
    for (Path library : libraries) {
      byte[] before = Files.readAllBytes(library);
      OldGlibc.adapt(library);
      adapted.add(Files.readAllBytes(library));
      assertFalse(Arrays.equals(before, adapted.get(adapted.size() - 1)));
      OldGlibc.adapt(library);
    }
    assertEquals(plain, describeInNewJvm(Map.of(), options));
    for (int k = 0; k < libraries.size(); k++) {
      assertArrayEquals(adapted.get(k), Files.readAllBytes(libraries.get(k)));
    }
  }

  @Test
  void threadsGiveTheSameBitsWhateverTheSiteTellsOpenBlas() throws Exception {
    String pinned = describeInNewJvm(Map.of("OPENBLAS_NUM_THREADS", "1"), "-Dthreads=4");
    assertTrue(pinned.startsWith("OpenBLAS") && pinned.contains("norm"), pinned);
    assertEquals(pinned, describeInNewJvm(Map.of("OPENBLAS_NUM_THREADS", "2"), "-Dthreads=4"));
  }

  @Test
  void loadsFromAScratchDiskWhereHomeAndTemporaryFolderForbidExecution(@TempDir Path folder)
      throws Exception {
    Path scratch = Files.createDirectory(folder.resolve("scratch"));
    String output = describeWithNoexec(folder, Map.of("LOCAL_DIRS", "/no/such/disk," + scratch));
    assertTrue(output.matches("OpenBLAS \\d.*"), output);
    try (Stream<Path> left = Files.list(scratch)) {
      assertEquals(List.of(), left.toList());
    }
  }

  @Test
  void warnsOnceWhereEveryFolderForbidsExecution(@TempDir Path folder) throws Exception {
    List<String> lines = describeWithNoexec(folder, Map.of()).lines().toList();
    assertEquals(2, lines.size(), lines.toString());
    assertTrue(lines.get(0).contains("allows writing and execution"), lines.get(0));
    assertTrue(lines.get(1).startsWith("portable"), lines.get(1));
  }

  /** Home, temporary and working folder are on a real mount, which only the new JVM can see. */
  private static String describeWithNoexec(Path folder, Map<String, String> environment)
      throws Exception {
    Path mount = Files.createDirectory(folder.resolve("noexec"));
    String script = "mount -t tmpfs -o noexec tmpfs \"$0\" && cd \"$0\" && exec \"$@\"";
    List<String> wrapper =
        List.of(
            "env", "unshare", "--mount", "--map-root-user", "sh", "-c", script, mount.toString());
    List<String> trial = Stream.concat(wrapper.stream(), Stream.of("true")).toList();
    assumeTrue(new ProcessBuilder(trial).start().waitFor() == 0, "this host allows no mount");
    return describeInNewJvm(
        wrapper,
        environment,
        "-Duser.home=" + mount,
        "-Djava.io.tmpdir=" + mount,
        warnings(folder));
  }

  /** The option that sends warnings to the console. */
  private static String warnings(Path folder) throws Exception {
    return "-Dlog4j2.configurationFile="
        + Files.writeString(
            folder.resolve("log4j2.properties"),
            """
            appender.out.type = Console
            appender.out.name = out
            rootLogger.level = warn
            rootLogger.appenderRef.out.ref = out
            """);
  }

  private static String describeInNewJvm(Map<String, String> environment, String... options)
      throws Exception {
    return describeInNewJvm(List.of(), environment, options);
  }

  private static String describeInNewJvm(
      List<String> wrapper, Map<String, String> environment, String... options) throws Exception {
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(wrapper));
    builder.command().add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    builder.command().addAll(List.of(options));
    builder.command().add(Describe.class.getName());
    builder.environment().keySet().removeIf(name -> name.matches("SHATTER_KERNEL|.*_DIRS"));
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    return output.strip();
  }

  static final class Describe {
    private Describe() {}

    public static void main(String[] arguments) {
      Optional.ofNullable(System.getProperty("preload")).ifPresent(System::load);
      System.out.println(Kernels.current().description());
      Integer threads = Integer.getInteger("threads");
      if (threads != null) {
        Dense a = new Seed(1).probes(500, 500, false);
        double norm =
            TaskThreads.using(threads, () -> a.times(a).inverse().inverse().frobeniusNorm());
        System.out.println("norm " + Double.toHexString(norm));
      }
    }
  }
}
