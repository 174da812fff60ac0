package shatter.driver.checkpoint;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.EigOptions;
import shatter.driver.eigen.EigenSolver;
import shatter.driver.eigen.Eigenproblem;
import shatter.driver.eigen.Solution;
import shatter.driver.journal.Journal;
import shatter.driver.journal.Journal.Entry;
import shatter.driver.progress.Progress;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;

class CheckpointTest {
  private static final Tiling TILING = new Tiling(2, 2, 2);
  private static final String SETTINGS = "eig --seed=7";
  private static final int LEAF = 3;
  private static JavaSparkContext context;

  @TempDir Path folder;
  private final Cluster cluster = new Cluster(context, TILING);
  private final List<String> notes = new CopyOnWriteArrayList<>();

  @BeforeAll
  static void start() {
    context = new JavaSparkContext("local[2]", "test");
  }

  @AfterAll
  static void stop() {
    context.close();
  }

  @AfterEach
  void free() {
    cluster.close();
  }

  private Checkpoint open(String settings) {
    return Checkpoint.open(
        context, new org.apache.hadoop.fs.Path(folder.toString()), settings, notes::add);
  }

  private Journal journal(Checkpoint checkpoint) {
    try (var input = cluster.distribute(counting(5, 5, false, 0))) {
      return checkpoint.journal(input, LEAF);
    }
  }

  /** Entry k, counted down the columns, is first + k, and has the imaginary part −k / 2. */
  private static Dense counting(int rows, int columns, boolean complex, int first) {
    Dense matrix = Dense.zeros(rows, columns, complex);
    Arrays.setAll(matrix.re(), k -> first + k);
    Arrays.setAll(matrix.im(), k -> -k / 2.0);
    return matrix;
  }

  private void save(Journal journal, String key, int first) {
    try (Matrix tiled = cluster.distribute(counting(5, 3, true, first))) {
      double[] numbers = {first, -0.0, Double.NaN};
      journal.save(key, new Entry(List.of(tiled, counting(2, 1, false, first)), numbers));
    }
  }

  private static void assertEntry(int first, Optional<Entry> loaded) {
    Entry entry = loaded.orElseThrow();
    assertArrayEquals(new double[] {first, -0.0, Double.NaN}, entry.numbers());
    try (Matrix tiled = entry.matrices().get(0)) {
      assertTrue(tiled.space().isDistributed());
      assertSameBits(counting(5, 3, true, first), tiled.toDense());
      assertSameBits(counting(2, 1, false, first), (Dense) entry.matrices().get(1));
    }
  }

  private static void assertSameBits(Dense expected, Dense actual) {
    assertEquals(expected.rows(), actual.rows());
    assertArrayEquals(expected.re(), actual.re());
    assertArrayEquals(expected.im(), actual.im());
  }

  private void saveThrice() {
    try (Checkpoint checkpoint = open(SETTINGS)) {
      Journal journal = journal(checkpoint);
      IntStream.of(10, 20, 30).forEach(first -> save(journal, "1/T/sign", first));
    }
  }

  private static boolean has(Journal journal, String key) {
    Optional<Entry> entry = journal.load(key);
    entry.ifPresent(found -> found.matrices().forEach(Matrix::close));
    return entry.isPresent();
  }

