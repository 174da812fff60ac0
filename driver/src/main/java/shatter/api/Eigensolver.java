package shatter.api;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import shatter.driver.checkpoint.Checkpoint;
import shatter.driver.eigen.Findings;
import shatter.driver.run.Completed;
import shatter.driver.run.Operation;
import shatter.driver.run.Operations;
import shatter.driver.run.Runner;
import shatter.driver.run.Source;

/**
 * Decomposes dense matrices on the caller's Spark session, whose settings it leaves alone.
 * Immutable; any number of threads may call at once. Jobs run in the calling thread's job group and
 * scheduler pool.
 *
 * <pre>{@code
 * try (EigenResult result = Eigensolver.on(spark).solve(InputMatrix.of(blockMatrix))) {
 *   result.vectors().toDataFrame().write().parquet(path);
 * }
 * }</pre>
 *
 * <p>Every call measures its error, and throws
 *
 * <ul>
 *   <li>{@link IllegalArgumentException} for bad input, such as a wrong shape, a broken file or an
 *       entry that is not finite;
 *   <li>{@link ToleranceNotMetException} if no attempt was accurate enough;
 *   <li>{@link java.util.concurrent.CancellationException} if one of its jobs was cancelled, or the
 *       calling thread interrupted.
 * </ul>
 */
public final class Eigensolver {

  private final SparkSession spark;

  private Eigensolver(SparkSession spark) {
    this.spark = spark;
  }

  /**
   * Makes a solver.
   *
   * @param spark a classic session; one of Spark Connect has no RDDs
   * @return the solver
   */
  public static Eigensolver on(SparkSession spark) {
    return new Eigensolver(spark);
  }

  /**
   * As {@link #solve(InputMatrix, EigenOptions)}, with the default options.
   *
   * @param matrix what to diagonalize
   * @return the verified result, which the caller closes
   */
  public EigenResult solve(InputMatrix matrix) {
    return solve(matrix, EigenOptions.defaults());
  }

  /**
   * Diagonalizes a matrix near A, or finds the eigenpairs of A that the options select.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public EigenResult solve(InputMatrix a, EigenOptions options) {
    return call(options.request().eigenpairs(options.aim()), EigenResult::new, options, a);
  }

  /**
   * Finds the finite eigenpairs of A x = λ B x, or a selection of them.
   *
   * @param a the matrix A
   * @param b the matrix B
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public EigenResult solve(InputMatrix a, InputMatrix b, EigenOptions options) {
    return call(options.request().eigenpairs(options.aim()), EigenResult::new, options, a, b);
  }

  /**
   * Finds the eigenvalues of A itself, or a selection of them. It needs no independent
   * eigenvectors.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result
   */
  public ValuesResult eigenvalues(InputMatrix a, EigenOptions options) {
    return call(options.request().eigenvalues(), ValuesResult::new, options, a);
  }

  /**
   * Finds the finite eigenvalues of A x = λ B x, or a selection of them.
   *
   * @param a the matrix A
   * @param b the matrix B
   * @param options what is asked
   * @return the verified result
   */
  public ValuesResult eigenvalues(InputMatrix a, InputMatrix b, EigenOptions options) {
    return call(options.request().eigenvalues(), ValuesResult::new, options, a, b);
  }

  /**
   * Counts the eigenvalues that the options select.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result
   */
  public CountResult count(InputMatrix a, EigenOptions options) {
    return call(counting(options), CountResult::new, options, a);
  }

  /**
   * Counts the finite eigenvalues of A x = λ B x that the options select.
   *
   * @param a the matrix A
   * @param b the matrix B
   * @param options what is asked
   * @return the verified result
   */
  public CountResult count(InputMatrix a, InputMatrix b, EigenOptions options) {
    return call(counting(options), CountResult::new, options, a, b);
  }

  /**
   * Finds the Schur form, with the selected eigenvalues first.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public SchurResult schur(InputMatrix a, EigenOptions options) {
    return call(
        Operations.schur(options.regions(), options.tolerance()), SchurResult::new, options, a);
  }

  /**
   * Finds the thin singular value decomposition of a matrix of any shape. With the selection {@code
   * largest:K} it finds only the leading triplets.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public SvdResult svd(InputMatrix a, EigenOptions options) {
    return call(Operations.svd(options.regions(), options.tolerance()), SvdResult::new, options, a);
  }

  /**
   * Samples the least singular value of z − A on the window and grid of the options.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result
   */
  public PseudospectrumResult pseudospectrum(InputMatrix a, EigenOptions options) {
    return call(
        Operations.pseudospectrum(
            options.window(), options.grid(), OptionalDouble.empty(), options.tolerance()),
        PseudospectrumResult::new,
        options,
        a);
  }

  /**
   * Multiplies A by B.
   *
   * @param a the matrix A
   * @param b the matrix B
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public MatrixResult multiply(InputMatrix a, InputMatrix b, EigenOptions options) {
    return call(Operations.multiply(options.tolerance()), MatrixResult::new, options, a, b);
  }

  /**
   * Inverts a matrix. One that is singular to working precision is bad input.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public MatrixResult inverse(InputMatrix a, EigenOptions options) {
    return call(Operations.inverse(options.tolerance()), MatrixResult::new, options, a);
  }

  /**
   * Finds the matrix sign, in which each eigenvalue becomes the sign of its real part. An
   * eigenvalue on the imaginary axis is bad input.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public MatrixResult sign(InputMatrix a, EigenOptions options) {
    return call(Operations.sign(options.tolerance()), MatrixResult::new, options, a);
  }

  /**
   * Finds a randomized rank-revealing QR factorization of a matrix of any shape.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public RurvResult rurv(InputMatrix a, EigenOptions options) {
    return call(Operations.rurv(options.tolerance()), RurvResult::new, options, a);
  }

  /**
   * Deals a matrix into cached tiles as it is, to convert it or to write it.
   *
   * @param a the matrix A
   * @param options what is asked
   * @return the verified result, which the caller closes
   */
  public MatrixResult load(InputMatrix a, EigenOptions options) {
    return call(Operations.load("load", options.tolerance()), MatrixResult::new, options, a);
  }

  private static Operation<Findings> counting(EigenOptions options) {
    if (options.regions().isEmpty()) {
      throw new IllegalArgumentException("count needs a selection, such as re>0");
    }
    return options.request().count();
  }

  private <T, R extends Result> R call(
      Operation<T> operation,
      BiFunction<SparkSession, Completed<T>, R> publish,
      EigenOptions options,
      InputMatrix... inputs) {
    List<Source> sources = Stream.of(inputs).map(input -> input.source).toList();
    Supervision host = new Supervision(spark, options.listener());
    Function<Optional<Checkpoint>, R> work =
        saved ->
            new Runner(host, options.settings(), saved)
                .run(operation, sources, done -> publish.apply(spark, done));
    R result = Refusals.published(() -> host.run(() -> TemporaryCheckpoint.during(host, work)));
    result.requireVerified();
    return result;
  }
}
