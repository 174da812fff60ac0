package shatter.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import breeze.linalg.DenseMatrix;
import breeze.math.Complex;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import org.apache.spark.MapOutputTrackerMaster;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.mllib.linalg.distributed.CoordinateMatrix;
import org.apache.spark.mllib.linalg.distributed.MatrixEntry;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Tiling;

class EigensolverTest {
  private static final Dense REAL = new Seed(1).probes(7, 7, false);
  private static final Dense COMPLEX = new Seed(2).probes(7, 7, true);
  private static SparkSession spark;
  private static JavaSparkContext context;

  private final Cluster cluster = new Cluster(context, new Tiling(2, 2, 2));
  private final Eigensolver solver = Eigensolver.on(spark);

  @BeforeAll
  static void start() {
    spark = SparkSession.builder().master("local[2]").getOrCreate();
    context = JavaSparkContext.fromSparkContext(spark.sparkContext());
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @AfterEach
  void nothingIsLeft() {
    cluster.close();
    assertEquals(Map.of(), context.getPersistentRDDs());
  }

  private static DenseMatrix<Object> breeze(Dense matrix) {
    return new breeze.linalg.DenseMatrix$mcD$sp(matrix.rows(), matrix.columns(), matrix.re());
  }

  private static CoordinateMatrix coordinates(int size, MatrixEntry... entries) {
    return new CoordinateMatrix(context.parallelize(List.of(entries)).rdd(), size, size);
  }

  private void assertLoads(Dense expected, InputMatrix input) {
    try (DistributedMatrix loaded = input.opened().loader().apply(cluster)) {
      Dense actual = loaded.toDense();
      assertArrayEquals(expected.re(), actual.re());
      assertArrayEquals(expected.im(), actual.im());
    }
  }

  @Test
  void everyConversionKeepsEveryEntryInItsPlace() {
    ResultMatrix real = new ResultMatrix(spark, cluster.distribute(REAL));
    assertArrayEquals(REAL.re(), real.toBlockMatrix().toLocalMatrix().toArray());
    assertArrayEquals(REAL.re(), real.toBreeze().data$mcD$sp());
    assertLoads(REAL, InputMatrix.of(real.toBreeze()));
    assertLoads(REAL, InputMatrix.of(real.toBlockMatrix()));
    assertLoads(REAL, InputMatrix.of(real.toCoordinateMatrix()));
    assertLoads(REAL, InputMatrix.of(real.toIndexedRowMatrix()));
    assertLoads(Dense.zeros(7, 7, false), InputMatrix.of(real.imaginaryPart().toBreeze()));

    ResultMatrix complex = new ResultMatrix(spark, cluster.distribute(COMPLEX));
    Row entry = complex.toDataFrame().where("row = 6 AND column = 1").first();
    assertEquals(COMPLEX.im(6, 1), entry.<Double>getAs("imag"));
    assertLoads(COMPLEX, InputMatrix.of(complex.toDataFrame(), 7));
    assertLoads(COMPLEX, InputMatrix.of(complex.toComplexBreeze()));
    assertLoads(
        COMPLEX,
        InputMatrix.complex(
            InputMatrix.of(complex.realPart().toBlockMatrix()),
            InputMatrix.of(complex.imaginaryPart().toCoordinateMatrix())));
    assertThrows(IllegalStateException.class, complex::toBlockMatrix);
  }

  @Test
  void sparseTransposedAndRepeatedEntriesAreRead() {
    CoordinateMatrix sparse =
        coordinates(
            5, new MatrixEntry(4, 1, 2), new MatrixEntry(0, 2, 3), new MatrixEntry(3, 3, 5));
    Dense expected = Dense.zeros(5, 5, false);
    expected.set(4, 1, 2, 0);
    expected.set(0, 2, 3, 0);
    expected.set(3, 3, 5, 0);
    assertLoads(expected, InputMatrix.of(sparse.toIndexedRowMatrix()));
    assertLoads(expected, InputMatrix.of(sparse.toBlockMatrix(3, 2)));
    assertLoads(expected.adjoint(), InputMatrix.of(sparse.toBlockMatrix(3, 2).transpose()));
    assertLoads(
        Dense.of(1, 1, new double[] {5}),
        InputMatrix.of(coordinates(1, new MatrixEntry(0, 0, 2), new MatrixEntry(0, 0, 3))));
    DenseMatrix<Object> view = new breeze.linalg.DenseMatrix$mcD$sp(3, 3, REAL.re(), 8, 7, true);
    assertLoads(REAL.slice(1, 4, 1, 4).adjoint().toDense(), InputMatrix.of(view));
  }

  @Test
  void theCallersShufflesAreLeftAlone() {
    MapOutputTrackerMaster tracker = (MapOutputTrackerMaster) context.env().mapOutputTracker();
    int next = spark.sparkContext().newShuffleId() + 1;
    var shuffled = coordinates(1, new MatrixEntry(0, 0, 2)).toIndexedRowMatrix();
    shuffled.rows().count();
    assertLoads(Dense.of(1, 1, new double[] {2}), InputMatrix.of(shuffled));
    assertTrue(tracker.containsShuffle(next));
    assertFalse(tracker.containsShuffle(next + 1));
    assertEquals(1, shuffled.rows().count());
  }

  @Test
  void concurrentSolvesAreRightAndLeaveTheSessionAlone() {
    String settings = context.getConf().toDebugString() + spark.conf().getAll();
    List<CompletableFuture<Void>> solves = new ArrayList<>();
    for (int seed = 0; seed < 2; seed++) {
      Dense a = new Seed(seed).probes(9, 9, false);
      solves.add(
          CompletableFuture.runAsync(() -> solveAndCheck(a), work -> new Thread(work).start()));
    }
    solves.forEach(CompletableFuture::join);
    assertEquals(settings, context.getConf().toDebugString() + spark.conf().getAll());
  }

  private void solveAndCheck(Dense a) {
    context.setJobGroup("mine", "my words");
    Map<Object, Object> properties = Map.copyOf(spark.sparkContext().getLocalProperties());
    EigenOptions options = EigenOptions.defaults().withLeftVectors(true).withBlockSize(6);
    try (EigenResult result = solver.solve(InputMatrix.of(breeze(a)), options)) {
      Dense right = Scatter.copy(result.vectors().toComplexBreeze());
      Dense left = Scatter.copy(result.leftVectors().orElseThrow().toComplexBreeze());
      Dense d = Dense.zeros(9, 9, true);
      for (Row value : result.valuesAsDataFrame().collectAsList()) {
        int j = (int) value.getLong(0);
        d.set(j, j, value.getDouble(1), value.getDouble(2));
        assertEquals(result.values().get(j).condition(), value.<Double>getAs("condition"));
      }
      assertEquals(3, right.frobeniusNorm(), 1e-12);
      assertEquals(0, a.times(right).distance(right.times(d)), 1e-12);
      assertEquals(0, left.adjointTimes(a).distance(d.timesAdjoint(left)), 1e-12);
      assertTrue(result.backwardError() < 1e-12);
    }
    assertEquals(properties, Map.copyOf(spark.sparkContext().getLocalProperties()));
  }

  @Test
  void toleranceOutOfReachHandsOverTheBestResult() {
    EigenOptions options = EigenOptions.defaults().withTolerance(1e-30);
    ToleranceNotMetException miss =
        assertThrows(
            ToleranceNotMetException.class,
            () -> solver.solve(InputMatrix.of(breeze(REAL)), options));
    try (EigenResult best = miss.bestResult().orElseThrow()) {
      assertTrue(best.backwardError() < 1e-12);
      assertEquals(7, best.vectors().toComplexBreeze().rows());
    }
  }

  @Test
  void badInputIsRefusedWithItsCause() {
    assertRefused("square", () -> InputMatrix.of(breeze(Dense.zeros(2, 3, false))));
    assertRefused("empty", () -> InputMatrix.of(breeze(Dense.zeros(0, 0, false))));
    assertRefused("int", () -> InputMatrix.of(new DenseMatrix<Object>(1, 1, new int[1])));
    assertRefused("tolerance", () -> EigenOptions.defaults().withTolerance(Double.NaN));
    assertRefused("leaf", () -> EigenOptions.defaults().withLeafSize(0));
    assertRefused("columns", () -> InputMatrix.of(spark.sql("SELECT 0 a, 0 b, 1 value"), 1));
    assertRefused("long", () -> InputMatrix.of(spark.sql("SELECT 'a' row, 0 column, 1 value"), 1));
    assertRefused(
        "null",
        () ->
            solver.solve(
                InputMatrix.of(spark.sql("SELECT 0 row, 0 column, double(NULL) value"), 1)));
    assertRefused(
        "outside", () -> solver.solve(InputMatrix.of(coordinates(2, new MatrixEntry(2, 0, 1)))));
    Complex[] entries = {new Complex(1, Double.NaN)};
    assertRefused(
        "NaN", () -> solver.solve(InputMatrix.of(new DenseMatrix<Complex>(1, 1, entries))));
  }

  private static void assertRefused(String word, Executable action) {
    String message = assertThrows(IllegalArgumentException.class, action).getMessage();
    assertTrue(message.contains(word), message);
  }

  @Test
  void cancellingTheGroupEndsTheSolve() throws Exception {
    assertCancels("group", caller -> context.cancelJobGroup("group"));
  }

  @Test
  void interruptingTheCallerEndsTheSolve() throws Exception {
    assertCancels("interrupt", Thread::interrupt);
  }

  /** The solve would take thousands of jobs; it is stopped once its own threads have run some. */
  private void assertCancels(String group, Consumer<Thread> cancel) throws Exception {
    InputMatrix input = InputMatrix.of(breeze(new Seed(3).probes(60, 60, false)));
    EigenOptions slow = EigenOptions.defaults().withBlockSize(4).withLeafSize(4);
    FutureTask<EigenResult> solve =
        new FutureTask<>(
            () -> {
              context.setJobGroup(group, "slow");
              return solver.solve(input, slow);
            });
    Thread caller = new Thread(solve);
    caller.start();
    while (!solve.isDone()) {
      if (context.statusTracker().getJobIdsForGroup(group).length > 40) {
        cancel.accept(caller);
      }
      Thread.sleep(20);
    }
    assertInstanceOf(
        CancellationException.class, assertThrows(ExecutionException.class, solve::get).getCause());
  }
}
