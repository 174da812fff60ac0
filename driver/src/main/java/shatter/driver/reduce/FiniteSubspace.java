package shatter.driver.reduce;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Slot;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.factor.BlockLu;
import shatter.blockmatrix.factor.NullSpace;
import shatter.blockmatrix.factor.Qr;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.driver.basis.History;
import shatter.driver.basis.Inverses;
import shatter.driver.basis.Pencil;
import shatter.driver.split.Refiner;
import shatter.driver.split.SplitRecord;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Allowances;

/**
 * Splits a regular pencil's infinite eigenvalues off by the staircase algorithm. If uᴴB = 0, every
 * finite eigenvector has uᴴA v = 0, so each round drops as many columns as rows; there is one for
 * each index. Ranks are decided on B itself, since the errors of (A − σB)⁻¹B are larger by a
 * condition. Zero rows, and unknowns that no constraint touches, are never mixed with the others.
 */
public record FiniteSubspace(Run run, Seed seed) {
  /** However errors may have grown, a singular value above this share of ‖B‖ is never null. */
  private static final double HIGHEST_FLOOR = 1e-9;

  /**
   * Where one side's staircase has ended. Closing frees the basis.
   *
   * @param basis orthonormal, of the finite eigenvalues' vectors on that side, unless there is none
   * @param ranks that of B in each round; the last is the number of finite eigenvalues
   */
  private record Descent(Matrix basis, List<Integer> ranks) implements Resource {
    int finite() {
      return ranks.get(ranks.size() - 1);
    }

    @Override
    public void close() {
      basis.close();
    }
  }

  /** A singular value below this, in units of the matrix's norm, is rounding error. */
  static double floor(int size) {
    return 20 * Math.sqrt(size) * Matrix.EPSILON;
  }

  /** Whether a cheap test, of one factorization, shows that no eigenvalue is infinite. */
  public static boolean isWhole(Pencil pencil, Seed seed) {
    try (BlockLu factors = Inverses.factored(pencil.b().orElseThrow()).orElse(null)) {
      Dense probes = seed.child("regular").probes(pencil.size(), Allowances.PROBES, false);
      return factors != null
          && factors.solve(probes).frobeniusNorm() * pencil.normB() * floor(pencil.size()) < 0.1;
    }
  }

  /** YᴴM Z, each entry to its own rounding error. The caller frees it. */
  public static Matrix projected(Matrix y, Matrix matrix, Matrix z) {
    try (Matrix image = matrix.multiply(Product.PLAIN.withoutStrassen(), z, null)) {
      return y.multiply(Product.ADJOINT_LEFT.withoutStrassen(), image, null);
    }
  }

  /**
   * The pencil of the finite eigenvalues, which the caller frees; nothing if there is none.
   * Rounding can only hide a null vector, so the side that finds more of them leads the other.
   */
  public Optional<Reduction> of(Pencil pencil) {
    double start = run.seconds();
    try (Scope scope = new Scope()) {
      Descent right = scope.own(descend(pencil, List.of()));
      Descent left = right;
      if (!pencil.hermitian()) {
        Pencil adjoint = scope.own(pencil.mapped(Matrix::adjoint));
        left = scope.own(descend(adjoint, List.of()));
        if (left.finite() < right.finite()) {
          right = scope.own(descend(pencil, left.ranks));
        } else if (right.finite() < left.finite()) {
          left = scope.own(descend(adjoint, right.ranks));
        }
      }
      int count = right.finite();
      if (count == 0) {
        return Optional.empty();
      }
      Matrix y = left.basis;
      Matrix z = right.basis;
      History history =
          History.of(
              count < pencil.size()
                  ? List.of(SplitRecord.exact(run, pencil.a(), count, start))
                  : List.of());
      Pencil finite = pencil.mapped(matrix -> projected(y, matrix, z));
      return Optional.of(new Restriction(z.retain(), finite, y.retain(), 0, history));
    }
  }

