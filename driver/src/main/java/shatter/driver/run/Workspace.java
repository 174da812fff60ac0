package shatter.driver.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.checkpoint.Checkpoint;
import shatter.driver.digits.Entries;
import shatter.driver.journal.Journal;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Allowances;
import shatter.driver.verdict.Figures;
import shatter.driver.verdict.Outcome;
import shatter.driver.verdict.Text;
import shatter.formats.exchange.Shape;

/** What one attempt at an operation works on, and where it leaves its matrices and figures. */
public final class Workspace {
  private final Runner runner;
  private final String operation;
  private final List<Input> inputs;
  private final List<DistributedMatrix> matrices;
  private final Map<String, Matrix> kept = new LinkedHashMap<>();
  private final Figures figures = new Figures();

  Workspace(Runner runner, String operation, List<Input> inputs, List<DistributedMatrix> matrices) {
    this.runner = runner;
    this.operation = operation;
    this.inputs = inputs;
    this.matrices = matrices;
    Tiling tiling = a().cluster().tiling();
    figures
        .put("seed", runner.settings.seed())
        .put("blockSize", tiling.blockSize())
        .put("grid", List.of(tiling.gridRows(), tiling.gridColumns()));
  }

  DistributedMatrix a() {
    return matrices.get(0);
  }

  Optional<Matrix> b() {
    return matrices.size() == 1 ? Optional.empty() : Optional.of(matrices.get(1));
  }

  /** The inputs to all their digits. */
  List<Entries> entries() {
    List<Entries> entries = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      DistributedMatrix nearest = matrices.get(k);
      entries.add(
          inputs
              .get(k)
              .slices()
              .<Entries>map(
                  read -> new TextEntries(nearest, slice -> read.apply(nearest.cluster(), slice)))
              .orElseGet(() -> Entries.of(nearest)));
    }
    return entries;
  }

  long taskBytes() {
    return runner.host.resources().taskHeapBytes();
  }

  /** A's size, and complex if either matrix is. */
  Shape shape() {
    return new Shape(a().rows(), a().columns(), matrices.stream().anyMatch(Matrix::isComplex));
  }

  Seed randomness() {
    return runner.settings.randomness(operation);
  }

  /** The settings, the journal and the listener of a search for the input's spectrum. */
  Run run() {
    int leafSize =
        runner.checkpoint.flatMap(Checkpoint::leafSize).orElseGet(() -> leafSize(order()));
    if (runner.checkpoint.isEmpty()) {
      return run(leafSize, Journal.NONE);
    }
    // A checkpoint belongs to both matrices of a pencil.
    try (Matrix whole = b().isEmpty() ? a().retain() : a().cluster().beside(a(), b().get())) {
      return run(leafSize, runner.checkpoint.get().journal((DistributedMatrix) whole, leafSize));
    }
  }

  private Run run(int leafSize, Journal journal) {
    runner.requireLeaves(Math.min(leafSize, order()));
    figures.put("leafSize", leafSize);
    return new Run(runner.settings.seed(), leafSize, journal, runner.host.progress(order()));
  }

  /** For a projection, which loses the less the larger a leaf is. It keeps no journal. */
  Run runWithLargestLeaves() {
    return run(leafSize(Integer.MAX_VALUE), Journal.NONE);
  }

  private int leafSize(int n) {
    return runner.settings.leafSize(runner.host.resources(), n);
  }

  private int order() {
    return Math.min(a().rows(), a().columns());
  }

  /** Does a step that may refuse the matrices, and puts their files' names before its message. */
  <T> T namingFiles(Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException refused) {
      List<String> paths = inputs.stream().flatMap(input -> input.path().stream()).toList();
      throw paths.isEmpty()
          ? refused
          : new BadInputException(
              String.join(" and ", paths) + ": " + refused.getMessage(), refused);
    }
  }

  /** Makes a matrix part of the result. */
  Workspace keep(String name, Matrix matrix) {
    kept.put(name, matrix);
    return this;
  }

  Figures figures() {
    return figures;
  }

  <T> Completed<T> complete(T value, Outcome outcome, Figures measured) {
    Outcome warned = outcome;
    for (String doubt : inputs.stream().flatMap(in -> in.warnings().stream()).distinct().toList()) {
      warned = warned.warnedOf(doubt);
    }
    return new Completed<>(value, kept, warned, figures.putAll(measured), inputs, a().cluster());
  }

  /**
   * Completes an operation that is judged by the residual of its defining identity alone.
   *
   * @param title how the summary begins, up to the input's shape
   */
  <T> Completed<T> judge(T value, String title, double residual, OptionalDouble tolerance) {
    double limit = tolerance.orElse(Allowances.BEARABLE_ERROR);
    String shapes =
        inputs.stream().map(in -> Text.shape(in.shape())).collect(Collectors.joining(" and a "));
    return complete(
        value,
        Outcome.ofResidual(title + " " + shapes + " matrix", residual, limit),
        new Figures().put("tolerance", limit).put("residual", residual));
  }
}
