package shatter.blockmatrix.factor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Reference;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;

/** The claims of Banks, Garza-Vargas, Kulkarni and Srivastava on Haar matrices and RURV. */
class RandomizedClaimsTest {
  private static final int SAMPLES = 1000;

  /** The Kolmogorov–Smirnov distance that a true law exceeds once in a thousand times. */
  private static final double CRITICAL = 1.95 / Math.sqrt(SAMPLES);

  /** P[σ ≥ θ] = (1 − θ²)^(r(n−r)) for the r×r corner of a Haar unitary matrix. */
  @ParameterizedTest
  @CsvSource({"2, 1", "8, 3", "9, 7"})
  void theSmallestSingularValueOfHaarCornerFollowsItsLaw(int n, int r) {
    double[] sigmas =
        IntStream.range(0, SAMPLES)
            .mapToObj(i -> Qr.haar(Space.LOCAL, n, true, new Seed(n).child(i)))
            .mapToDouble(v -> singularValues(v.slice(0, r, 0, r))[r - 1])
            .sorted()
            .toArray();
    for (int i = 0; i < SAMPLES; i++) {
      double law = Math.pow(1 - sigmas[i] * sigmas[i], r * (n - r));
      assertEquals(law, 1 - (i + 0.5) / SAMPLES, CRITICAL);
    }
  }

  /** A plain Householder Q fails this: its diagonal leans to one side. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theTraceOfHaarMatrixHasMeanZeroAndVarianceOne(boolean complex) {
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < SAMPLES; i++) {
      Matrix v = Qr.haar(Space.LOCAL, 6, complex, new Seed(i));
      sum += v.trace().re();
      squares += Math.pow(v.trace().abs(), 2);
    }
    assertEquals(0, sum / SAMPLES, 0.12);
    assertEquals(1, squares / SAMPLES, 0.15);
  }

  /** ‖R₂₂‖ ≤ σ_{r+1} √(r(n−r)) / θ with probability at least 1 − θ². */
  @ParameterizedTest
  @ValueSource(ints = {1, 6, 11})
  void theTrailingBlockOfRurvObeysItsBound(int r) {
    int n = 12;
    double small = 1e-7;
    double[] values = IntStream.range(0, n).mapToDouble(i -> i < r ? 1 : small).toArray();
    Dense a = Reference.withSingularValues(n, values, true, r);
    double[] norms =
        IntStream.range(0, SAMPLES)
            .mapToObj(i -> Rurv.of(a, new Seed(r).child(i)).r().slice(r, n, r, n))
            .mapToDouble(corner -> singularValues(corner)[0])
            .toArray();
    assertTrue(Arrays.stream(norms).allMatch(norm -> norm >= 0.999 * small));
    for (double theta : new double[] {0.1, 0.3, 0.7}) {
      double bound = small * Math.sqrt(r * (n - r)) / theta;
      long misses = Arrays.stream(norms).filter(norm -> norm > bound).count();
      // The bound is nearly sharp for this spectrum, so allow three standard deviations.
      double allowed = SAMPLES * theta * theta;
      assertTrue(misses <= allowed + 3 * Math.sqrt(allowed), misses + " misses at " + theta);
    }
  }

  private static double[] singularValues(Matrix matrix) {
    return Reference.singularValues(matrix.toDense());
  }
}
