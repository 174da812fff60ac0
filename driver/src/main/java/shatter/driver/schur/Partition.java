package shatter.driver.schur;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.driver.Run;
import shatter.driver.split.Refiner;

/**
 * A matrix in the basis [Q Z] of an invariant subspace and its complement: [A₁₁ A₁₂; 0 A₂₂].
 * Closing frees all five.
 */
record Partition(Matrix q, Matrix z, Matrix a11, Matrix a12, Matrix a22) implements AutoCloseable {
  /** The basis stays the caller's. */
  static Partition of(Run run, Matrix matrix, Matrix q, Seed seed) {
    try (Matrix z = new Refiner(run, seed.child("complement")).complement(q);
        Matrix rows = q.adjointTimes(matrix);
        Matrix a11 = rows.times(q);
        Matrix a12 = rows.times(z);
        Matrix image = matrix.times(z)) {
      Matrix a22 = z.adjointTimes(image);
      return new Partition(q.retain(), z.retain(), a11.retain(), a12.retain(), a22);
    }
  }

  static Partition of(List<Matrix> matrices) {
    return new Partition(
        matrices.get(0), matrices.get(1), matrices.get(2), matrices.get(3), matrices.get(4));
  }

  List<Matrix> matrices() {
    return List.of(q, z, a11, a12, a22);
  }

  /** [Q U₁, Z U₂] and [T₁ U₁ᴴA₁₂U₂; 0 T₂], from the two diagonal blocks' forms. */
  Triangular join(Triangular first, Triangular second, boolean hermitian) {
    int size = q.rows();
    int corner = q.columns();
    try (Scope scope = new Scope()) {
      List<Space.Placement> blocks = new ArrayList<>();
      blocks.add(new Space.Placement(first.t(), 0, 0));
      blocks.add(new Space.Placement(second.t(), corner, corner));
      if (!hermitian) {
        Matrix coupling = scope.own(scope.own(first.q().adjointTimes(a12)).times(second.q()));
        blocks.add(new Space.Placement(coupling, 0, corner));
      }
      Matrix t = scope.own(q.space().assemble(size, size, blocks));
      Matrix basis =
          q.space().beside(scope.own(q.times(first.q())), scope.own(z.times(second.q())));
      List<Complex> values =
          Stream.concat(first.values().stream(), second.values().stream()).toList();
      return new Triangular(
          basis, t.retain(), values, Math.max(first.perturbation(), second.perturbation()));
    }
  }

  @Override
  public void close() {
    matrices().forEach(Matrix::close);
  }
}
