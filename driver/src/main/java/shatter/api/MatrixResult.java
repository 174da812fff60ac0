package shatter.api;

import org.apache.spark.sql.SparkSession;
import shatter.blockmatrix.Matrix;
import shatter.driver.run.Completed;

/** One matrix: a product, an inverse, a sign, or an input as it was loaded. */
public final class MatrixResult extends Result {
  private final ResultMatrix matrix;

  MatrixResult(SparkSession spark, Completed<Matrix> done) {
    super(spark, done);
    matrix = new ResultMatrix(spark, done.value());
  }

  /** {@return the matrix} */
  public ResultMatrix matrix() {
    return matrix;
  }
}
