package shatter.driver;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;

/** One suite of awkward and defective matrices, of any size. */
public enum HardMatrices {
  GINIBRE(false, n -> Constructed.gaussian(n, n, true, 1)),
  GAUSSIAN(false, n -> Constructed.gaussian(n, n, false, 1)),
  HERMITIAN(false, n -> withAdjoint(Constructed.gaussian(n, n, true, 2), 1)),
  SYMMETRIC(false, n -> withAdjoint(Constructed.gaussian(n, n, false, 2), 1)),
  SKEW(false, n -> withAdjoint(Constructed.gaussian(n, n, false, 3), -1)),
  CYCLIC(false, n -> Constructed.of(n, (i, j) -> i == (j + 1) % n ? 1 : 0)),
  ZERO(false, n -> Dense.zeros(n, n, false)),
  IDENTITY(false, n -> Constructed.of(n, (i, j) -> i.equals(j) ? 1 : 0)),
  RANK_ONE(false, n -> Constructed.of(n, (i, j) -> (2 + Math.sin(i)) * (2 + Math.cos(j)))),
  REPEATED(false, n -> real(n, j -> Complex.real(j % 3 - 1.5))),
  REPEATED_PAIR(
      false, n -> real(n, j -> j >= n / 2 * 2 ? Complex.ZERO : new Complex(0, 1 - 2 * (j % 2)))),
  CLUSTERS(false, n -> real(n, j -> Complex.real(j % 2 + 1e-11 * j))),
  GRADED(false, n -> real(n, j -> Complex.real(Math.pow(1e-8, (double) j / n)))),
  OUTLIER(false, n -> real(n, j -> Complex.real(j == 0 ? 1e7 : Math.sin(j)))),
  HUGE(false, n -> Constructed.gaussian(n, n, false, 4).scaled(1e200).toDense()),
  TINY(false, n -> Constructed.gaussian(n, n, true, 4).scaled(1e-200).toDense()),
  JORDAN(true, n -> Constructed.of(n, (i, j) -> j == i + 1 ? 1 : 0)),
  JORDAN_ROTATED(true, n -> Constructed.rotated(JORDAN.of(n))),
  GRCAR(true, Constructed::grcar),
  CONVECTION(
      true,
      n -> Constructed.of(n, (i, j) -> i == j + 1 ? 1.5 : j == i + 1 ? 0.5 : i.equals(j) ? -2 : 0)),
  TOEPLITZ(true, n -> Constructed.of(n, (i, j) -> j < i ? 0 : Math.sin(1 + Math.pow(j - i, 2)))),
  FRANK(true, n -> Constructed.of(n, (i, j) -> j >= i - 1 ? n - Math.max(i, j) : 0));

  private final boolean defective;
  private final IntFunction<Dense> formula;

  HardMatrices(boolean defective, IntFunction<Dense> formula) {
    this.defective = defective;
    this.formula = formula;
  }

  public Dense of(int size) {
    return formula.apply(size);
  }

  /** Whether it is defective, or so near it that it may need shattering. */
  public boolean isDefective() {
    return defective;
  }

  private static Dense withAdjoint(Dense matrix, double sign) {
    return matrix.combine(0.5, matrix.adjoint(), sign / 2).toDense();
  }

  private static Dense real(int size, IntFunction<Complex> value) {
    List<Complex> values = IntStream.range(0, size).mapToObj(value).toList();
    return Constructed.withValues(values, false);
  }
}
