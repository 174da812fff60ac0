package shatter.driver.checkpoint;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import shatter.blockmatrix.distributed.Tiling;

/**
 * Which run a checkpoint belongs to: all that decides the bits of its steps.
 *
 * @param shape the input's, in words
 * @param input the input's fingerprint
 * @param settings what the user asked for, on one line
 */
record Identity(
    int version, String shape, String input, String settings, Tiling tiling, int leafSize) {
  /** Goes up when the files change, and when a key of the solver's changes its meaning. */
  static final int VERSION = 3;

  private static final String LAST = "sha256=";

  static boolean isReadable(int version) {
    return version >= Migration.OLD_VERSION && version <= VERSION;
  }

  /** Lines of name=value, and a last one with the digest of those before it. */
  byte[] encode() {
    return (lines() + LAST + digest() + "\n").getBytes(StandardCharsets.UTF_8);
  }

  String digest() {
    return Fingerprint.of(lines());
  }

  /** Empty if damaged. Of an unknown version's file, only the version is read. */
  static Optional<Identity> decode(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    String lines = text.substring(0, text.lastIndexOf("\n" + LAST) + 1);
    if (!text.equals(lines + LAST + Fingerprint.of(lines) + "\n")) {
      return Optional.empty();
    }
    Map<String, String> values = new HashMap<>();
    lines.lines().map(line -> line.split("=", 2)).forEach(p -> values.put(p[0], p[p.length - 1]));
    int version = number(values, "formatVersion");
    if (!isReadable(version)) {
      return Optional.of(new Identity(version, "", "", "", new Tiling(1, 1, 1), 1));
    }
    return Optional.of(
        new Identity(
            version,
            text(values, "shape"),
            text(values, "input"),
            text(values, "settings"),
            new Tiling(
                number(values, "blockSize"),
                number(values, "gridRows"),
                number(values, "gridColumns")),
            number(values, "leafSize")));
  }

  private String lines() {
    return String.join(
        "\n",
        "formatVersion=" + version,
        "shape=" + shape,
        "input=" + input,
        "settings=" + settings,
        "blockSize=" + tiling.blockSize(),
        "gridRows=" + tiling.gridRows(),
        "gridColumns=" + tiling.gridColumns(),
        "leafSize=" + leafSize,
        "");
  }

  private static String text(Map<String, String> values, String name) {
    return Objects.requireNonNull(values.get(name), "the checkpoint lacks its " + name);
  }

  private static int number(Map<String, String> values, String name) {
    return Integer.parseInt(text(values, name));
  }
}
