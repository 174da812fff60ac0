package shatter.driver.eigen;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Permutations;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.factor.Qr;
import shatter.driver.basis.Eigenbasis;
import shatter.driver.basis.Eigenpairs;
import shatter.driver.basis.Estimate;
import shatter.driver.basis.History;
import shatter.driver.basis.Inverses;
import shatter.driver.basis.Pencil;
import shatter.driver.basis.Spectrum;
import shatter.driver.reduce.Shattering;
import shatter.driver.step.BreakdownException;
import shatter.driver.step.Run;

/**
 * Eigenvectors for eigenvalues that are known, at one inversion of A − λB for each distinct one.
 * One step from a random vector leaves a residual of about the least singular value; on a matrix
 * far from normal, a second would only raise it. A repeated eigenvalue is one subspace, with
 * orthonormal right vectors and left ones that are biorthogonal to them, unless it is defective.
 *
 * @param estimates the eigenvalues, at least one
 * @param good the residual that is enough
 * @param leftVectors whether those must be accurate too, which takes a second inversion
 */
record InverseIteration(
    Run run, Pencil pencil, List<Estimate> estimates, double good, boolean leftVectors, Seed seed) {
  /** So many inversions cost about as much as two whole solves. */
  private static final int MOST_INVERSIONS = 32;

  /** More are allowed as long as they take under this many operations: seconds on one core. */
  private static final double CHEAP = 2e11;

  private static final int MOST_TRIES = 8;

  /** Eigenpairs with vectors of length one, which the caller frees, and the residual of each. */
  record Mended(Eigenpairs pairs, double[] residuals) {}

  /** The copies of one eigenvalue and, for a real pencil, as many of its conjugate or none. */
  private record Group(List<Integer> own, List<Integer> mirrored) {
    List<Integer> members() {
      return Stream.concat(own.stream(), mirrored.stream()).toList();
    }
  }

  /**
   * Vectors of length one for all the eigenvalues, if that is affordable. The caller frees them.
   */
  Optional<Eigenpairs> all() {
    return groups(j -> true)
        .map(
            groups -> {
              try (Eigenpairs fresh = vectors(groups)) {
                return fresh.selected(
                    Permutations.inverse(
                        members(groups).stream().mapToInt(Integer::intValue).toArray()));
              }
            });
  }

  /** The same eigenpairs, measured. */
  Mended measured(Eigenpairs pairs) {
    return new Mended(pairs.retain(), worse(residuals(pairs)));
  }

  /**
   * The same eigenvalues, with new vectors for those with a poor residual if that is affordable.
   */
  Mended mended(Eigenpairs pairs) {
    double[][] before = residuals(pairs);
    double[] residuals = worse(before);
    List<Group> groups = groups(j -> !(residuals[j] <= good)).orElse(List.of());
    if (groups.isEmpty()) {
      return new Mended(pairs.retain(), residuals);
    }
    int count = residuals.length;
    int[][] columns = {Window.range(0, count), Window.range(0, count)};
    try (Eigenpairs fresh = vectors(groups);
        Eigenpairs both = pairs.beside(fresh)) {
      double[][] after = residuals(fresh);
      double[] worseAfter = worse(after);
      int first = 0;
      for (Group group : groups) {
        List<Integer> members = group.members();
        double old = members.stream().mapToDouble(j -> residuals[j]).max().orElseThrow();
        double now = Arrays.stream(worseAfter, first, first + members.size()).max().orElseThrow();
        for (int k = 0; k < members.size() && !(old <= now); k++) {
          int j = members.get(k);
          residuals[j] = 0;
          for (int side = 0; side < 2; side++) {
            // The vectors of a repeated eigenvalue only fit each other.
            boolean replaced = group.own().size() > 1 || !(before[side][j] <= good);
            columns[side][j] = replaced ? count + first + k : j;
            residuals[j] =
                Math.max(residuals[j], replaced ? after[side][first + k] : before[side][j]);
          }
        }
        first += members.size();
      }
      try (Eigenpairs chosen =
          both.mapped(v -> v.selectColumns(columns[0]), w -> w.selectColumns(columns[1]))) {
        return new Mended(
            pairs.with(
                new Eigenbasis(pairs.spectrum(), chosen.right().vectors().retain()),
                chosen.left().retain()),
            residuals);
      }
    }
  }

  /** Those of the right vectors, and of the left ones: zeros if these do not count. */
  private double[][] residuals(Eigenpairs pairs) {
    double[] ofRight = pencil.errors(pairs.right());
    if (!leftVectors) {
      return new double[][] {ofRight, new double[ofRight.length]};
    }
    try (Pencil adjoint = pencil.mapped(Matrix::adjoint)) {
      Eigenbasis left = new Eigenbasis(pairs.spectrum().mapped(Complex::conjugate), pairs.left());
      return new double[][] {ofRight, adjoint.errors(left)};
    }
  }

  private static double[] worse(double[][] sides) {
    return IntStream.range(0, sides[0].length)
        .mapToDouble(j -> Math.max(sides[0][j], sides[1][j]))
        .toArray();
  }

  private static List<Integer> members(List<Group> groups) {
    return groups.stream().flatMap(group -> group.members().stream()).toList();
  }

  /** Those of the wanted eigenvalues, with all their copies; nothing if they are too many. */
  private Optional<List<Group>> groups(IntPredicate wanted) {
    double affordable = Math.max(MOST_INVERSIONS, CHEAP / Math.pow(pencil.size(), 3));
    List<Group> groups = new ArrayList<>();
    BitSet taken = new BitSet();
    for (int j = 0; j < estimates.size() && groups.size() <= affordable; j++) {
      if (wanted.test(j) && !taken.get(j)) {
        Estimate one = estimates.get(j);
        List<Integer> own = copies(one.value(), one.reach(), taken);
        own.forEach(taken::set);
        List<Integer> conjugates =
            pencil.a().isComplex()
                ? List.of()
                : copies(one.value().conjugate(), one.reach(), taken);
        List<Integer> mirrored = conjugates.size() == own.size() ? conjugates : List.of();
        mirrored.forEach(taken::set);
        groups.add(new Group(own, mirrored));
      }
    }
    return groups.size() <= affordable ? Optional.of(groups) : Optional.empty();
  }

  /** Eigenvalues that cannot be told from a value, and so near it that one shift serves them. */
  private List<Integer> copies(Complex value, double reach, BitSet taken) {
    double near = good / 10 * pencil.weight(value) / (pencil.b().isPresent() ? pencil.normB() : 1);
    return IntStream.range(0, estimates.size())
        .filter(
            k ->
                !taken.get(k)
                    && !(estimates.get(k).value().minus(value).abs()
                        > Math.min(near, reach + estimates.get(k).reach())))
        .boxed()
        .toList();
  }

  /** In the order of the groups' members. */
  private Eigenpairs vectors(List<Group> groups) {
    Space space = pencil.a().space();
    List<Space.Placement> rights = new ArrayList<>();
    List<Space.Placement> lefts = new ArrayList<>();
    int column = 0;
    try (Scope scope = new Scope()) {
      for (Group group : groups) {
        run.progress().stage("inverse iteration, " + column + " vectors done");
        Eigenpairs found =
            scope.own(
                subspace(
                    group.own().stream().map(k -> estimates.get(k).value()).toList(),
                    seed.child(column)));
        for (Eigenpairs side :
            group.mirrored().isEmpty()
                ? List.of(found)
                : List.of(found, scope.own(found.mapped(Matrix::conjugate, Matrix::conjugate)))) {
          rights.add(new Space.Placement(side.right().vectors(), 0, column));
          lefts.add(new Space.Placement(side.left(), 0, column));
          column += group.own().size();
        }
      }
      Spectrum spectrum =
          new Spectrum(members(groups).stream().map(k -> estimates.get(k).value()).toList(), 0);
      Eigenbasis right =
          new Eigenbasis(spectrum, scope.own(space.assemble(pencil.size(), column, rights)));
      return new Eigenpairs(
              right,
              scope.own(space.assemble(pencil.size(), column, lefts)),
              List.of(),
              History.NONE)
          .directions();
    }
  }

  /** The vectors of one eigenvalue's copies. */
  private Eigenpairs subspace(List<Complex> copies, Seed own) {
    Spectrum spectrum = new Spectrum(copies, 0);
    Complex shift = copies.stream().filter(Complex::isReal).findFirst().orElse(copies.get(0));
    try (Scope scope = new Scope()) {
      Matrix inverse = scope.own(resolvent(shift, Inverses::right));
      Matrix start =
          scope.own(inverse.space().gaussian(pencil.size(), copies.size(), false, own, 1));
      Matrix right = scope.own(inverse.times(start));
      Matrix basis = copies.size() == 1 ? right : scope.own(Qr.basis(right));
      boolean semisimple =
          copies.size() > 1
              && Arrays.stream(pencil.errors(new Eigenbasis(spectrum, basis)))
                  .allMatch(error -> error <= good);
      Matrix v = semisimple ? basis : right;
      Matrix w =
          scope.own(
              (leftVectors ? scope.own(resolvent(shift, Inverses::of)) : inverse).adjointTimes(v));
      Matrix left =
          semisimple ? pencil.biorthogonal(scope.own(Qr.basis(w)), v).map(scope::own).orElse(w) : w;
      return new Eigenpairs(
          new Eigenbasis(spectrum, v.retain()), left.retain(), List.of(), History.NONE);
    }
  }

  /**
   * A rounding error's worth of noise keeps the inverse from overflowing. A pivot can still round
   * to zero, and then the noise grows.
   */
  private Matrix resolvent(Complex value, Function<Matrix, Optional<Matrix>> inversion) {
    try (Matrix shifted = pencil.shifted(value)) {
      for (int tries = 1; tries <= MOST_TRIES; tries++) {
        try (Matrix nearby =
            Shattering.real(2 * tries * Matrix.EPSILON)
                .applied(shifted, pencil.weight(value), seed.child("noise").child(tries))) {
          Optional<Matrix> inverse = inversion.apply(nearby);
          if (inverse.isPresent()) {
            return inverse.get();
          }
        }
      }
    }
    throw BreakdownException.noConvergence("inverse iteration");
  }
}
