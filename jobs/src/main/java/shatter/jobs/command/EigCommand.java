package shatter.jobs.command;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Resources;
import shatter.driver.Diagonalization;
import shatter.driver.Diagonalizer;
import shatter.driver.EigOptions;
import shatter.driver.Run;
import shatter.driver.partial.PartialDiagonalization;
import shatter.driver.partial.PartialDiagonalizer;
import shatter.driver.partial.Selection;
import shatter.jobs.result.EigenvalueTable;

@Command(
    name = "eig",
    description = {
      "All eigenvalues and eigenvectors of a square matrix, or those that --select takes.",
      "Without --tolerance the result is as accurate as it can be: a backward error above 1e-8"
          + " gives a warning, and one above 1e-4 the exit code 3."
    },
    footer = {
      "  shatter eig a.mtx -o result",
      "  shatter eig grcar.npy -o result --tolerance 1e-6 --left",
      "  shatter eig jacobian.mtx -o unstable --select 're>0'",
      "  shatter eig hdfs:///a.parquet -o hdfs:///result --format parquet --master yarn"
    })
final class EigCommand extends SolverCommand {
  private static final String PAGE = "report.html";

  @Parameters(paramLabel = "A", description = "The matrix.")
  private String path;

  @Mixin private SelectOption select = new SelectOption();

  @Option(names = "--left", description = "Write the left eigenvectors too.")
  private boolean left;

  @Option(
      names = "--forward-error",
      paramLabel = "EPSILON",
      converter = Converters.RelativeError.class,
      description = "Succeed only if every eigenvalue's error estimate is within EPSILON * |A|.")
  private @Nullable Double forwardError;

  @Option(names = "--no-balance", description = "Never scale rows and columns before the solve.")
  private boolean noBalance;

  @Override
  String title() {
    return super.title() + " " + path;
  }

  @Override
  void validate() {
    select.selection();
  }

  @Override
  List<String> files() {
    List<String> files = new ArrayList<>(List.of(EigenvalueTable.FILE, PAGE));
    files.add(matrixFile("eigenvectors"));
    if (left) {
      files.add(matrixFile("left_eigenvectors"));
    }
    return files;
  }

  @Override
  Outcome compute(Job job) throws IOException {
    Input input = job.open(path).square(name());
    DistributedMatrix a = job.load(input, Resources.LIVE_COPIES);
    Run run = job.solverRun(a);
    EigOptions options = new EigOptions(tolerance(), !noBalance, left);
    Optional<Selection> selection = select.selection();
    if (selection.isEmpty()) {
      try (Diagonalization result = Diagonalizer.solve(run, a, options)) {
        return publish(job, input, result, Optional.empty());
      }
    }
    try (PartialDiagonalization part =
        PartialDiagonalizer.solve(run, a, selection.get(), options)) {
      Diagonalization result = part.pairs();
      select.addTo(job.report(), result.values().length, part.undecided());
      String warning = select.warning(part.undecided(), result.perturbation() > 0);
      return publish(job, input, result, Optional.of(new EigVerdict.Part(select.label(), warning)));
    }
  }

  private Outcome publish(
      Job job, Input input, Diagonalization result, Optional<EigVerdict.Part> part)
      throws IOException {
    job.write("eigenvectors", result.vectors());
    if (left) {
      job.write("left_eigenvectors", result.leftVectors().orElseThrow());
    }
    try (Writer out = job.writer(EigenvalueTable.FILE)) {
      EigenvalueTable.write(out, result.values(), result.conditions(), result.errorEstimates());
    }
    OptionalDouble forward =
        forwardError == null ? OptionalDouble.empty() : OptionalDouble.of(forwardError);
    EigVerdict verdict = new EigVerdict(input, result, tolerance(), forward, part);
    verdict.addTo(job.report());
    try (Writer out = job.writer(PAGE)) {
      out.write(verdict.page().html());
    }
    return verdict.outcome();
  }
}
