package shatter.blockmatrix;

import java.io.Serializable;
import java.util.Random;

/**
 * A source of randomness that is a pure function of its name. An entry of a random matrix depends
 * on (seed, purposes, row, column) alone, so random tiles are never stored or shuffled, and a step
 * that is run again draws the same numbers.
 */
public record Seed(long value) implements Serializable {
  /** 2^64 over the golden ratio: successive multiples are as far apart as can be. */
  private static final long STRIDE = 0x9e3779b97f4a7c15L;

  /** An independent seed for a named purpose. */
  public Seed child(String purpose) {
    Seed seed = this;
    for (int i = 0; i < purpose.length(); i++) {
      seed = seed.child(purpose.charAt(i));
    }
    return seed;
  }

  /** An independent seed for a numbered purpose. */
  public Seed child(int number) {
    return new Seed(mix(mix(value) + STRIDE * (number + 1L)));
  }

  /** Scalars. The algorithm of {@link Random} is specified, so they are the same on every JVM. */
  public Random scalars() {
    return new Random(mix(value));
  }

  /** A few Gaussian vectors with entries of variance one, to probe a matrix with. */
  public Dense probes(int length, int count, boolean complex) {
    return gaussian(Window.whole(length, count), complex, 1);
  }

  /** A window of this seed's Gaussian matrix, by the polar method; E|g|² = deviation². */
  public Dense gaussian(Window window, boolean complex, double deviation) {
    int[] rows = window.rows();
    Dense piece = Dense.zeros(rows.length, window.columns().length, complex);
    double[] re = piece.re();
    double[] im = piece.im();
    double variance = complex ? 1 : 2;
    int at = 0;
    for (int column : window.columns()) {
      long key = child(column).value;
      for (int row : rows) {
        long bits = key + STRIDE * row;
        double x;
        double y;
        double radius;
        do {
          bits = mix(bits + STRIDE);
          x = ((int) bits + 0.5) * 0x1p-31;
          y = ((int) (bits >> 32) + 0.5) * 0x1p-31;
          radius = x * x + y * y;
        } while (radius >= 1);
        double stretch = deviation * Math.sqrt(-variance * Math.log(radius) / radius);
        re[at] = x * stretch;
        if (complex) {
          im[at] = y * stretch;
        }
        at++;
      }
    }
    return piece;
  }

  /** The SplitMix64 finalizer. */
  private static long mix(long input) {
    long z = (input ^ (input >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
