package shatter.driver.digits;

import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Seed;
import shatter.driver.journal.Codec;
import shatter.driver.reduce.Shattering;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Wide;

/**
 * The K and M of K v = μ M v, with M regular. Closing frees both.
 *
 * @param m nothing for the identity
 */
record WidePencil(Wide k, Optional<Wide> m) implements Resource {
  /** The noise is a matrix of its own, the same in every round, and needs no more bits. */
  private static final int NOISE_BITS = 20;

  /** M V, which the caller frees. */
  Wide mass(Wide vectors, double tolerance) {
    return m.map(it -> it.times(vectors, tolerance)).orElseGet(vectors::retain);
  }

  /** K V − M V D, given M V. The caller frees it. */
  Wide residual(Wide vectors, Wide mass, List<BigComplex> values, double tolerance) {
    try (Wide image = k.times(vectors, tolerance);
        Wide scaled = mass.timesDiagonal(values, tolerance)) {
      return image.plus(-1, scaled, tolerance);
    }
  }

  /** The caller frees it. */
  WidePencil adjoint() {
    return new WidePencil(k.mapped(Matrix::adjoint), m.map(it -> it.mapped(Matrix::adjoint)));
  }

  /** With the noise added to K, which has a norm of one to two. The caller frees it. */
  WidePencil shattered(Shattering noise, Seed seed) {
    try (Matrix zero = k.space().diagonal(new double[k.rows()]);
        Matrix gaussian = noise.applied(zero, 1, seed);
        Wide added = k.radix().of(gaussian, Log2.of(noise.gamma()) - NOISE_BITS)) {
      return new WidePencil(k.plus(1, added.asExact(), Log2.ZERO), m.map(Wide::retain));
    }
  }

  void write(Codec.Out out) {
    k.write(out);
    out.list(m.stream().toList(), Wide::write);
  }

  static WidePencil read(Codec.In in) {
    return new WidePencil(Wide.read(in), in.list(Wide::read).stream().findFirst());
  }

  @Override
  public void close() {
    k.close();
    m.ifPresent(Wide::close);
  }
}
