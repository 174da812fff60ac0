package shatter.jobs.command;

import java.util.OptionalDouble;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import shatter.blockmatrix.BadInputException;
import shatter.driver.eigen.EigOptions;
import shatter.driver.run.Completed;
import shatter.driver.run.EigenRequest;
import shatter.driver.verdict.Outcome;
import shatter.jobs.session.Session;

@Command(
    name = "count",
    description = {
      "The number of eigenvalues in a region, without computing them.",
      "It is the last line of standard output. If an eigenvalue is too near the boundary to"
          + " decide, no number is printed and the exit code is 3."
    },
    footer = {
      "  shatter count jacobian.mtx --select 're>0'",
      "  shatter count a.npy --select 'abs>0.5' --select 'abs<1'",
      "  shatter count a.mtx b.mtx --select 're>0'"
    })
final class CountCommand extends SparkCommand {
  @Mixin private Operands operands = new Operands();

  @Mixin private SelectOption select = new SelectOption();
  @Mixin private DigitsOption digits = new DigitsOption();
  @Mixin private InputOptions reading = new InputOptions();

  @Override
  String title() {
    return super.title() + " " + operands.label();
  }

  @Override
  void validate() {
    if (select.selection().isEmpty()) {
      throw new BadInputException("count needs a region, such as --select 're>0'");
    }
  }

  @Override
  Outcome run(Session session) {
    EigenRequest request =
        new EigenRequest(
            EigOptions.DEFAULTS, select.regions(), OptionalDouble.empty(), digits.precision(), "");
    return runner(session)
        .run(request.count(), reading.sources(operands.paths()), Completed::outcome);
  }
}
