package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A piece's share of a reduction without its zeros, which on a wide grid are nearly all of it. */
final class Sparse implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int length;
  private final int[] places;
  private final double[] values;

  private Sparse(double[] all) {
    length = all.length;
    places = IntStream.range(0, length).filter(i -> all[i] != 0).toArray();
    values = Arrays.stream(places).mapToDouble(i -> all[i]).toArray();
  }

  static Sparse of(double[] all) {
    return new Sparse(all);
  }

  double[] expanded() {
    double[] all = new double[length];
    for (int i = 0; i < places.length; i++) {
      all[places[i]] = values[i];
    }
    return all;
  }
}