  private List<Path> files(String pattern) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(p -> p.getFileName().toString().matches(pattern)).sorted().toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {SETTINGS, "svd"})
  void ofTwoRunsThatStartTogetherTheSecondIsRefusedAndRemovesNothing(String settings) {
    try (Checkpoint first = open(SETTINGS)) {
      Journal journal;
      try (Checkpoint second = open(settings)) {
        journal = journal(first);
        save(journal, "1/T/sign", 10);
        String message = assertThrows(BadInputException.class, () -> journal(second)).getMessage();
        assertTrue(message.contains("another run") && message.contains(folder.toString()), message);
        second.remove();
      }
      assertEntry(10, journal.load("1/T/sign"));
    }
  }

  @Test
  void aRunLeavesTheCheckpointThatAnotherHasBegunInItsPlace() {
    saveThrice();
    try (Checkpoint slow = open(SETTINGS);
        Checkpoint twin = open(SETTINGS)) {
      journal(slow);
      journal(twin);
      twin.remove();
      try (Checkpoint third = open("svd")) {
        Journal journal = journal(third);
        save(journal, "1/T/sign", 40);
        slow.remove();
        assertEntry(40, journal.load("1/T/sign"));
      }
    }
  }

  @Test
  void theNextRunFindsTheNewestSaveAndTheTiling() throws IOException {
    saveThrice();
    assertEquals(2, files("step-.*").size());
    try (Checkpoint checkpoint = open(SETTINGS)) {
      assertEquals(Optional.of(TILING), checkpoint.tiling());
      assertEquals(Optional.of(LEAF), checkpoint.leafSize());
      Journal journal = journal(checkpoint);
      assertEquals(Optional.empty(), journal.load("1/T_sign"));
      assertFalse(checkpoint.resumed());
      assertEntry(30, journal.load("1/T/sign"));
      assertTrue(checkpoint.resumed());
      journal.forget("1/T/sign");
      assertEquals(Optional.empty(), journal.load("1/T/sign"));
      assertEquals(List.of(), files("step-.*"));
    }
  }

  @Test
  void forgettingABranchSparesItsParentAndItsSibling() throws IOException {
    List<String> keys = List.of("1/T/split", "1/TL/split", "1/TR/split", "1/TRL/sign0");
    try (Checkpoint checkpoint = open(SETTINGS)) {
      Journal journal = journal(checkpoint);
      keys.forEach(key -> save(journal, key, 10));
      journal.forgetAll("1/TR");
      assertEquals(keys.subList(0, 2), keys.stream().filter(key -> has(journal, key)).toList());
      assertEquals(2, files("step-.*").size());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "flip manifest",
        "cut manifest",
        "remove manifest",
        "flip 0-3-.*",
        "cut 0-1-.*",
        "remove 0-0-.*",
        "flip 1"
      })
  void damageToTheNewestSaveBringsBackTheOneBefore(String damage) throws IOException {
    saveThrice();
    String[] words = damage.split(" ");
    Path file = files(words[1]).get(1);
    byte[] bytes = Files.readAllBytes(file);
    bytes[bytes.length / 2] ^= 1;
    switch (words[0]) {
      case "flip" -> Files.write(file, bytes);
      case "cut" -> Files.write(file, Arrays.copyOf(bytes, 3));
      default -> Files.delete(file);
    }
    try (Checkpoint checkpoint = open(SETTINGS)) {
      assertEntry(20, journal(checkpoint).load("1/T/sign"));
      assertTrue(notes.get(0).contains("not using the checkpoint step"), notes.toString());
      assertEquals(Map.of(), context.getPersistentRDDs());
    }
  }

  @Test
  void afterDamageToTheIdentityStepsServeOnlyTheirOwnRun() throws IOException {
    saveThrice();
    Files.writeString(files("run.txt").get(0), "formatVers");
    try (Checkpoint checkpoint = open(SETTINGS)) {
      assertEntry(30, journal(checkpoint).load("1/T/sign"));
    }
    Files.writeString(files("run.txt").get(0), "");
    try (Checkpoint checkpoint = open("eig")) {
      assertEquals(Optional.empty(), journal(checkpoint).load("1/T/sign"));
    }
  }

  @Test
  void anotherInputOrOtherSettingsAreRefusedAndNothingIsLost() throws IOException {
    saveThrice();
    List<Path> before = files(".*");
    assertRefused("other settings", () -> open("eig --seed=8"));
    Dense other = counting(5, 5, false, 0);
    other.set(4, 4, Math.nextUp(24.0), 0);
    try (Checkpoint checkpoint = open(SETTINGS)) {
      assertRefused("another input", () -> checkpoint.journal(cluster.distribute(other), LEAF));
      checkpoint.remove();
    }
    assertEquals(before, files(".*"));
  }

  @Test
  void laterVersionIsRefused() throws IOException {
    saveThrice();
    Files.write(files("run.txt").get(0), new Identity(4, "", "", SETTINGS, TILING, 1).encode());
    assertRefused("version 4", () -> open(SETTINGS));
  }

  @Test
  void fileInPlaceOfTheFolderIsRefused() throws IOException {
    folder = Files.writeString(folder.resolve("file"), "mine");
    assertRefused("cannot keep", () -> journal(open(SETTINGS)));
  }

  private static void assertRefused(String words, Executable action) {
    String message = assertThrows(BadInputException.class, action).getMessage();
    assertTrue(message.contains("checkpoint") && message.contains(words), message);
  }

  @Test
  void removalTouchesNothingElse() throws IOException {
    saveThrice();
    Path beside = Files.writeString(folder.resolve("step-000001-mine"), "mine");
    Path inside = Files.writeString(folder.resolve("shatter-checkpoint/notes.txt"), "mine");
    try (Checkpoint checkpoint = open(SETTINGS)) {
      journal(checkpoint);
      checkpoint.remove();
    }
    assertEquals(List.of(folder, inside.getParent(), inside, beside), files(".*"));
  }

  @Test
  void saveThatFailsCostsOneNoteAndKeepsTheEarlierOne() throws IOException {
    try (Checkpoint checkpoint = open(SETTINGS)) {
      Journal journal = journal(checkpoint);
      save(journal, "sign", 10);
      Path first = files("step-.*").get(0);
      for (String serial : List.of("000001", "000002")) {
        Files.createFile(
            first.resolveSibling(first.getFileName().toString().replace("000000", serial)));
        save(journal, "sign", 20);
      }
      journal.forget("sign");
      assertEntry(10, journal.load("sign"));
      assertEquals(1, notes.size(), notes.toString());
    }
  }

  @Test
  void theStoredSampleOfVersionOneIsStillRead() throws IOException {
    FileUtils.copyDirectory(Path.of("src/test/resources/checkpoint-v1").toFile(), folder.toFile());
    try (Checkpoint checkpoint = open(SETTINGS)) {
      assertEntry(30, journal(checkpoint).load("1/T/sign"));
    }
  }

  @Test
  void hdfsServesAsWell() throws IOException {
    Configuration settings = new Configuration();
    settings.setInt("dfs.replication", 1);
    try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(settings, folder.toFile()).build()) {
      var place = new org.apache.hadoop.fs.Path(hdfs.getURI() + "/checkpoints");
      try (Checkpoint first = Checkpoint.open(context, place, SETTINGS, notes::add);
          Checkpoint rival = Checkpoint.open(context, place, "svd", notes::add)) {
        Journal journal = journal(first);
        assertThrows(BadInputException.class, () -> journal(rival));
        IntStream.of(10, 20).forEach(number -> save(journal, "sign", number));
      }
      try (Checkpoint second = Checkpoint.open(context, place, SETTINGS, notes::add)) {
        Journal journal = journal(second);
        assertEntry(20, journal.load("sign"));
        var pieces = new org.apache.hadoop.fs.Path(place, "*/step-000001-*/0-0-*");
        assertTrue(
            hdfs.getFileSystem().truncate(hdfs.getFileSystem().globStatus(pieces)[0].getPath(), 0));
        assertEntry(10, journal.load("sign"));
        second.remove();
      }
      assertEquals(0, hdfs.getFileSystem().listStatus(place).length);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void solveGoesOnWithoutItsFirstSplitToTheSameBits(boolean complex) {
    Dense input = new Seed(1).probes(40, 40, complex);
    Eigenproblem problem =
        Eigenproblem.of(input, Selection.ALL, Aim.DIAGONALIZATION, EigOptions.DEFAULTS);
    Solution healthy = EigenSolver.solve(Run.quiet(1, 12), problem);
    try (Checkpoint first = open(SETTINGS)) {
      Run run = new Run(1, 12, journal(first), failingAt("join"));
      assertThrows(Crash.class, () -> EigenSolver.solve(run, problem));
    }
    try (Checkpoint second = open(SETTINGS)) {
      Run run = new Run(1, 12, journal(second), failingAt("split 40"));
      Solution resumed = EigenSolver.solve(run, problem);
      assertTrue(second.resumed());
      assertEquals(healthy.findings().values(), resumed.findings().values());
      assertSameBits(
          healthy.vectors().orElseThrow().toDense(), resumed.vectors().orElseThrow().toDense());
    }
  }

  private static Progress failingAt(String stage) {
    return new Progress() {
      @Override
      public void stage(String name) {
        if (name.startsWith(stage)) {
          throw new Crash();
        }
      }
    };
  }

  private static final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }
}
