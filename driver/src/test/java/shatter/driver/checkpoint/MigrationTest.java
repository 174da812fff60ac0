package shatter.driver.checkpoint;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.basis.Eigenpairs;
import shatter.driver.checkpoint.Manifest.SavedMatrix;
import shatter.driver.journal.Codec;
import shatter.driver.journal.Journal;
import shatter.driver.journal.Journal.Entry;

/** Steps of version 1, written here one by one. The jobs' ReleasedTest has whole checkpoints. */
class MigrationTest {
  private static final Tiling TILING = new Tiling(2, 1, 2);
  private static final Dense SQUARE = Dense.of(2, 2, new double[] {1, 2, 3, 4});
  private static JavaSparkContext context;

  @TempDir Path parent;
  private final Cluster cluster = new Cluster(context, TILING);
  private final List<String> notes = new ArrayList<>();
  private final List<Checkpoint> opened = new ArrayList<>();
  private String settings = "eig";
  private Dense input = SQUARE;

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
    opened.forEach(Checkpoint::close);
    cluster.close();
  }

  /** Saves a step as version 1 did, and returns its folder. */
  private Folder old(String key, List<Dense> matrices, double... numbers) throws IOException {
    Folder folder =
        new Folder(
            parent.resolve(Checkpoint.FOLDER).toUri(),
            context.broadcast(new SerializableConfiguration(context.hadoopConfiguration())));
    String shape = input.rows() + "x" + input.columns() + " real";
    Identity identity =
        new Identity(1, shape, Fingerprint.of(cluster.distribute(input)), settings, TILING, 1);
    Steps steps = new Steps(folder);
    Folder step = steps.folder(steps.reserve(key));
    step.make();
    folder.write(Checkpoint.IDENTITY, identity.encode());
    List<SavedMatrix> saved = new ArrayList<>();
    for (Dense matrix : matrices) {
      saved.add(MatrixStore.write(cluster, step, saved.size(), matrix));
    }
    step.write(Manifest.FILE, new Manifest(1, identity.digest(), key, numbers, saved).encode());
    return step;
  }

  private Journal resume() {
    var place = new org.apache.hadoop.fs.Path(parent.toString());
    opened.add(Checkpoint.open(context, place, settings, notes::add));
    return opened.get(opened.size() - 1).journal(cluster.distribute(input), 1);
  }

  @Test
  void anEarlierRunKeepsItsFirstNoise() throws IOException {
    old("2/T/sign0", List.of(SQUARE), 7);
    assertTrue(resume().load(Journal.AMPLE_NOISE).isPresent());
  }

  private double[] numbers(String key) {
    return resume().load(key).orElseThrow().numbers();
  }

  @ParameterizedTest
  @CsvSource({
    "eig, 2/TL/sign0, 2/TL/sign0",
    "eig --method=paper, TL/sign0, 1/TL/sign0",
    "schur, TF/rung-3/curve/sign0, TF/rung-3/curve/sign0",
    "eig, own/PF/plain/round0/block/1/T/sign0, own/PF/none-whole-0/block/1/T/sign0",
    "eigvals --select=re>0, scaled/round1/cut0/sign, least_norm-cuts-1/cut0/sign",
    "eig --select=re>0, blocks/PS/round0/cut2/sign, PS/none-cuts-0/cut2/sign",
    "eig --select=re>0, first/round0/cut0/sign, none-cuts-0/cut0/sign",
    "eig --select=re>0, unbalanced/round0/cut0/sign, none-cuts-0/cut0/sign",
    "eig --select=re>0, whole/round0/block/1/T/sign0, none-whole-0/block/1/T/sign0",
    "schur --select=re>0, rung-1/round0/cut0/sign, rung-1/none-cuts-0/cut0/sign"
  })
  void aStepIsFoundUnderItsNewKey(String command, String old, String key) throws IOException {
    settings = command;
    old(old, List.of(SQUARE), 7);
    assertArrayEquals(new double[] {7}, numbers(key));
  }

  @ParameterizedTest
  @CsvSource({
    "eigvals, round0/block/2/T/sign0, none-whole-0/block/2/T/sign0",
    "eig, definite/level0/1/T/sign0, symmetric-definite-whole-0/block/1/T/sign0",
    "eig, plain/1/T/split, none-shift_invert-whole-0/block/1/T/split",
    "eig, 1/verified, 1/outcome"
  })
  void aStepWithNoCounterpartIsOnlyRemoved(String command, String old, String key)
      throws IOException {
    settings = command;
    old(old, List.of(SQUARE), 7);
    assertEquals(Optional.empty(), resume().load(key));
    opened.get(0).remove();
    try (Stream<Path> left = Files.list(parent)) {
      assertEquals(List.of(), left.toList());
    }
    assertEquals(List.of(), notes);
  }

  @Test
  void theCutsOfABalancedMatrixServeNoOther() throws IOException {
    settings = "eig --select=re>0";
    input = Dense.of(2, 2, new double[] {1, 1e-6, 1e6, 1});
    old("first/round0/cut0/found", List.of(), 1, 9);
    assertEquals(Optional.empty(), resume().load("none-cuts-0/cut0/found"));
    assertArrayEquals(new double[] {1, 9}, numbers("balanced-cuts-0/cut0/found"));
  }

  @Test
  void theTreeOfAnExtremeBalancedMatrixIsDropped() throws IOException {
    input = Dense.of(2, 2, new double[] {1, 1, 1e60, 1});
    old("1/T/sign0", List.of(SQUARE), 7);
    assertEquals(Optional.empty(), resume().load("1/T/sign0"));
  }

  @Test
  void theTreeOfAPencilsFinitePartIsDropped() throws IOException {
    input = Dense.zeros(3, 6, false);
    old("equilibrated/1/T/sign0", List.of(SQUARE), 7);
    assertEquals(
        Optional.empty(), resume().load("equilibrated-shift_invert-whole-0/block/1/T/sign0"));
  }

  @Test
  void theSchurTreeOfATrimmedSubspaceIsDropped() throws IOException {
    settings = "schur --select=re>0";
    String key = "rung0/none-cuts-0/block/1/block/TF/split";
    old("rung0/TF/split", List.of(SQUARE, SQUARE, SQUARE), 0);
    old("rung0/round0/cut1/found", List.of(), 1, 9);
    assertTrue(resume().load(key).isPresent());
    old("rung0/round0/cut2/found", List.of(SQUARE, SQUARE, SQUARE), 1, 9);
    assertEquals(Optional.empty(), resume().load(key));
  }

  @Test
  void aSchurSplitWithoutMatricesIsMadeAgain() throws IOException {
    settings = "schur";
    old("T/split", List.of(), 0);
    assertEquals(Optional.empty(), resume().load("T/split"));
    assertEquals(List.of(), notes);
  }

  @Test
  void missingNumbersAreZero() throws IOException {
    old("1/TL/solved", List.of(SQUARE), 1, 0, 2, 0);
    old("1/TR/solved", List.of(SQUARE), 1, 0, 2, 0, 1e-9);
    old("1/T/split", List.of(SQUARE, SQUARE), new double[13]);
    old("1/TRL/sign1", List.of(SQUARE), 1, 2, 3, 4, 5);
    assertArrayEquals(new double[] {1, 0, 2, 0, 0}, numbers("1/TL/solved"));
    assertArrayEquals(new double[] {1, 0, 2, 0, 1e-9}, numbers("1/TR/solved"));
    assertArrayEquals(new double[14], numbers("1/T/split"));
    assertArrayEquals(new double[] {1, 2, 3, 4, 0, 5}, numbers("1/TRL/sign1"));
  }

  @Test
  void anInverseBecomesLeftVectors() throws IOException {
    old("1/inverted", List.of(SQUARE, SQUARE), 1e-9, 0, 0, 1, 0, 2, 5, 0, 6, 0, 0);
    Eigenpairs pairs = Eigenpairs.CODEC.decode(resume().load("1/inverted").orElseThrow());
    assertArrayEquals(SQUARE.re(), pairs.right().vectors().toDense().re());
    assertArrayEquals(new double[] {1, 3, 2, 4}, pairs.left().toDense().re());
    assertEquals(6, pairs.spectrum().value(1).re());
    assertEquals(1e-9, pairs.history().perturbation());
    assertEquals(List.of(), pairs.repeated());
  }

  @Test
  void theValuesOfDiagonalBlocksBecomeFindings() throws IOException {
    settings = "eigvals";
    old("PF/solved", List.of(), 1, 3, 4, 1, 1e-15, 0, 0, 2, 8, 0, 1, 0, 2, 0);
    double none = Double.NaN;
    assertArrayEquals(
        new double[] {1, 3, 4, 1, 1e-15, 0, 0, 0, 8, 5, none, 0.25, none, 0, 1, 0, 0, 0},
        numbers("PF/solved"));
  }

  @Test
  void aFailedAttemptIsABreakdownWithAReason() throws IOException {
    old("2/failed", List.of());
    Codec.In outcome = new Codec.In(new ArrayDeque<>(), DoubleBuffer.wrap(numbers("2/outcome")));
    assertFalse(outcome.flag());
    assertEquals("BREAKDOWN", outcome.text());
    assertEquals("it broke down before the restart", outcome.text());
    assertEquals(0, outcome.numbersLeft());
  }

  @Test
  void aTreeWithoutAPermutationGetsOneBlock() throws IOException {
    old("1/T/sign0", List.of(SQUARE), 7);
    assertArrayEquals(new double[] {2, 0, 1, 1, 2}, numbers("components"));
  }

  @Test
  void aSavedPermutationStays() throws IOException {
    old("components", List.of(), 2, 1, 0, 2, 1, 2);
    old("2/T/sign0", List.of(SQUARE), 7);
    assertArrayEquals(new double[] {2, 1, 0, 2, 1, 2}, numbers("components"));
  }

  @Test
  void aSecondRestartFindsBothKindsOfStepAndNoneThatWasForgotten() throws IOException {
    settings = "eigvals";
    for (String node : List.of("T", "TL", "TR")) {
      old("round0/block/1/" + node + "/sign0", List.of(SQUARE), 7);
    }
    String tree = "none-whole-0/block/1/";
    Journal first = resume();
    first.forgetAll(tree + "TL");
    first.save(tree + "TR/sign0", new Entry(List.of(SQUARE), new double[] {1, 2, 3, 4, 5}));

    assertArrayEquals(new double[] {7}, numbers(tree + "T/sign0"));
    assertEquals(Optional.empty(), resume().load(tree + "TL/sign0"));
    assertArrayEquals(new double[] {1, 2, 3, 4, 5}, numbers(tree + "TR/sign0"));
  }

  @Test
  void aDamagedStepIsNotedOnlyWhenItIsAskedFor() throws IOException {
    settings = "eigvals";
    old("round0/block/1/T/split", List.of(SQUARE)).write(Manifest.FILE, new byte[0]);
    Journal journal = resume();
    assertEquals(List.of(), notes);
    assertEquals(Optional.empty(), journal.load("none-whole-0/block/1/T/split"));
    assertTrue(notes.get(0).contains("not using"), notes.toString());
  }
}
