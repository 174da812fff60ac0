package shatter.jobs.command;

import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import shatter.blockmatrix.distributed.Resources;
import shatter.driver.region.Selection;
import shatter.driver.run.Demand;
import shatter.driver.run.Footprint;
import shatter.driver.run.Input;
import shatter.driver.run.Settings;
import shatter.formats.exchange.Shape;
import shatter.jobs.console.StatusLine;
import shatter.jobs.plan.Machines;
import shatter.jobs.plan.Plan;
import shatter.jobs.session.Session;

@Command(
    name = "plan",
    description = "Print the memory, disk, work, time and Spark settings that eig needs.",
    footer = {
      "  shatter plan a.npy",
      "  shatter plan --size 100000 --machines 64 --cores 16 --memory 96"
    })
final class PlanCommand implements Callable<Integer> {
  /** Beyond these the model's counts would overflow, and nothing could be run anyway. */
  private static final int LARGEST_SIZE = 10_000_000;

  private static final int MOST_MACHINES = 1_000_000;
  private static final int MOST_CORES = 1024;

  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "A",
      arity = "0..1",
      description = "The matrix, for its size and field.")
  private @Nullable String path;

  @Parameters(
      index = "1",
      paramLabel = "B",
      arity = "0..1",
      description = "The second matrix of a pencil.")
  private @Nullable String second;

  @Option(names = "--pencil", description = "With --size: two matrices, as in A x = z B x.")
  private boolean pencil;

  @Option(
      names = "--size",
      paramLabel = "N",
      converter = Converters.Positive.class,
      description = "In place of A: a complex matrix of N rows.")
  private @Nullable Integer size;

  @Option(names = "--real", description = "With --size: a real matrix.")
  private boolean real;

  @Option(
      names = "--machines",
      paramLabel = "M",
      converter = Converters.Positive.class,
      description = "Default: as many as hold the solve in memory.")
  private @Nullable Integer count;

  @Option(
      names = "--cores",
      paramLabel = "C",
      converter = Converters.Positive.class,
      description = "Of each machine. Default: 16.")
  private int cores = 16;

  @Option(
      names = "--memory",
      paramLabel = "GIB",
      converter = Converters.Positive.class,
      description = "What Spark may use of each machine, in GiB. Default: 96.")
  private int memory = 96;

  @Option(
      names = "--gigaflops",
      paramLabel = "G",
      converter = Converters.Positive.class,
      description = "The kernel's rate on one core, which bench measures. Default: 40.")
  private int gigaflops = 40;

  @Mixin private SelectOption select = new SelectOption();

  @Mixin private DigitsOption digits = new DigitsOption();
  @Mixin private TileOptions tiles = new TileOptions();
  @Mixin private InputOptions reading = new InputOptions();

  @Override
  public Integer call() {
    require(cores <= MOST_CORES, "--cores is at most " + MOST_CORES);
    require(count == null || count <= MOST_MACHINES, "--machines is at most " + MOST_MACHINES);
    require(16L * memory >= cores, "--memory gives a core less than 64 MiB");
    Plan plan;
    if (size != null && path == null) {
      require(size <= LARGEST_SIZE, "--size is at most " + LARGEST_SIZE);
      plan = plan(size, !real);
    } else if (size == null && path != null) {
      try (StatusLine status = new StatusLine(spec.commandLine().getErr());
          Session session = Session.start("shatter plan", false, status)) {
        List<String> paths = second == null ? List.of(path) : List.of(path, second);
        List<Input> inputs = Demand.SQUARE.open(session, reading.sources(paths));
        plan =
            plan(
                inputs.get(0).shape().rows(),
                inputs.stream().anyMatch(input -> input.shape().complex()));
      }
    } else {
      throw new ParameterException(spec.commandLine(), "give either a matrix or --size");
    }
    spec.commandLine().getOut().println(plan.describe());
    return ExitCode.SUCCESS;
  }

  private void require(boolean holds, String complaint) {
    if (!holds) {
      throw new ParameterException(spec.commandLine(), complaint);
    }
  }

  private Plan plan(int n, boolean complex) {
    boolean pair = pencil || second != null;
    Footprint footprint =
        Footprint.ofEigenproblem(
            Collections.nCopies(pair ? 2 : 1, new Shape(n, n, complex)), digits.precision());
    Machines machines =
        count != null
            ? new Machines(count, cores, memory, gigaflops)
            : new Machines(1, cores, memory, gigaflops).enoughFor(footprint.bytes());
    Resources resources = machines.resources();
    // The seed changes nothing in a plan.
    Settings settings = tiles.settings(1);
    return new Plan(
        n,
        complex,
        pair,
        select.selection().orElse(Selection.ALL),
        digits.precision(),
        footprint,
        machines,
        footprint.tiling(settings, resources),
        settings.leafSize(resources, n));
  }
}
