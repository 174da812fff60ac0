package shatter.api;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import shatter.blockmatrix.Matrix;
import shatter.driver.run.Completed;
import shatter.driver.run.EigenRequest;
import shatter.driver.verdict.EigVerdict;

/**
 * A ≈ V D V⁻¹, or some eigenpairs of a matrix or a pencil, with the error measured against the
 * input.
 */
public final class EigenResult extends ValuesResult {
  private final Map<String, Matrix> matrices;

  EigenResult(SparkSession spark, Completed<EigVerdict> done) {
    super(spark, done);
    matrices = done.matrices();
  }

  /**
   * The eigenvalues of A itself. They are {@link #values()} unless the matrix was shattered or
   * those are ill-conditioned: then they may lie far from them, and belong to no column of V.
   *
   * @return them, by descending real part, then descending imaginary part
   */
  public List<Eigenvalue> unperturbedValues() {
    return solution.unperturbed().isEmpty() ? values() : published(solution.ofInput().estimates());
  }

  /**
   * The eigenvectors. They have length one, except that VᴴBV = I for a Hermitian pencil whose B is
   * positive definite.
   *
   * @return V, whose column j belongs to eigenvalue j
   */
  public ResultMatrix vectors() {
    return vectorTerms().get(0);
  }

  /**
   * The eigenvectors to the digits of {@link EigenOptions#withDigits}.
   *
   * @return matrices of doubles whose exact sum is V, of which the first is {@link #vectors()}
   */
  public List<ResultMatrix> vectorTerms() {
    return terms(EigenRequest.RIGHT);
  }

  /** {@return the same for the left eigenvectors; none unless the options asked for them} */
  public List<ResultMatrix> leftVectorTerms() {
    return terms(EigenRequest.LEFT);
  }

  private List<ResultMatrix> terms(String name) {
    return IntStream.iterate(0, k -> k + 1)
        .mapToObj(k -> matrices.get(EigenRequest.term(name, k)))
        .takeWhile(Objects::nonNull)
        .map(term -> new ResultMatrix(spark, term))
        .toList();
  }

  /** {@return columns w with wᴴA = λwᴴ, or λwᴴB, if the options asked for them} */
  public Optional<ResultMatrix> leftVectors() {
    return leftVectorTerms().stream().findFirst();
  }

  /**
   * {@return the measured ‖A − V D V⁻¹‖₂ / ‖A‖₂; NaN for a selection, a pencil or unperturbed
   * pairs}
   */
  public double backwardError() {
    return solution.findings().accuracy().backwardError();
  }

  /** {@return ‖V‖₂‖V⁻¹‖₂} */
  public double eigenvectorCondition() {
    return solution.findings().accuracy().eigenvectorCondition();
  }
}
