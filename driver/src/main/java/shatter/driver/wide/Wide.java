package shatter.driver.wide;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Space;
import shatter.driver.journal.Codec;

/**
 * A matrix in fixed point of any length: the sum of limbs, each a matrix of digits times a power of
 * the {@link Radix}. Its arithmetic is exact but for what it is told to leave out, and it keeps a
 * bound on that. So the bits do not depend on the kernel or the tiling.
 *
 * <p>Sizes, errors and tolerances are {@link Log2} of Frobenius norms. An operation leaves out each
 * term that is below its tolerance, so its error is a small multiple of that. It leaves its
 * operands to the caller, who frees the result too.
 */
public final class Wide implements Resource {
  /** The digits at one place, and the size of what they stand for. */
  record Limb(Matrix digits, int place, double size) implements Resource {
    static Limb of(Radix radix, Matrix digits, int place) {
      return new Limb(digits, place, Log2.of(digits.frobeniusNorm()) + place * radix.bits());
    }

    Limb retain() {
      return new Limb(digits.retain(), place, size);
    }

    @Override
    public void close() {
      digits.close();
    }
  }

  private final Radix radix;
  private final List<Limb> limbs;
  private final double error;

  /** Takes over at least one limb. Their places ascend. */
  Wide(Radix radix, List<Limb> limbs, double error) {
    this.radix = radix;
    this.limbs = limbs;
    this.error = error;
  }

  public Radix radix() {
    return radix;
  }

  public Space space() {
    return first().space();
  }

  public int rows() {
    return first().rows();
  }

  public int columns() {
    return first().columns();
  }

  /** A bound from above, within a factor of three. */
  public double size() {
    return limbs.stream().mapToDouble(Limb::size).reduce(Log2.ZERO, Log2::sum);
  }

  /** A bound on the distance to the matrix that exact arithmetic would have given. */
  public double error() {
    return error;
  }

  /** The same digits, taken to be what was meant. Close either this or that. */
  public Wide asExact() {
    return new Wide(radix, limbs, Log2.ZERO);
  }

  public Wide retain() {
    return new Wide(radix, limbs.stream().map(Limb::retain).toList(), error);
  }

  /** The matrix this + multiple · other, for a small integer. No shuffle. */
  public Wide plus(int multiple, Wide other, double tolerance) {
    LimbSum sum = new LimbSum(radix, first());
    limbs.forEach(limb -> sum.update(limb.place, to -> to.combine(1, limb.digits, 1)));
    other.limbs.forEach(limb -> sum.update(limb.place, to -> to.combine(1, limb.digits, multiple)));
    sum.neglect(Log2.sum(error, other.error + Log2.of(Math.abs(multiple))));
    return sum.total(tolerance);
  }

  /** One multiplication of matrices for each pair of limbs that matters. */
  public Wide times(Wide right, double tolerance) {
    return multiply(Product.PLAIN, right, tolerance);
  }

  public Wide adjointTimes(Wide right, double tolerance) {
    return multiply(Product.ADJOINT_LEFT, right, tolerance);
  }

  public Wide timesAdjoint(Wide right, double tolerance) {
    return multiply(Product.ADJOINT_RIGHT, right, tolerance);
  }

  private Wide multiply(Product product, Wide right, double tolerance) {
    // The sums of Strassen's scheme would cost each digit a bit, and more than the scheme saves.
    Product exact = product.withoutStrassen();
    LimbSum sum = new LimbSum(radix, space(), exact.rows(first()), exact.columns(right.first()));
    pairs(right, tolerance, sum)
        .forEach(
            (place, pairs) ->
                pairs.forEach(
                    pair -> sum.update(place, to -> pair.own.multiply(exact, pair.other, to))));
    return sum.total(tolerance);
  }

  /** Each column times its scalar. No shuffle. */
  public Wide timesDiagonal(List<BigComplex> factors, double tolerance) {
    LimbSum sum = new LimbSum(radix, first());
    pairs(radix.column(factors, tolerance - Math.max(0, size())), tolerance, sum)
        .forEach((place, pairs) -> sum.update(place, to -> plusScaledColumns(to, pairs)));
    return sum.total(tolerance);
  }

  private static Matrix plusScaledColumns(Matrix sum, List<Pair> pairs) {
    Dense[] factors = pairs.stream().map(pair -> pair.other.toDense()).toArray(Dense[]::new);
    return sum.map(
        (window, in) -> {
          boolean complex =
              Stream.of(in, factors).flatMap(Arrays::stream).anyMatch(Dense::isComplex);
          Dense result = complex ? in[0].copy().withImaginaryPlane() : in[0].copy();
          int height = result.rows();
          for (int k = 0; k < factors.length; k++) {
            for (int j = 0; j < result.columns(); j++) {
              Complex factor = factors[k].get(window.columns()[j], 0);
              add(factor.re(), in[k + 1].re(), result.re(), j * height, height);
              add(factor.im(), in[k + 1].re(), result.im(), j * height, height);
              add(factor.re(), in[k + 1].im(), result.im(), j * height, height);
              add(-factor.im(), in[k + 1].im(), result.re(), j * height, height);
            }
          }
          return result;
        },
        pairs.stream().map(Pair::own).toArray(Matrix[]::new));
  }

