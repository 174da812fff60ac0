package shatter.driver.bisect;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.driver.NoSplitException;
import shatter.driver.SplitRecord;

/** Joins the halves of a split: V = [Q₊V₊ Q₋V₋]. */
final class Lifting {
  private Lifting() {}

  /** Frees each half's basis and vectors as soon as they are multiplied. */
  static Solved join(Entries.Halves halves, List<Solved> parts) {
    List<Complex> values = new ArrayList<>();
    List<SplitRecord> splits = new ArrayList<>(List.of(halves.record()));
    List<Matrix> lifted = new ArrayList<>();
    try (Scope scope = new Scope()) {
      for (int i = 0; i < parts.size(); i++) {
        try (Matrix basis = halves.sides().get(i).basis();
            Matrix vectors = parts.get(i).vectors()) {
          lifted.add(scope.own(basis.times(vectors)));
        }
        values.addAll(parts.get(i).values());
        splits.addAll(parts.get(i).splits());
      }
      return parts.size() == 1
          ? mirrored(values, lifted.get(0), splits)
          : new Solved(values, lifted.get(0).space().beside(lifted.get(0), lifted.get(1)), splits);
    }
  }

  /** A real matrix's eigenpairs, from those above the real axis. */
  private static Solved mirrored(List<Complex> upper, Matrix vectors, List<SplitRecord> splits) {
    if (!upper.stream().allMatch(value -> value.im() > 0)) {
      throw new NoSplitException("an eigenvalue lies too near the real axis");
    }
    int count = upper.size();
    List<Complex> values = new ArrayList<>();
    upper.forEach(value -> values.addAll(List.of(value, value.conjugate())));
    int[] interleaved = IntStream.range(0, 2 * count).map(j -> j / 2 + j % 2 * count).toArray();
    try (Matrix re = vectors.map((at, in) -> Dense.of(in[0].rows(), in[0].columns(), in[0].re()));
        Matrix im = vectors.map((at, in) -> Dense.of(in[0].rows(), in[0].columns(), in[0].im()));
        Matrix both = vectors.space().beside(re, im)) {
      return new Solved(values, both.selectColumns(interleaved), splits);
    }
  }
}
