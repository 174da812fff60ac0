package shatter.jobs.command;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import shatter.driver.basis.Estimate;
import shatter.driver.eigen.EigOptions;
import shatter.driver.eigen.Solution;
import shatter.driver.run.Completed;
import shatter.driver.run.EigenRequest;
import shatter.driver.verdict.EigVerdict;
import shatter.jobs.result.EigenvalueTable;

/** What {@code eig} and {@code eigvals} share: their options, the tables and the page. */
abstract class SpectrumCommand extends SolverCommand<EigVerdict> {
  static final String PAGE = "report.html";

  @Mixin private Operands operands = new Operands();

  @Mixin SelectOption select = new SelectOption();
  @Mixin DigitsOption digits = new DigitsOption();

  @Option(
      names = "--forward-error",
      paramLabel = "EPSILON",
      converter = Converters.RelativeError.class,
      description = "Succeed only if every eigenvalue's error estimate is within EPSILON * |A|.")
  private @Nullable Double forwardError;

  @Option(names = "--no-balance", description = "Never scale rows and columns before the solve.")
  private boolean noBalance;

  @Override
  final List<String> paths() {
    return operands.paths();
  }

  @Override
  void validate() {
    select.selection();
  }

  boolean wantsLeftVectors() {
    return false;
  }

  final EigenRequest request() {
    return new EigenRequest(
        new EigOptions(null, !noBalance, wantsLeftVectors()).withTolerance(tolerance()),
        select.regions(),
        Converters.given(forwardError),
        digits.precision(),
        EigenvalueTable.UNPERTURBED);
  }

  @Override
  final void write(ResultFiles files, Completed<EigVerdict> result) throws IOException {
    Solution solution = result.value().solution();
    List<Estimate> estimates = solution.findings().estimates();
    files.text(
        EigenvalueTable.FILE,
        result
            .value()
            .digits()
            .map(digits -> EigenvalueTable.of(digits.answer().values(), estimates))
            .orElseGet(() -> EigenvalueTable.of(estimates)));
    if (solution.unperturbed().isPresent()) {
      files.text(EigenvalueTable.UNPERTURBED, EigenvalueTable.of(solution.ofInput().estimates()));
    }
    files.text(PAGE, new EigPage(operands.label(), result.value()).page().html());
  }
}