  /** An empty plane stands for zeros. */
  private static void add(double weight, double[] from, double[] to, int start, int count) {
    if (weight != 0 && from.length > 0) {
      for (int at = start; at < start + count; at++) {
        to[at] += weight * from[at];
      }
    }
  }

  private record Pair(Matrix own, Matrix other) {}

  /** The pairs of limbs whose product matters, by its place. The sum is told of all errors. */
  private Map<Integer, List<Pair>> pairs(Wide right, double tolerance, LimbSum sum) {
    Map<Integer, List<Pair>> pairs = new TreeMap<>();
    for (Limb own : limbs) {
      for (Limb other : right.limbs) {
        if (own.size + other.size > tolerance) {
          pairs
              .computeIfAbsent(own.place + other.place, unused -> new ArrayList<>())
              .add(new Pair(own.digits, other.digits));
        } else {
          sum.neglect(own.size + other.size);
        }
      }
    }
    sum.neglect(size() + right.error);
    sum.neglect(error + Log2.sum(right.size(), right.error));
    return pairs;
  }

  /** Under a map that only moves or drops entries or their parts. */
  public Wide mapped(UnaryOperator<Matrix> map) {
    return new Wide(
        radix,
        limbs.stream().map(limb -> Limb.of(radix, map.apply(limb.digits), limb.place)).toList(),
        error);
  }

  /** With each row and each column times a power of two. No shuffle. */
  public Wide scaled(int[] rows, int[] columns, double tolerance) {
    return terms().scaled(radix, rows, columns, tolerance);
  }

  /** The size of each column, once each row is multiplied by a power of two. No shuffle. */
  public double[] columnSizes(int[] rows) {
    return terms().columnSizes(rows);
  }

  /** A view, which must not be closed. */
  private Expansion terms() {
    return new Expansion(
        limbs.stream().map(it -> new Expansion.Term(it.digits, it.place * radix.bits())).toList(),
        error);
  }

  /** The matrix times 2 to an exponent, each entry to its own rounding error. No shuffle. */
  public Matrix rounded(int exponent) {
    double[] weights =
        limbs.stream()
            .mapToDouble(it -> Math.scalb(1.0, it.place * radix.bits() + exponent))
            .toArray();
    return first()
        .map(
            (window, in) -> {
              Dense sum = Radix.zerosLike(in);
              for (int k = 0; k < in.length; k++) {
                add(weights[k], in[k].re(), sum.re(), 0, sum.re().length);
                add(weights[k], in[k].im(), sum.im(), 0, sum.im().length);
              }
              return sum;
            },
            limbs.stream().skip(1).map(Limb::digits).toArray(Matrix[]::new));
  }

  public Matrix rounded() {
    return rounded(0);
  }

  /**
   * Matrices of doubles, largest first, whose exact sum this is. The first is the matrix rounded.
   * Bits below the least double are lost.
   */
  public List<Matrix> words() {
    List<Matrix> words = new ArrayList<>(List.of(rounded()));
    try (Scope scope = new Scope()) {
      Wide rest = scope.own(retain());
      while (true) {
        try (Wide before = rest;
            Wide last = radix.of(words.get(words.size() - 1), Log2.ZERO)) {
          rest = scope.own(before.plus(-1, last, Log2.ZERO));
        }
        Matrix next = scope.own(rest.rounded());
        if (next.frobeniusNorm() == 0) {
          return words;
        }
        words.add(scope.release(next));
      }
    }
  }

  /** The diagonal, exactly. */
  public List<BigComplex> diagonal() {
    BigComplex[] sums = new BigComplex[Math.min(rows(), columns())];
    Arrays.fill(sums, BigComplex.ZERO);
    for (Limb limb : limbs) {
      Complex[] digits = limb.digits.diagonal();
      BigDecimal weight = BigComplex.ONE.scalb(limb.place * radix.bits()).re();
      Arrays.setAll(sums, j -> sums[j].plus(BigComplex.of(digits[j]).times(weight)));
    }
    return List.of(sums);
  }

  List<Limb> limbs() {
    return limbs;
  }

  private Matrix first() {
    return limbs.get(0).digits;
  }

  public void write(Codec.Out out) {
    out.number(radix.bits(), error)
        .list(limbs, (limb, to) -> to.matrix(limb.digits).number(limb.place, limb.size));
  }

  public static Wide read(Codec.In in) {
    Radix radix = new Radix(in.integer());
    double error = in.number();
    return new Wide(
        radix, in.list(from -> new Limb(from.matrix(), from.integer(), from.number())), error);
  }

  @Override
  public void close() {
    limbs.forEach(Limb::close);
  }
}
