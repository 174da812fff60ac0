package shatter.blockmatrix;

import java.util.Arrays;

/** Factors for {@link Matrix#scaled(double[], double[])}. */
public final class Scalings {
  private Scalings() {}

  public static double[] ones(int length) {
    double[] ones = new double[length];
    Arrays.fill(ones, 1);
    return ones;
  }

  public static double[] reciprocals(double[] values) {
    return Arrays.stream(values).map(value -> 1 / value).toArray();
  }
}
