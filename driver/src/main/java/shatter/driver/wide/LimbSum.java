package shatter.driver.wide;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.Window;

/**
 * Adds up matrices of integers place by place, from the lowest, and carries. Nothing is computed
 * before the total is asked for, so only the limbs and one running sum are ever held.
 */
final class LimbSum {
  private final Radix radix;
  private final Space space;
  private final int rows;
  private final int columns;
  private final NavigableMap<Integer, List<UnaryOperator<Matrix>>> additions = new TreeMap<>();
  private double error = Log2.ZERO;

  LimbSum(Radix radix, Space space, int rows, int columns) {
    this.radix = radix;
    this.space = space;
    this.rows = rows;
    this.columns = columns;
  }

  /** For a sum of this matrix's shape. */
  LimbSum(Radix radix, Matrix like) {
    this(radix, like.space(), like.rows(), like.columns());
  }

  /** An addition makes a new running sum, larger by no more than a product of two limbs. */
  void update(int place, UnaryOperator<Matrix> addition) {
    additions.computeIfAbsent(place, unused -> new ArrayList<>()).add(addition);
  }

  /** Adds a matrix, and frees it. */
  void add(int place, Supplier<Matrix> integers) {
    update(
        place,
        sum -> {
          try (Matrix term = integers.get()) {
            return sum.combine(1, term, 1);
          }
        });
  }

  /** Counts something of this size as error. */
  void neglect(double size) {
    error = Log2.sum(error, size);
  }

  /** The sum, without the limbs that are below the tolerance. The caller frees it. */
  Wide total(double tolerance) {
    List<Wide.Limb> limbs = new ArrayList<>();
    try (Scope scope = new Scope();
        Matrix zero = space.generate(rows, columns, false, LimbSum::zeros);
        Slot sum = new Slot(zero.retain())) {
      int place = additions.isEmpty() ? 0 : additions.firstKey();
      for (; additions.ceilingKey(place) != null || sum.get().frobeniusNorm() > 0; place++) {
        List<UnaryOperator<Matrix>> here = additions.getOrDefault(place, List.of());
        try (Slot carried = new Slot(zero.retain())) {
          int done = 0;
          do {
            here.stream()
                .skip(done)
                .limit(Radix.PRODUCTS)
                .forEach(addition -> sum.set(addition.apply(sum.get())));
            try (Matrix carry = carry(sum.get())) {
              sum.set(sum.get().combine(1, carry, -radix.base()));
              carried.set(done == 0 ? carry.retain() : carried.get().combine(1, carry, 1));
            }
            done += Radix.PRODUCTS;
          } while (done < here.size());
          Wide.Limb limb = Wide.Limb.of(radix, sum.get(), place);
          if (limb.size() > tolerance) {
            limbs.add(limb.retain());
            scope.own(limbs.get(limbs.size() - 1));
          } else {
            neglect(limb.size());
          }
          sum.set(carried.get().retain());
        }
      }
      limbs.forEach(scope::release);
      return new Wide(
          radix, limbs.isEmpty() ? List.of(Wide.Limb.of(radix, zero.retain(), 0)) : limbs, error);
    }
  }

  private Matrix carry(Matrix sum) {
    double unit = 1 / radix.base();
    return sum.map(
        (window, in) -> {
          Dense carry = in[0].copy();
          for (double[] plane : carry.planes()) {
            for (int k = 0; k < plane.length; k++) {
              plane[k] = Math.rint(plane[k] * unit);
            }
          }
          return carry;
        });
  }

  private static Dense zeros(Window window) {
    return Dense.zeros(window.rows().length, window.columns().length, false);
  }
}
