package shatter.jobs.command;

import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Inversion;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.SingularMatrixException;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.jobs.check.Residuals;
import shatter.jobs.console.Text;

@Command(
    name = "inverse",
    description = "The inverse of a square matrix, with pivoting across tiles.",
    footer = "  shatter inverse a.npy -o result --format parquet")
final class InverseCommand extends ResultCommand {
  /** The input, two steps of the elimination, and the shuffle between them. */
  private static final double LIVE_COPIES = 4;

  /** Row pivoting leaves more than this on ill-conditioned matrices; column pivoting does not. */
  private static final double STABLE = 1e-13;

  @Parameters(paramLabel = "A", description = "The matrix.")
  private String path;

  @Override
  List<String> files() {
    return List.of(matrixFile("inverse"));
  }

  @Override
  Outcome compute(Job job) throws IOException {
    Input input = job.open(path).square(name());
    Matrix a = job.load(input, LIVE_COPIES);
    try (Inversion inversion = a.inverse();
        Slot inverse = new Slot(inversion.inverse())) {
      requireRegular(a, inversion.inverse());
      double residual = new Residuals(randomness()).ofInverse(a, inversion.inverse());
      if (residual > STABLE) {
        inverse.set(a.rightInverse());
        residual = new Residuals(randomness()).ofInverse(a, inverse.get());
      }
      job.report().put("logAbsDeterminant", inversion.logDeterminant());
      job.write("inverse", inverse.get());
      return judge(job, "Inverse of a " + input.shape() + " matrix", residual);
    } catch (SingularMatrixException e) {
      throw new BadInputException(path + ": " + e.getMessage(), e);
    }
  }

  /** Rounding turns a singular matrix into one whose condition is about 1/(ε√n) or more. */
  private void requireRegular(Matrix a, Matrix inverse) {
    double limit = 1 / (Matrix.EPSILON * Math.sqrt(a.rows()));
    // The Frobenius norms are at hand, and bound the 2-norms from above.
    if (a.frobeniusNorm() * inverse.frobeniusNorm() < limit) {
      return;
    }
    if (!Double.isFinite(inverse.frobeniusNorm())) {
      throw new BadInputException(
          path + ": the matrix is singular to working precision: its inverse overflows");
    }
    double condition = TwoNorm.of(a, randomness()) * TwoNorm.of(inverse, randomness());
    if (condition >= limit) {
      throw new BadInputException(
          Text.format(
              "%s: the matrix is singular to working precision: its condition number is about %s",
              path, Text.error(condition)));
    }
  }
}
