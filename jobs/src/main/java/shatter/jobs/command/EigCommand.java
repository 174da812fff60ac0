package shatter.jobs.command;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import shatter.blockmatrix.BadInputException;
import shatter.driver.digits.Precision;
import shatter.driver.eigen.Aim;
import shatter.driver.run.EigenRequest;
import shatter.driver.run.Operation;
import shatter.driver.verdict.EigVerdict;
import shatter.jobs.result.EigenvalueTable;

@Command(
    name = "eig",
    description = {
      "All eigenvalues and eigenvectors of a square matrix, or those that --select takes. With a second matrix, the finite ones of A x = z B x.",
      "Without --tolerance the result is as accurate as it can be: a backward error above 1e-8"
          + " gives a warning, and one above 1e-4 the exit code 3."
    },
    footer = {
      "  shatter eig a.mtx -o result",
      "  shatter eig grcar.npy -o result --tolerance 1e-6 --left",
      "  shatter eig convection.mtx -o modes --unperturbed",
      "  shatter eig jacobian.mtx -o unstable --select 're>0'",
      "  shatter eig stiffness.mtx mass.mtx -o modes --select smallest:6",
      "  shatter eig hdfs:///a.parquet -o hdfs:///result --format parquet --master yarn"
    })
final class EigCommand extends SpectrumCommand {

  @Option(names = "--left", description = "Write the left eigenvectors too.")
  private boolean left;

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description =
          "adaptive (default), or paper: the algorithm as it was proved, which needs --tolerance.")
  private Method method = Method.ADAPTIVE;

  @Option(
      names = "--unperturbed",
      description =
          "A's own eigenvalues, each with a vector, as LAPACK gives them. The vectors may then be dependent.")
  private boolean unperturbed;

  private enum Method {
    ADAPTIVE,
    PAPER
  }

  @Override
  void validate() {
    if ((select.selection().isPresent() || paths().size() > 1) && method == Method.PAPER) {
      throw new BadInputException(
          "--method paper finds all eigenvalues of one matrix, and takes no --select and no B");
    }
    if (method == Method.PAPER && unperturbed) {
      throw new BadInputException("--method paper always adds noise, so it takes no --unperturbed");
    }
    if (method == Method.PAPER && digits.precision().isPresent()) {
      throw new BadInputException(
          "--method paper works in doubles, so it takes no --digits; eig --digits alone keeps its promise");
    }
    if (method == Method.PAPER && tolerance().isEmpty()) {
      throw new BadInputException(
          "--method paper needs --tolerance, such as 1e-6: it sets the size of the noise");
    }
  }

  @Override
  List<String> files() {
    List<String> files =
        new ArrayList<>(List.of(EigenvalueTable.FILE, EigenvalueTable.UNPERTURBED, PAGE));
    int terms = digits.precision().map(Precision::mostTerms).orElse(1);
    for (int k = 0; k < terms; k++) {
      files.add(matrixFile(EigenRequest.term(EigenRequest.RIGHT, k)));
      if (left) {
        files.add(matrixFile(EigenRequest.term(EigenRequest.LEFT, k)));
      }
    }
    return files;
  }

  @Override
  Operation<EigVerdict> operation() {
    return request()
        .eigenpairs(
            method == Method.PAPER ? Aim.PAPER : unperturbed ? Aim.PAIRS : Aim.DIAGONALIZATION);
  }

  @Override
  boolean wantsLeftVectors() {
    return left;
  }
}
