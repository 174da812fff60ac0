package shatter.jobs.plan;

import static shatter.driver.verdict.Text.bytes;
import static shatter.driver.verdict.Text.duration;
import static shatter.driver.verdict.Text.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.basis.Nonzeros;
import shatter.driver.digits.Precision;
import shatter.driver.region.Ranking;
import shatter.driver.region.Selection;
import shatter.driver.run.DriverLoad;
import shatter.driver.run.Footprint;
import shatter.driver.verdict.Text;
import shatter.formats.exchange.Shape;

/** What {@code eig} needs for an n×n matrix, or a pencil of two, on some machines, as text. */
public record Plan(
    int n,
    boolean complex,
    boolean pencil,
    Selection selection,
    Optional<Precision> precision,
    Footprint footprint,
    Machines machines,
    Tiling tiling,
    int leafSize) {
  /** One round of a multiplication shuffles panels of three times its largest matrix. */
  private static final double SHUFFLE_COPIES = 3;

  /** The journal: the bases and blocks of unfinished splits, and one sign's iterate. */
  private static final double JOURNAL_COPIES = 4;

  private static final double GIB = 1 << 30;

  /** The whole plan. */
  public String describe() {
    List<String> lines = new ArrayList<>();
    lines.add(
        format(
            "eig of a %s %s (%s) on %d machine(s) of %d cores and %d GiB",
            Text.shape(new Shape(n, n, complex)),
            pencil ? "pencil" : "matrix",
            bytes((pencil ? 2 : 1) * matrixBytes()),
            machines.count(),
            machines.cores(),
            machines.memoryGib()));
    lines.add("");
    space(lines);
    time(lines);
    precision.ifPresent(digits -> rounds(digits, lines));
    lines.add("");
    lines.add("Spark settings:");
    lines.add(settings());
    return String.join("\n", lines);
  }

  private double matrixBytes() {
    return Dense.bytes(n, n, complex);
  }

  private void space(List<String> lines) {
    double live = footprint.bytes();
    double spill = Math.max(0, live - machines.cacheBytes());
    double scratch = spill + SHUFFLE_COPIES * matrixBytes();
    lines.add(
        format(
            "Memory    up to %s of tiles; the executors cache %s%s",
            bytes(live),
            bytes(machines.cacheBytes()),
            spill > 0
                ? ", and " + bytes(spill) + " spill to disk, which is slower than shown"
                : ""));
    lines.add(
        format(
            "          up to %s an executor outside the heap, to be held by its overhead",
            bytes(machines.executor().needed(live / machines.executors(), Math.min(n, leafSize)))));
    lines.add(
        format(
            "Disk      %s of scratch, %s a machine",
            bytes(scratch), bytes(scratch / machines.count())));
    lines.add(
        format(
            "Storage   %s for the eigenvectors, and up to %s of saved progress meanwhile",
            bytes(
                Dense.bytes(
                    n, Math.min(n, selection.ranking().map(Ranking::count).orElse(n)), true)),
            bytes(JOURNAL_COPIES * matrixBytes())));
    lines.add(
        format(
            "Tiles     block size %d on a grid of %dx%d partitions; leaf size %d",
            tiling.blockSize(), tiling.gridRows(), tiling.gridColumns(), leafSize));
  }

  private void time(List<String> lines) {
    CostModel model = new CostModel(tiling, leafSize, complex);
    List<CostModel.Level> levels =
        pencil ? model.ofPencil(n, selection) : model.ofMatrix(n, selection);
    Cost total = CostModel.total(levels);
    Forecast forecast = Forecast.of(levels, machines);
    double flops = total.flops() + total.pivotFlops() + total.serialFlops();
    double multiplications = flops / new OperationCosts(tiling, complex).flops(n, n, n);
    lines.add(
        format(
            "Work      %.1e operations (%s multiplications), %.0f stages, %s shuffled",
            flops,
            format(multiplications < 1 ? "%.2f" : "%.0f", multiplications),
            total.stages(),
            bytes(total.shuffledBytes())));
    lines.add(
        format(
            "Time      about %s at %.0f GFLOP/s a core, by a model; a %s takes several times as long",
            duration(forecast.seconds()),
            machines.gigaflops(),
            pencil ? "singular B" : "defective matrix"));
    lines.add(
        format(
            "          arithmetic %s, shuffle %s, pivots and leaves %s, scheduling %s",
            duration(forecast.arithmetic()),
            duration(forecast.shuffle()),
            duration(forecast.singleTasks()),
            duration(forecast.scheduling())));
    if (!selection.equals(Selection.ALL)) {
      lines.add(
          "          if the iteration converges, or else one cut leaves a tenth of the spectrum");
    }
  }

  /** What the rounds add to the solve in doubles, which is the first of them. */
  private void rounds(Precision digits, List<String> lines) {
    int multiplications = digits.multiplications(n);
    double flops = multiplications * new OperationCosts(tiling, true).flops(n, n, n);
    lines.add(
        format(
            "Digits    about %d rounds for %d digits, with %d more complex multiplications: %s more of arithmetic",
            digits.rounds(),
            digits.digits(),
            multiplications,
            duration(flops / (1e9 * machines.gigaflops() * machines.allCores()))));
    lines.add(
        format(
            "          up to %s more of saved progress, and of eigenvectors; sensitive eigenvalues take more of all",
            bytes(2 * digits.limbs(n) * Dense.bytes(n, n, true))));
  }

  private String settings() {
    int cores = machines.allCores();
    int probeBytes = footprint.probeBytes();
    // A selection's iteration sends wider blocks.
    long resultGib =
        (long) Math.ceil(8 * new DriverLoad(tiling.layout(n, n), probeBytes).bytes() / GIB);
    long driverGib =
        Math.max(
            2 + 2 * resultGib + cores / 128,
            1 + (long) Math.ceil(1.15 * Nonzeros.heapBytes(n) / GIB));
    return String.join(
        " \\\n",
        format(
            "  --conf spark.executor.instances=%d --conf spark.cores.max=%d",
            machines.executors(), cores),
        format(
            "  --conf spark.executor.cores=%d --conf spark.task.cpus=%d",
            machines.executorCores(), machines.taskThreads()),
        format("  --conf spark.executor.memory=%dm", machines.heapMib()),
        format("  --conf spark.executor.memoryOverhead=%dm", machines.overheadMib()),
        format("  --driver-memory %dg --conf spark.driver.maxResultSize=%dg", driverGib, resultGib),
        "  --conf spark.dynamicAllocation.enabled=false",
        "  --conf spark.executor.defaultJavaOptions=-Xss16m");
  }
}
