package shatter.blockmatrix.factor;

import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;

/**
 * The randomized rank-revealing factorization A = U R V: V is a Haar matrix, and U R is the QR
 * factorization of A Vᴴ. With probability 1 − θ², the corner of R from row r on has a norm of at
 * most σ_{r+1}(A) √(r (n − r)) / θ. Closing frees the three factors.
 */
public record Rurv(Matrix u, Matrix r, Matrix v) implements AutoCloseable {
  /** For an m×n matrix with k = min(m, n), U is m×k, R is k×n and V is n×n. */
  public static Rurv of(Matrix matrix, Seed seed) {
    int rows = matrix.rows();
    int rank = Math.min(rows, matrix.columns());
    try (Scope scope = new Scope()) {
      Matrix v = scope.own(Qr.haar(matrix.space(), matrix.columns(), matrix.isComplex(), seed));
      Matrix mixed = scope.own(matrix.timesAdjoint(v));
      Matrix u = scope.own(Qr.basis(scope.own(mixed.slice(0, rows, 0, rank))));
      Matrix r = scope.own(u.adjointTimes(mixed)).upperTriangle();
      return new Rurv(u.retain(), r, v.retain());
    }
  }

  @Override
  public void close() {
    u.close();
    r.close();
    v.close();
  }
}
