package shatter.driver.partial;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Slot;
import shatter.driver.Journal;
import shatter.driver.JournalSection;
import shatter.driver.Problem;
import shatter.driver.Run;
import shatter.driver.SplitRecord;

/**
 * An invariant subspace that holds the wanted eigenvalues, and shrinks with each cut. What a cut
 * leaves outside is never looked at again. Closing frees the matrices.
 *
 * <p>It keeps an orthonormal Q, the block B = QᴴA Q, and the W with WᴴA = B Wᴴ and WᴴQ = I.
 */
public final class Enclosure implements AutoCloseable {
  /**
   * How far outside a boundary the cut runs, in units of ‖A‖₂, so that an eigenvalue on the
   * boundary is kept and can be reported. The wider ones go round a patch of the pseudospectrum.
   */
  private static final double[] MARGINS = {1e-6, 1e-3, 3e-2};

  private final Run run;
  private final Problem problem;
  private final Cutter cutter;
  private final Slot block;
  private final List<SplitRecord> splits = new ArrayList<>();
  private final long start = System.nanoTime();
  private @Nullable Matrix basis;
  private @Nullable Matrix dual;
  private int size;
  private int cuts;
  private int steps;
  private double lastSplit;

  /**
   * Starts as the whole space. The matrix stays the caller's.
   *
   * @param goal the residual to which each subspace is refined, in units of ‖A‖₂
   * @param refineLeft whether W must be as accurate as Q
   */
  public Enclosure(
      Run run, Problem problem, Matrix matrix, double goal, boolean refineLeft, Seed seed) {
    this.run = run;
    this.problem = problem;
    cutter = new Cutter(problem, goal, refineLeft, seed);
    block = new Slot(matrix.retain());
    size = matrix.rows();
  }

  /** How many eigenvalues it holds. With none, it has no block and no basis. */
  public int size() {
    return size;
  }

  /** B, which stays the enclosure's. */
  public Matrix block() {
    return block.get();
  }

  /** Q X, which the caller frees. */
  public Matrix right(Matrix vectors) {
    return basis == null ? vectors.retain() : basis.times(vectors);
  }

  /** W X, which the caller frees. */
  Matrix left(Matrix vectors) {
    return dual == null ? vectors.retain() : dual.times(vectors);
  }

  /** Q, which the caller frees. */
  public Matrix basis() {
    return basis == null ? block().space().identity(size) : basis.retain();
  }

  List<SplitRecord> splits() {
    return List.copyOf(splits);
  }

  double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  /**
   * Drops what lies well outside the bounds, until at most {@code enough} eigenvalues are left. A
   * bound along which no cut succeeds drops nothing.
   */
  void enclose(List<Bound> bounds, int enough) {
    // Real cuts first, since they are cheaper; then those that leave the real axis behind.
    List<Bound> ordered =
        bounds.stream()
            .sorted(
                Comparator.<Bound, Boolean>comparing(bound -> !bound.isSymmetric())
                    .thenComparing(bound -> bound.isHorizontal() && bound.depth(Complex.ZERO) >= 0))
            .toList();
    for (Bound bound : ordered) {
      if (size > enough) {
        enclose(bound, 0);
      }
    }
  }

  /**
   * Drops what lies well outside a bound, unless fewer than {@code least} eigenvalues would be
   * left.
   *
   * @return false if there would be too few
   */
  public boolean enclose(Bound bound, int least) {
    for (double margin : MARGINS) {
      Bound wide = bound.widened(margin * problem.norm());
      // Complex arithmetic would push real eigenvalues off the axis, and cost more than it saves.
      boolean keepsRealAxis = wide.isHorizontal() && wide.depth(Complex.ZERO) >= 0;
      if (keepsRealAxis && (!block().isComplex() || problem.hermitian())) {
        return true;
      }
      int count = narrow(wide, least, size);
      if (count != Cutter.FAILED) {
        return count >= least;
      }
    }
    return true;
  }

  /** Whether all its eigenvalues lie well inside all the bounds, so none needs to be computed. */
  boolean isWellInside(List<Bound> bounds) {
    return size == 0 || bounds.stream().allMatch(this::isWellInside);
  }

  private boolean isWellInside(Bound bound) {
    for (double margin : MARGINS) {
      int count = narrow(bound.widened(-margin * problem.norm()), 1, 0);
      if (count != Cutter.FAILED) {
        return count == size;
      }
    }
    return false;
  }

  /**
   * Counts the eigenvalues inside a bound, and shrinks to them if the count is within the limits.
   *
   * @return the count, or {@link Cutter#FAILED}
   */
  int narrow(Bound bound, int least, int most) {
    int count;
    // The norm is an estimate from below.
    if (problem.norm() > 0 && !bound.misses(2 * problem.norm())) {
      Bound centred = bound.centred(block().trace().times(1.0 / size));
      Cutter.Found found = cut(centred, Math.max(1, least), Math.min(size - 1, most));
      count = found.count();
      steps += found.steps();
      if (!found.matrices().isEmpty()) {
        record(centred, count);
        adopt(found.matrices());
      }
    } else {
      count = bound.depth(Complex.ZERO) > 0 ? size : 0;
    }
    if (count >= least && count <= most) {
      size = count;
    }
    return count;
  }

  private Cutter.Found cut(Bound bound, int least, int most) {
    Run own = JournalSection.of(run, "cut" + cuts);
    Seed seed = cutter.seed().child(cuts++);
    Optional<Journal.Entry> saved = own.journal().load("found");
    if (saved.isPresent()) {
      double[] numbers = saved.get().numbers();
      return new Cutter.Found((int) numbers[0], (int) numbers[1], saved.get().matrices());
    }
    run.progress().stage("select from " + size);
    Cutter.Found found =
        new Cutter(problem, cutter.goal(), cutter.refineLeft(), seed)
            .cut(own, block(), bound, least, most);
    own.journal()
        .save(
            "found",
            new Journal.Entry(found.matrices(), new double[] {found.count(), found.steps()}));
    own.journal().forget("sign");
    return found;
  }

  private void record(Bound bound, int count) {
    int positive = bound.side() > 0 ? count : size - count;
    boolean distributed = block().space().isDistributed() && !run.fitsOneTask(block());
    double now = seconds();
    splits.add(
        new SplitRecord(
            size, size - positive, positive, steps, distributed, lastSplit, now, bound.curve()));
    steps = 0;
    lastSplit = now;
  }

  private void adopt(List<Matrix> found) {
    block.set(found.get(1));
    try (Matrix q = found.get(0);
        Matrix w = found.get(2);
        Matrix nextBasis = right(q);
        Matrix nextDual = problem.hermitian() ? nextBasis.retain() : left(w)) {
      closeBases();
      basis = nextBasis.retain();
      dual = nextDual.retain();
    }
  }

  private void closeBases() {
    if (basis != null && dual != null) {
      basis.close();
      dual.close();
    }
  }

  @Override
  public void close() {
    block.close();
    closeBases();
  }
}
