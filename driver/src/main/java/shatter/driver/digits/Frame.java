package shatter.driver.digits;

import java.io.Serializable;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Log2;

/**
 * How the input stands to the {@link WidePencil} that the rounds work on. Its matrices are A′ = 2⁻ᵃ
 * R A C and B′ = 2⁻ᵇ R B C, of norms below two. One matrix gives K = A′, and a pencil gives K = B′
 * and M = A′ − σB′, whose eigenvalues are μ = 1 / (λ′ − σ).
 *
 * @param rows the exponents of R
 * @param columns the exponents of C
 * @param shift σ; null for one matrix
 * @param normA of the input as given
 * @param normB the same, or zero
 */
record Frame(
    int[] rows,
    int[] columns,
    int exponentA,
    int exponentB,
    @Nullable Double shift,
    double normA,
    double normB,
    Set<Trait> traits)
    implements Serializable {
  /** What is known of the input. */
  enum Trait {
    REAL,
    HERMITIAN,
    /** A Hermitian pair whose B is positive definite. */
    DEFINITE,
    SCALED
  }

  /** A reciprocal is never needed to more digits than this. */
  private static final int MOST_DECIMALS = 350;

  /** The reciprocal of a smaller μ might not be a double. */
  private static final double LEAST_MODULUS = 1e-200;

  /** A disc about an eigenvalue. */
  record Disc(BigComplex centre, double radius) {}

  int size() {
    return rows.length;
  }

  boolean isPencil() {
    return shift != null;
  }

  boolean is(Trait trait) {
    return traits.contains(trait);
  }

  /** A typical |λ|. */
  double unit() {
    return isPencil() ? (normA > 0 && normB > 0 ? normA / normB : 1) : normA;
  }

  /** The disc of the input's plane that holds the image of one. It is infinite if that holds 0. */
  Disc ofInput(BigComplex centre, double radius) {
    double modulus = centre.rounded().abs();
    if (shift == null) {
      return scaled(centre, Math.min(radius, modulus + 2 * TwoNorm.MARGIN));
    }
    BigComplex sigma = BigComplex.of(Complex.real(shift));
    if (modulus < LEAST_MODULUS) {
      return scaled(sigma, Double.POSITIVE_INFINITY);
    }
    int decimals = (int) Math.max(20, Math.min(MOST_DECIMALS, 4 + Math.log10(modulus / radius)));
    return scaled(
        sigma.plus(centre.reciprocal(new MathContext(decimals))),
        Math.max(
                Double.MIN_VALUE,
                radius / Math.max(0, modulus - radius) + Math.pow(10, 1 - decimals))
            / modulus);
  }

  private Disc scaled(BigComplex centre, double radius) {
    int exponent = exponentA - exponentB;
    return new Disc(centre.scalb(exponent), Log2.size(Log2.of(radius) + exponent));
  }

  /** log₂ (‖A‖ + |λ| ‖B‖), beside which a residual is judged. */
  private double weight(Complex value) {
    double weight = Log2.sum(Log2.of(normA), Log2.of(value.abs()) + Log2.of(normB));
    return weight == Log2.ZERO ? 0 : weight;
  }

  /**
   * The input's relative residual, from the size of K v − μ M v over v's with the scaling undone.
   */
  double residual(double size, BigComplex centre, Complex value) {
    double modulus = isPencil() ? Math.max(LEAST_MODULUS, centre.rounded().abs()) : 1;
    return size + exponentA - weight(value) - Log2.of(modulus);
  }

  /** The relative residual that comes of moving an eigenvalue by a distance. */
  double moved(double distance, Complex value) {
    return Log2.of(distance) + (isPencil() ? Log2.of(normB) : 0) - weight(value);
  }

  /** ‖v‖ ‖w‖ / |wᴴB v|, from the size of ‖v‖ ‖w‖ for wᴴM v = 1. */
  double condition(double size, BigComplex centre) {
    return isPencil()
        ? Log2.size(size - exponentB - Log2.of(Math.max(LEAST_MODULUS, centre.rounded().abs())))
        : Math.max(1, Log2.size(size));
  }

  static int[] shifted(int[] exponents, int by) {
    return Arrays.stream(exponents).map(exponent -> exponent + by).toArray();
  }

  static int[] negated(int[] exponents) {
    return Arrays.stream(exponents).map(exponent -> -exponent).toArray();
  }
}
