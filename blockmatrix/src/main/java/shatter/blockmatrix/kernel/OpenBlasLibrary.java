package shatter.blockmatrix.kernel;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/** Loads the OpenBLAS that the jar carries, unless the host's has taken its place. */
final class OpenBlasLibrary {
  private static final Path MAPPINGS = Path.of("/proc/self/maps");
  private static final Pattern LIBM = Pattern.compile("\\p{ASCII}*/libm(-[0-9.]+\\.so|\\.so\\.6)");

  private OpenBlasLibrary() {}

  /** Another OpenBLAS is in this process already. */
  static final class DisplacedException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private DisplacedException(String path) {
      super("This JVM has already loaded the host's " + path);
    }
  }

  /**
   * Breeze and MLlib load the host's OpenBLAS if there is one. The linker would then mix its
   * routines with ours, and end the JVM at the first that it lacks.
   */
  static void load() {
    Optional<String> other =
        mapped(file -> file.contains("/libopenblas") && !file.contains("/bytedeco/"));
    if (other.isPresent()) {
      throw new DisplacedException(other.get());
    }
    MemoryLimit.tightest().ifPresent(OpenBlasLibrary::requireRoom);
    UnpackFolder.choose();
    mapped(LIBM.asMatchPredicate()).map(Path::of).ifPresent(OpenBlasLibrary::suit);
    Loader.load(openblas.class);
  }

  /**
   * As it loads, OpenBLAS reserves a buffer for each of its threads. It would wait for them with
   * the linker's lock held, and the JVM could then not even end.
   */
  private static void requireRoom(MemoryLimit limit) {
    int threads =
        "1".equals(System.getenv("OPENBLAS_NUM_THREADS"))
            ? 1
            : Math.min(Callers.MOST, Runtime.getRuntime().availableProcessors());
    // Two more buffers' worth allow for its code, and for what other threads reserve meanwhile.
    if (limit.room() < (threads + 2) * MemoryLimit.OPENBLAS_BUFFER_BYTES) {
      throw new IllegalStateException("its buffers do not fit: " + limit.describe());
    }
  }

  /** This comes first, since a class whose library has failed to load cannot be tried again. */
  private static void suit(Path libm) {
    try {
      if (Files.isReadable(libm) && OldGlibc.isTooOld(libm)) {
        adapt("libgfortran.so.5", "");
        adapt("libopenblas.so.0", "");
        // JavaCPP unpacks it a second time, under the name after the #.
        adapt("libopenblas.so.0", "#libopenblas_nolapack.so.0");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void adapt(String library, String fragment) throws IOException {
    URL packed =
        openblas.class.getResource(
            "/org/bytedeco/openblas/" + Loader.getPlatform() + "/" + library);
    if (packed != null) {
      OldGlibc.adapt(Loader.cacheResource(URI.create(packed + fragment).toURL()).toPath());
    }
  }

  /** One of the files that this process has mapped. */
  private static Optional<String> mapped(Predicate<String> wanted) {
    try (Stream<String> lines = Files.lines(MAPPINGS, StandardCharsets.ISO_8859_1)) {
      return lines
          .filter(line -> line.contains("/"))
          .map(line -> line.substring(line.indexOf('/')))
          .filter(wanted)
          .findAny();
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }
}
