package shatter.driver.digits;

import java.io.Serializable;
import shatter.driver.journal.Codec;

/**
 * What the rounds have done so far.
 *
 * @param bits the most that any round has worked with
 * @param resolved how many eigenpairs met their goal when they were last measured
 * @param noise the γ that the input itself is shattered with, in units of ‖A‖₂; mostly zero
 */
public record Tally(int rounds, int bits, int resolved, double noise) implements Serializable {
  static final Tally NONE = new Tally(0, 0, 0, 0);

  Tally after(Basis basis) {
    return new Tally(rounds + 1, Math.max(bits, basis.bits()), resolved, noise);
  }

  Tally withResolved(int count) {
    return new Tally(rounds, bits, count, noise);
  }

  Tally withNoise(double gamma) {
    return new Tally(rounds, bits, 0, gamma);
  }

  void write(Codec.Out out) {
    out.number(rounds, bits, resolved, noise);
  }

  static Tally read(Codec.In in) {
    return new Tally(in.integer(), in.integer(), in.integer(), in.number());
  }
}
