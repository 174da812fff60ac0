package shatter.blockmatrix.kernel;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A limit that Linux has on this process's memory, as batch systems set them. Reserved memory
 * counts whether or not it is used: the heap, every thread's stack, and OpenBLAS's buffers.
 *
 * @param name such as "data size (ulimit -d)"
 */
public record MemoryLimit(String name, long bytes, long used) {
  /** OpenBLAS reserves this much for each caller, and tries for ever if that fails. */
  public static final long OPENBLAS_BUFFER_BYTES = 129L << 20;

  /** The one that leaves least room, if there is any. */
  public static Optional<MemoryLimit> tightest() {
    try {
      return tightest(read("limits"), read("status"));
    } catch (IOException notLinux) {
      return Optional.empty();
    }
  }

  static Optional<MemoryLimit> tightest(String limits, String status) {
    return Stream.of(
            of("data size (ulimit -d)", number(limits, "Max data size"), number(status, "VmData:")),
            of(
                "address space (ulimit -v)",
                number(limits, "Max address space"),
                number(status, "VmSize:")))
        .flatMap(Optional::stream)
        .min(Comparator.comparingLong(MemoryLimit::room));
  }

  public long room() {
    return bytes - used;
  }

  /** A clause for a message. */
  public String describe() {
    return "the process has reserved "
        + (used >> 20)
        + " MiB of its limit of "
        + (bytes >> 20)
        + " MiB on "
        + name;
  }

  private static Optional<MemoryLimit> of(String name, Optional<Long> bytes, Optional<Long> kib) {
    return bytes.flatMap(most -> kib.map(used -> new MemoryLimit(name, most, used << 10)));
  }

  /** Nothing where it says "unlimited". */
  private static Optional<Long> number(String table, String label) {
    Matcher found = Pattern.compile("(?m)^" + label + "\\s+(\\d{1,18})\\s").matcher(table);
    return found.find() ? Optional.of(Long.parseLong(found.group(1))) : Optional.empty();
  }

  private static String read(String file) throws IOException {
    return Files.readString(Path.of("/proc/self", file), StandardCharsets.ISO_8859_1);
  }
}