  /**
   * The right side's staircase, with these ranks if any are given. A round that rounds magnifies
   * the errors before it by up to the condition of its constraints, and the next rank allows for
   * that.
   */
  private Descent descend(Pencil whole, List<Integer> given) {
    List<Integer> ranks = new ArrayList<>();
    double error = Matrix.EPSILON;
    try (Scope scope = new Scope();
        Slot basis = new Slot(whole.a().space().identity(whole.size()))) {
      Pencil pencil = scope.own(whole.mapped(Matrix::retain));
      for (int round = 0; ; round++) {
        run.progress().stage("infinite eigenvalues of " + pencil.size());
        double floor =
            Math.max(floor(whole.size()), Math.min(error, HIGHEST_FLOOR)) * whole.normB();
        try (NullSpace space =
            leftNullSpace(
                pencil.b().orElseThrow(),
                floor,
                given.stream().skip(round).findFirst(),
                seed.child(round))) {
          ranks.add(space.rank());
          if (space.rank() == 0 || space.nullity() == 0) {
            return new Descent(basis.get().retain(), ranks);
          }
          try (Pencil larger = pencil;
              Matrix range = space.rowSpace();
              Matrix kernel = space.kernel();
              Matrix constraints =
                  larger.a().multiply(Product.ADJOINT_LEFT.withoutStrassen(), kernel, null)) {
            int[] touched = indices(constraints.rowNorms(), length -> length > 0);
            try (Matrix free = complement(constraints, touched, seed.child(round).child("free"))) {
              error *=
                  touched.length <= space.nullity()
                      ? 1
                      : whole.normA() * pseudoinverseNorm(constraints);
              pencil = scope.own(larger.mapped(matrix -> projected(range, matrix, free)));
              basis.set(basis.get().multiply(Product.PLAIN.withoutStrassen(), free, null));
            }
          }
        }
      }
    }
  }

  /** A permutation, if B's zero rows account for its whole nullity. */
  private static NullSpace leftNullSpace(
      Matrix b, double floor, Optional<Integer> given, Seed own) {
    double[] lengths = b.rowNorms();
    int[] nonzero = indices(lengths, length -> length > 0);
    try (Matrix adjoint = b.adjoint();
        NullSpace found = NullSpace.of(adjoint, floor, own);
        Matrix identity = b.space().identity(b.rows())) {
      int rank = given.orElse(found.rank());
      int[] order =
          IntStream.concat(
                  Arrays.stream(nonzero), Arrays.stream(indices(lengths, length -> length == 0)))
              .toArray();
      return new NullSpace(
          rank == nonzero.length ? identity.selectColumns(order) : found.basis().retain(), rank);
    }
  }

  /** An orthonormal basis of the v with Cᴴv = 0. Where C has a zero row, that has a unit vector. */
  private Matrix complement(Matrix constraints, int[] touched, Seed own) {
    int size = constraints.rows();
    int count = constraints.columns();
    // The constraints of a regular pencil are independent, so they touch at least as many unknowns.
    int[] mixed = touched.length < count ? Window.range(0, size) : touched;
    int[] kept = IntStream.range(0, size).filter(i -> Arrays.binarySearch(mixed, i) < 0).toArray();
    try (Scope scope = new Scope()) {
      Matrix identity = scope.own(constraints.space().identity(size));
      if (mixed.length == count) {
        return identity.selectColumns(kept);
      }
      Matrix spanned =
          scope.own(
              Qr.basis(scope.own(constraints.select(new Window(mixed, Window.range(0, count))))));
      Matrix within = scope.own(new Refiner(run, own).complement(spanned));
      if (kept.length == 0) {
        return within.retain();
      }
      Matrix placed =
          scope.own(
              scope
                  .own(identity.selectColumns(mixed))
                  .multiply(Product.PLAIN.withoutStrassen(), within, null));
      return constraints.space().beside(placed, scope.own(identity.selectColumns(kept)));
    }
  }

  private double pseudoinverseNorm(Matrix columns) {
    try (Qr qr = Qr.of(columns);
        Matrix inverse = Inverses.of(qr.r()).orElse(null)) {
      return inverse == null ? Double.POSITIVE_INFINITY : TwoNorm.of(inverse, seed);
    }
  }

  private static int[] indices(double[] lengths, DoublePredicate wanted) {
    return IntStream.range(0, lengths.length).filter(i -> wanted.test(lengths[i])).toArray();
  }
}
