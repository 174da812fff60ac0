package shatter.driver;

import java.io.Serializable;

/**
 * One split of the spectrum, for the report.
 *
 * @param left how many eigenvalues lie on the curve's negative side
 * @param right how many lie on its positive side
 * @param signIterations Newton steps, those on rejected curves included
 * @param startSeconds counted from the start of the solve
 */
public record SplitRecord(
    int size,
    int left,
    int right,
    int signIterations,
    boolean distributed,
    double startSeconds,
    double endSeconds,
    Curve curve)
    implements Serializable {

  /** The same split, on a clock that started this much earlier. */
  public SplitRecord delayed(double seconds) {
    return new SplitRecord(
        size,
        left,
        right,
        signIterations,
        distributed,
        startSeconds + seconds,
        endSeconds + seconds,
        curve);
  }

  /** The same split of factor · A. */
  public SplitRecord scaled(double factor) {
    return new SplitRecord(
        size,
        left,
        right,
        signIterations,
        distributed,
        startSeconds,
        endSeconds,
        curve.scaled(factor));
  }
}
