package shatter.blockmatrix.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    Path logging =
        Files.writeString(
            folder.resolve("log4j2.properties"),
            """
            appender.out.type = Console
            appender.out.name = out
            rootLogger.level = warn
            rootLogger.appenderRef.out.ref = out
            """);
    String output =
        describeInNewJvm(
            Map.of(),
            "-Dorg.bytedeco.javacpp.platform=linux-unknown",
            "-Dorg.bytedeco.javacpp.cachedir=" + folder,
            "-Djava.library.path=" + folder,
            "-Dlog4j2.configurationFile=" + logging);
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

  private static String describeInNewJvm(Map<String, String> environment, String... options)
      throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    builder.command().addAll(List.of(options));
    builder.command().add(Describe.class.getName());
    builder.environment().remove("SHATTER_KERNEL");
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
    }
  }
}
