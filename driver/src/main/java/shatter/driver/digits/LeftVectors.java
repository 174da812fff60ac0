package shatter.driver.digits;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Window;
import shatter.driver.basis.Estimate;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Expansion;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Wide;

/**
 * Takes W from the few digits that a round needs to as many as the right vectors have.
 *
 * @param kept the columns that are wanted
 */
record LeftVectors(Frame frame, Basis basis, Similarity x, Gershgorin discs, int[] kept) {
  /** A step within so many bits of the tolerance is as much rounding as correction. */
  private static final int SETTLED_BITS = 8;

  /** Left eigenvectors in the scaled coordinates, and log₂ of their worst relative residual. */
  record Found(Wide vectors, double residual) implements Resource {
    @Override
    public void close() {
      vectors.close();
    }
  }

  /** Newton and Schulz's iteration, until ‖I − WᴴX‖ is within a tolerance. The caller frees W. */
  static Wide dual(Wide start, Wide x, double tolerance) {
    try (Scope scope = new Scope()) {
      Wide identity =
          scope.own(x.radix().of(scope.own(x.space().identity(x.columns())), Log2.ZERO));
      Wide left = scope.own(start.retain());
      for (double reached = Double.POSITIVE_INFINITY; reached > tolerance; ) {
        double fine = Math.max(tolerance, Math.min(0, 4 * reached) + Log2.ROUNDING);
        try (Wide before = left;
            Wide product = before.adjointTimes(x, fine);
            Wide defect = identity.plus(-1, product, fine);
            Wide change = before.timesAdjoint(defect, fine - x.size())) {
          left = scope.own(before.plus(1, change, fine - x.size()).asExact());
          double next = Math.max(fine, 2 * defect.size());
          reached = next < reached ? next : tolerance;
        }
      }
      return scope.release(left);
    }
  }

  /**
   * The caller frees them. The rows of a defective eigenvalue differ widely in length, and only the
   * long ones are near an eigenvector. So one that misses the goal gives way to its cluster's best.
   *
   * @param dual W, with WᴴM V = I
   * @param tolerance on the vectors
   * @param goal log₂ of the relative residual that will do
   */
  Found of(WidePencil pencil, Wide dual, List<Estimate> estimates, double tolerance, double goal) {
    List<BigComplex> values =
        Arrays.stream(kept).mapToObj(j -> x.centres().get(j).conjugate()).toList();
    try (WidePencil adjoint = pencil.adjoint();
        Wide vectors = decoupled(adjoint, dual, values, tolerance);
        Wide mass = adjoint.mass(vectors, tolerance - basis.largestCentre());
        Wide residual = adjoint.residual(vectors, mass, values, tolerance)) {
      double[] sizes = residual.columnSizes(Frame.negated(frame.columns()));
      double[] lengths = vectors.columnSizes(frame.rows());
      Map<Integer, Integer> best = new HashMap<>();
      for (int k = 0; k < kept.length; k++) {
        sizes[k] = frame.residual(sizes[k] - lengths[k], values.get(k), estimates.get(k).value());
        best.merge(
            discs.clusters()[kept[k]], k, (one, other) -> sizes[one] <= sizes[other] ? one : other);
      }
      int[] chosen = new int[kept.length];
      Arrays.setAll(
          chosen, k -> sizes[k] <= goal ? k : best.getOrDefault(discs.clusters()[kept[k]], k));
      return new Found(
          vectors.mapped(limb -> limb.selectColumns(chosen)),
          Arrays.stream(chosen).mapToDouble(k -> sizes[k]).max().orElseThrow());
    }
  }

  /**
   * A row of V⁻¹ takes on the errors of the other columns of V, times their conditions. This takes
   * them out by Newton's method on KᴴL = MᴴL (D + Z), where Z lies within each cluster, and among
   * the wanted eigenvalues that stand alone. Within those groups L stays dual to V.
   */
  private Wide decoupled(WidePencil adjoint, Wide dual, List<BigComplex> values, double tolerance) {
    int[] groups = discs.clusters().clone();
    Arrays.stream(kept).filter(discs::isAlone).forEach(j -> groups[j] = groups.length);
    int[] ofKept = Arrays.stream(kept).map(j -> groups[j]).toArray();
    Window square = new Window(kept, Window.range(0, kept.length));
    try (Scope scope = new Scope()) {
      Matrix gaps = scope.own(Decoupling.reciprocalGaps(x, groups));
      Matrix factors = scope.own(scope.own(gaps.selectColumns(kept)).conjugate());
      double fine = tolerance - dual.size() - Log2.of(Math.max(1, factors.frobeniusNorm()));
      double finer = fine - basis.right().size();
      Wide vectors = scope.own(dual.mapped(limb -> limb.selectColumns(kept)));
      Wide z =
          scope.own(
              dual.radix().of(scope.own(dual.space().diagonal(new double[kept.length])), fine));
      double moved = Double.POSITIVE_INFINITY;
      for (int step = 0; step < Precision.MOST_ROUNDS && moved > tolerance; step++) {
        try (Scope terms = new Scope()) {
          Wide mass = terms.own(adjoint.mass(terms.own(vectors), finer - basis.largestCentre()));
          Wide plain = terms.own(adjoint.residual(vectors, mass, values, finer));
          Wide residual =
              terms.own(plain.plus(-1, terms.own(mass.times(terms.own(z), finer)), finer));
          Wide projected = terms.own(basis.right().adjointTimes(residual, fine));
          Wide rows = terms.own(projected.mapped(limb -> limb.select(square)));
          Wide inner = terms.own(rows.mapped(limb -> Decoupling.within(limb, ofKept)));
          Wide change = terms.own(dual.times(terms.own(overGaps(projected, factors, fine)), finer));
          z = scope.own(z.plus(1, inner, fine).asExact());
          vectors = scope.own(vectors.plus(1, change, finer).asExact());
          moved = Math.max(change.size(), inner.size() + dual.size()) - SETTLED_BITS;
        }
      }
      return scope.release(vectors);
    }
  }

  /** The entrywise product in doubles, however small the first factor is. */
  private static Wide overGaps(Wide projected, Matrix factors, double tolerance) {
    int exponent = (int) Math.max(tolerance, projected.size());
    try (Matrix rounded = projected.rounded(-exponent);
        Matrix product = rounded.map(Decoupling::entrywiseProduct, factors)) {
      return new Expansion(List.of(new Expansion.Term(product, exponent)), Log2.ZERO)
          .scaled(
              projected.radix(), new int[factors.rows()], new int[factors.columns()], tolerance);
    }
  }
}
