package shatter.blockmatrix;

/** An inverse, and log |det| of the matrix that was inverted. Closing frees the inverse. */
public record Inversion(Matrix inverse, double logDeterminant) implements AutoCloseable {
  @Override
  public void close() {
    inverse.close();
  }
}
