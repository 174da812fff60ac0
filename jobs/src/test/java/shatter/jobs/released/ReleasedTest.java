package shatter.jobs.released;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.Ended.shatter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.jobs.Ended;
import shatter.jobs.Tables;

/** What was stored by a release, or written against one, still works. */
class ReleasedTest {
  private static final Path RELEASES = Path.of("src/test/resources/released").toAbsolutePath();
  private static final Path FIRST = RELEASES.resolve("7da5a6b");
  private static final Path SECOND = RELEASES.resolve("0157423");
  private static final Path INPUT = FIRST.resolve("a.csv");
  private static final Path RESULT = FIRST.resolve("result");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"7da5a6b", "0157423"})
  void theLibraryKeepsEverySignature(String release) throws Exception {
    Set<String> lost =
        new TreeSet<>(Files.readAllLines(RELEASES.resolve(release).resolve("api.txt")));
    List<String> classes = lost.stream().map(line -> line.split(":", 2)[0]).distinct().toList();
    assertTrue(classes.contains("shatter.api.Eigensolver"));
    for (String name : classes) {
      lost.removeAll(Signatures.of(Class.forName(name)));
    }
    assertEquals(Set.of(), lost);
  }

  @Test
  void itsCheckpointIsResumedAndItsResultReplaced() throws IOException {
    Path saved = copy(FIRST.resolve("checkpoint"));
    Path out = copy(RESULT);
    Ended ended =
        shatter(
                "eig",
                INPUT,
                "-o",
                out,
                "--overwrite",
                "--format=parquet",
                "--checkpoint-dir",
                saved,
                "--block-size=8",
                "--leaf-size=12",
                "--run-id=later")
            .expect(0);

    assertFalse(ended.err().contains("not using"), ended.err());
    JsonNode before = Tables.report(RESULT);
    JsonNode now = Tables.report(out);
    assertTrue(now.get("resumed").asBoolean());
    assertTrue(now.get("backwardError").asDouble() < 1e-13);
    // A split that was made again would have other times than the saved one.
    assertEquals(3, before.get("splits").size());
    for (JsonNode split : before.get("splits")) {
      assertTrue(now.findValues("endSeconds").contains(split.get("endSeconds")), now.toString());
    }
    RealMatrix expected = Tables.read(RESULT.resolve("eigenvalues.csv"));
    RealMatrix found = Tables.read(out.resolve("eigenvalues.csv"));
    assertEquals(0, found.subtract(expected).getSubMatrix(0, 39, 0, 1).getNorm(), 1e-10);
    assertKeeps(before, now);
    assertEquals(List.of(), Tables.names(saved));
  }

  @Test
  void aCheckpointOfVersionTwoGoesOnWithItsOwnNoise() throws IOException {
    Path files = RELEASES.resolve("6f6758b");
    Path out = folder.resolve("result");
    Ended ended =
        shatter(
                "eig",
                files.resolve("jordan.mtx"),
                "-o",
                out,
                "--checkpoint-dir",
                copy(files.resolve("checkpoint")),
                "--block-size=50",
                "--leaf-size=70")
            .expect(0);

    assertFalse(ended.err().contains("not using"), ended.err());
    JsonNode report = Tables.report(out);
    assertTrue(report.get("resumed").asBoolean());
    String shattered = report.get("attemptLog").get(1).toString();
    assertTrue(shattered.contains("real noise of 8.3e-08"), shattered);
    assertTrue(report.get("backwardError").asDouble() < 1e-6);
  }

  /** The README beside the files lists each checkpoint's steps. */
  enum Interrupted {
    EIGVALS_GAUSSIAN("eigvals a.csv"),
    EIGVALS_CONVECTION("eigvals convection.csv"),
    EIG_SELECT("eig a.csv --select re>0"),
    PENCIL_GENERAL("eig a.csv b.csv"),
    PENCIL_DEFINITE("eig symmetric.csv definite.csv"),
    EIG_INVERTED("eig a.csv"),
    SCHUR_SELECT("schur a.csv --select re>0");

    private final String command;

    Interrupted(String command) {
      this.command = command;
    }

    Path files() {
      return SECOND.resolve(name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }
  }

  @ParameterizedTest
  @EnumSource
  void anInterruptedRunGoesOnFromItsTopSplit(Interrupted run) throws IOException {
    Path saved = copy(run.files().resolve("checkpoint"));
    Ended ended = resume(run, saved);

    assertFalse(ended.err().contains("not using"), ended.err());
    JsonNode before = Tables.report(run.files());
    JsonNode now = Tables.report(folder.resolve("result"));
    assertKeeps(before, now);
    // The report of schur lists no splits. The next test shows that its cut is used.
    if (run != Interrupted.SCHUR_SELECT) {
      // A cut is saved without its times, but the split below it is used only if the cut is.
      JsonNode top = before.get("splits").get(run == Interrupted.EIG_SELECT ? 1 : 0);
      for (String time : List.of("startSeconds", "endSeconds")) {
        assertTrue(now.get("splits").findValues(time).contains(top.get(time)), now.toString());
      }
    }
    assertEquals(List.of(), Tables.names(saved));
  }

  /**
   * A split or cut that is made again discards the steps below it unread. So a note on the damage
   * to the last step shows that this step was asked for, and that all those above it were used.
   */
  @ParameterizedTest
  @EnumSource(names = {"SCHUR_SELECT", "EIG_INVERTED"})
  void anInterruptedRunAsksForItsLastStep(Interrupted run) throws IOException {
    Path saved = copy(run.files().resolve("checkpoint"));
    Path steps = saved.resolve("shatter-checkpoint");
    String last = Collections.max(Tables.names(steps));
    Files.write(steps.resolve(last).resolve("manifest"), new byte[0]);

    String err = resume(run, saved).err();
    assertTrue(err.lines().anyMatch(line -> line.matches(".*not using.*" + last + ".*")), err);
  }

  /** Runs the command again, which must use the checkpoint and find the right eigenvalues. */
  private Ended resume(Interrupted run, Path saved) throws IOException {
    Path out = folder.resolve("result");
    List<Object> line = new ArrayList<>();
    for (String word : run.command.split(" ", -1)) {
      line.add(word.endsWith(".csv") ? SECOND.resolve(word) : word);
    }
    line.addAll(List.of("-o", out, "--checkpoint-dir", saved, "--block-size=8", "--leaf-size=10"));
    Ended ended = shatter(line.toArray()).expect(0);

    assertTrue(Tables.report(out).get("resumed").asBoolean());
    List<Complex> expected = eigenvalues(run.files().resolve("expected.csv"));
    List<Complex> found = eigenvalues(out.resolve("eigenvalues.csv"));
    assertEquals(expected.size(), found.size());
    for (Complex value : expected) {
      assertTrue(found.stream().anyMatch(z -> z.subtract(value).abs() < 1e-11), value::toString);
    }
    return ended;
  }

  private static List<Complex> eigenvalues(Path file) throws IOException {
    return Stream.of(Tables.read(file).getData()).map(row -> new Complex(row[0], row[1])).toList();
  }

  @Test
  void itsParquetFolderHoldsTheEigenvectors() throws IOException {
    Path text = folder.resolve("v.mtx");
    shatter("convert", RESULT.resolve("eigenvectors.parquet"), text).expect(0);
    List<Complex> columns =
        Files.readAllLines(text).stream()
            .skip(2)
            .map(line -> line.split(" ", 2))
            .map(parts -> new Complex(Double.parseDouble(parts[0]), Double.parseDouble(parts[1])))
            .toList();

    RealMatrix a = Tables.read(INPUT);
    RealMatrix values = Tables.read(RESULT.resolve("eigenvalues.csv"));
    int n = a.getRowDimension();
    assertEquals(n * n, columns.size());
    for (int j = 0; j < n; j++) {
      List<Complex> v = columns.subList(j * n, (j + 1) * n);
      assertEquals(1, v.stream().mapToDouble(z -> z.abs() * z.abs()).sum(), 1e-13);
      for (int i = 0; i < n; i++) {
        Complex rest = v.get(i).multiply(new Complex(values.getEntry(j, 0), values.getEntry(j, 1)));
        for (int k = 0; k < n; k++) {
          rest = rest.subtract(v.get(k).multiply(a.getEntry(i, k)));
        }
        assertEquals(0, rest.abs(), 1e-13);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"multiply", "inverse", "sign", "rurv", "schur", "svd", "pseudospectrum"})
  void eachReportKeepsItsKeysAndFiles(String command) throws IOException {
    List<Object> line = new ArrayList<>(List.of(command, INPUT, "-o", folder));
    switch (command) {
      case "multiply" -> line.add(INPUT);
      case "pseudospectrum" -> line.add("--grid=8");
      default -> {}
    }
    shatter(line.toArray()).expect(0);
    Path before = FIRST.resolve("reports").resolve(command + ".json");
    assertKeeps(new ObjectMapper().readTree(before.toFile()), Tables.report(folder));
  }

  private static void assertKeeps(JsonNode before, JsonNode now) {
    assertEquals(before.get("formatVersion"), now.get("formatVersion"));
    Set<String> lost = promises(before);
    lost.removeAll(promises(now));
    assertEquals(Set.of(), lost);
  }

  /** Each key at any depth, with the type of its value unless that is null, and each file. */
  private static Set<String> promises(JsonNode report) {
    Set<String> promises = new TreeSet<>();
    collect("", report, promises);
    report.get("files").forEach(file -> promises.add(file.asText()));
    return promises;
  }

  private static void collect(String path, JsonNode node, Set<String> promises) {
    promises.add(path);
    if (!node.isNull()) {
      promises.add(path + ": " + node.getNodeType());
    }
    if (node.isArray()) {
      node.forEach(element -> collect(path + "[]", element, promises));
    }
    node.fieldNames().forEachRemaining(key -> collect(path + "/" + key, node.get(key), promises));
  }

  private Path copy(Path source) throws IOException {
    Path target = folder.resolve(source.getFileName());
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.toList()) {
        Files.copy(file, target.resolve(source.relativize(file)));
      }
    }
    return target;
  }
}
