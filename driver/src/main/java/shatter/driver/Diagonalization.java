package shatter.driver;

import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;

/**
 * A ≈ V D V⁻¹, with its error measured against the input. Closing frees the matrices.
 *
 * @param values by descending real part, then descending imaginary part
 * @param conditions ‖v‖‖w‖ / |wᴴv| for each eigenvalue
 * @param errorEstimates the first-order bound on each eigenvalue's absolute error
 * @param vectors columns of length one; real if the input and all its eigenvalues are
 * @param norm ‖A‖₂
 * @param backwardError ‖A − V D V⁻¹‖₂ / ‖A‖₂
 * @param residual the largest ‖Av − λv‖ / ‖A‖₂
 * @param eigenvectorCondition ‖V‖₂‖V⁻¹‖₂
 * @param perturbation γ / ‖A‖₂; zero if the matrix was not shattered
 * @param attempts how many times the recursion was started
 */
@SuppressWarnings("ArrayRecordComponent")
public record Diagonalization(
    Complex[] values,
    double[] conditions,
    double[] errorEstimates,
    Matrix vectors,
    Optional<Matrix> leftVectors,
    double norm,
    double backwardError,
    double residual,
    double eigenvectorCondition,
    double perturbation,
    boolean balanced,
    boolean hermitian,
    int attempts,
    List<SplitRecord> splits)
    implements AutoCloseable {

  @Override
  public void close() {
    vectors.close();
    leftVectors.ifPresent(Matrix::close);
  }
}
