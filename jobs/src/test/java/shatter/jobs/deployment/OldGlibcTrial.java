package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.deployment.Installation.TILES;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import shatter.jobs.Tables;

/** A solve on RHEL 8's glibc 2.28, with a JDK and a C++ library that run on it. For x86-64. */
class OldGlibcTrial {
  @TempDir Path folder;

  @Test
  void loadsOpenBlasAndGivesTheSameBits() throws Exception {
    Installation installed = Installation.unpack(folder);
    installed.shatter(Map.of(), TILES + " -o new", "eig", "a b.csv").expect(0);

    Path prefix = Installation.ARCHIVE.resolveSibling("glibc-2.28");
    if (!Files.exists(prefix.resolve("bin/patchelf"))) {
      String create =
          "micromamba create -qy -p \"$0\" -c conda-forge sysroot_linux-64=2.28 openjdk=17 patchelf";
      installed.run(Map.of(), "sh", "-c", create, prefix).expect(0);
    }
    // A copy of the JDK's launcher that starts on the old C library, and prefers it to the host's.
    Path glibc = prefix.resolve("x86_64-conda-linux-gnu/sysroot/lib64");
    Path jdk = prefix.resolve("lib/jvm");
    String script =
        """
        cp "$0/bin/java" "$0/bin/java.new"
        "$2/bin/patchelf" --set-interpreter "$1/ld-2.28.so" "$0/bin/java.new"
        "$2/bin/patchelf" --force-rpath --set-rpath "$1:$0/lib:$2/lib" "$0/bin/java.new"
        mv "$0/bin/java.new" "$0/bin/java"
        """;
    installed.run(Map.of(), "sh", "-ec", script, jdk, glibc, prefix).expect(0);

    Path unpacked = folder.resolve("javacpp");
    Map<String, String> environment =
        Map.of(
            "JAVA_HOME",
            jdk.toString(),
            "SHATTER_NO_ARCHIVE",
            "1",
            "SHATTER_JAVA_OPTS",
            "-Dorg.bytedeco.javacpp.cachedir=" + unpacked,
            "LD_DEBUG",
            "libs",
            "LD_DEBUG_OUTPUT",
            folder.resolve("linker").toString());
    installed.shatter(environment, TILES + " -o old", "eig", "a b.csv").expect(0);
    installed
        .run(
            Map.of(),
            "sh",
            "-c",
            "grep -q \"calling init: $0/libm.so\" \"$1\".*",
            glibc,
            folder.resolve("linker"))
        .expect(0);

    Path result = installed.work().resolve("old");
    assertTrue(Tables.report(result).findValue("kernel").asText().startsWith("OpenBLAS"));
    Installation.assertSameBits(installed.work().resolve("new"), result);
  }
}
