package shatter.jobs.command;

import java.util.List;
import picocli.CommandLine.Command;
import shatter.driver.run.Operation;
import shatter.driver.verdict.EigVerdict;
import shatter.jobs.result.EigenvalueTable;

@Command(
    name = "eigvals",
    description = {
      "The eigenvalues of the matrix itself, as well as its structure determines them.",
      "Unlike eig it needs no independent eigenvectors, so it adds noise only as a last resort. It"
          + " succeeds if each value belongs to a matrix within 1e-8 of A, and warns of error"
          + " estimates above 1e-6 of the spectral radius."
    },
    footer = {
      "  shatter eigvals generator.mtx -o result",
      "  shatter eigvals jacobian.mtx -o slowest --select rightmost:10",
      "  shatter eigvals grcar.npy -o exact --digits 30",
      "  shatter eigvals a.mtx b.mtx -o finite"
    })
final class EigvalsCommand extends SpectrumCommand {
  @Override
  List<String> files() {
    return List.of(EigenvalueTable.FILE, PAGE);
  }

  @Override
  Operation<EigVerdict> operation() {
    return request().eigenvalues();
  }
}
