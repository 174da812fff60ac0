package shatter.driver.digits;

import java.util.Arrays;
import java.util.List;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Resource;
import shatter.driver.journal.Codec;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Wide;

/**
 * What one round hands to the next: K V ≈ M V D. Each round measures it anew against the input, so
 * no error builds up, and its digits need to be no more than that round can use. Closing frees the
 * matrices.
 *
 * @param left W, with WᴴM V near the identity
 * @param centres the diagonal of D
 * @param conditions log₂ (‖v‖ ‖w‖) of each eigenvalue that has stood alone; else infinite
 * @param aim log₂ of the size that the columns of (M V)⁻¹K V − D are hoped to have
 * @param growth log₂ of how far the last step has raised V's condition
 */
record Basis(
    Wide right, Wide left, List<BigComplex> centres, double[] conditions, double aim, double growth)
    implements Resource {
  /** The axes and K's diagonal, which are exact for a diagonal matrix. The caller frees it. */
  static Basis first(WidePencil pencil) {
    Wide k = pencil.k();
    try (Matrix identity = k.space().identity(k.rows())) {
      Wide axes = k.radix().of(identity, Log2.ZERO);
      return of(axes, axes.retain(), k.diagonal(), 0);
    }
  }

  /** One with no past. It takes the matrices over. */
  static Basis of(Wide right, Wide left, List<BigComplex> centres, double aim) {
    double[] unknown = new double[centres.size()];
    Arrays.fill(unknown, Double.POSITIVE_INFINITY);
    return new Basis(right, left, centres, unknown, aim, 0);
  }

  /** The error that (M V)⁻¹K V may have, so that its small part is known as well as a double. */
  double resolution() {
    return aim + Log2.ROUNDING;
  }

  /** The error that K and M may have for that. */
  double inputTolerance() {
    return resolution() - left.size() - right.size() - largestCentre();
  }

  /** log₂ of the largest, but at least zero. */
  double largestCentre() {
    return Log2.of(centres.stream().mapToDouble(d -> d.rounded().abs()).reduce(1, Math::max));
  }

  /** The length of the longest numbers of a round on this basis. */
  int bits() {
    return (int) Math.ceil(-inputTolerance());
  }

  /** With another W, which it takes over. The caller frees it. */
  Basis withLeft(Wide other) {
    return new Basis(right.retain(), other, centres, conditions, aim, growth);
  }

  void write(Codec.Out out) {
    right.write(out);
    left.write(out);
    out.list(centres, BigComplex::write).number(conditions).number(aim, growth);
  }

  static Basis read(Codec.In in) {
    Wide right = Wide.read(in);
    Wide left = Wide.read(in);
    List<BigComplex> centres = in.list(BigComplex::read);
    double[] conditions = centres.stream().mapToDouble(unused -> in.number()).toArray();
    return new Basis(right, left, centres, conditions, in.number(), in.number());
  }

  @Override
  public void close() {
    right.close();
    left.close();
  }
}
