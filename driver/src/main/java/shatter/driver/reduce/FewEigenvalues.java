package shatter.driver.reduce;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.PanelInversion;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.blockmatrix.factor.BlockLu;
import shatter.blockmatrix.factor.TwoNorm;
import shatter.blockmatrix.kernel.Kernels;
import shatter.driver.basis.History;
import shatter.driver.basis.Inverses;
import shatter.driver.basis.Pencil;
import shatter.driver.journal.Codec;
import shatter.driver.region.Ranking;
import shatter.driver.region.Selection;
import shatter.driver.step.Run;
import shatter.driver.tolerance.Tolerances;

/**
 * Restricts a pencil with no infinite eigenvalue to the first few of a ranking, without a cut. The
 * eigenvalues nearest a shift σ are the largest of (A − σB)⁻¹B, which costs one factorization. One
 * matrix's largest need none. {@link BlockArnoldi} finds their right subspace, and then the left.
 *
 * @param leftVectors whether that must be as accurate
 */
public record FewEigenvalues(
    Run run, Pencil pencil, Ranking ranking, boolean leftVectors, Seed seed) {
  /** A left subspace this accurate does for condition numbers and error bounds. */
  private static final double ROUGH = 1e-6;

  /**
   * An eigenvalue this many times nearer to the shift than the last wanted one would drown that.
   */
  private static final double DROWNING = 1e4;

  /** The shift then moves off by this share of the last one's distance. */
  private static final double ASIDE = 0.03;

  /**
   * The first shift lies this far from the point, in the pencil's unit, and so on no exact
   * eigenvalue.
   */
  private static final double OFFSET = 1e-14;

  /** The first shift, and two moves: the distances that a drowned iteration shows are rough. */
  private static final int MOST_SHIFTS = 3;

  /**
   * Each removes most of what an explicit inverse has left in the directions of far eigenvalues.
   */
  private static final int CORRECTIONS = 2;

  /**
   * Orthonormal bases of the right and the left subspace, which the journal holds as local
   * matrices.
   */
  private record Bases(Dense right, Dense left) {
    static final Codec<Bases> CODEC =
        new Codec<>(
            (bases, out) -> out.matrix(bases.right).matrix(bases.left),
            in -> new Bases(in.matrix().toDense(), in.matrix().toDense()));
  }

  /** The last inverse comes first, so that an inverse alone reads as a factorization too. */
  private static final Codec<BlockLu> FACTORS =
      new Codec<>(
          (factors, out) -> {
            out.matrix(factors.last());
            for (BlockLu.Step step : factors.steps()) {
              PanelInversion panel = step.panel();
              out.integers(panel.order()).matrix(panel.inverse()).matrix(panel.multipliers());
              out.matrix(step.upper());
            }
          },
          in -> {
            Matrix last = in.matrix();
            Codec.Reading<BlockLu.Step> step =
                from ->
                    new BlockLu.Step(
                        new PanelInversion(from.integers(), from.matrix(), from.matrix()),
                        from.matrix());
            return new BlockLu(in.list(in.matricesLeft() / 3, step), last);
          });

  /** Whether the selection is one that the iteration can serve, and small beside n. */
  public static boolean suits(Selection selection, int size) {
    return selection.bounds().isEmpty()
        && selection
            .ranking()
            .filter(ranking -> ranking.isLargest() || ranking.target().isPresent())
            .filter(ranking -> BlockArnoldi.suits(size, BlockArnoldi.width(ranking.count())))
            .isPresent();
  }

  /**
   * To one small matrix, for the caller to free; nothing if the iteration is slow or not complete.
   */
  public Optional<Reduction> restriction() {
    if (!BlockArnoldi.suits(pencil.size(), BlockArnoldi.width(ranking.count()))) {
      return Optional.empty();
    }
    Optional<Bases> bases =
        run.journal()
            .step(
                "bases",
                Bases.CODEC.optional(),
                () -> ranking.target().map(this::nearest).orElseGet(this::largest));
    run.journal().forgetAll("inverse");
    return bases.flatMap(this::restricted);
  }

  private Optional<Bases> largest() {
    return bases(
        pencil.a()::apply, pencil.a()::applyAdjoint, values -> OptionalInt.of(ranking.count()));
  }

  private Optional<Bases> nearest(Complex given) {
    // Real eigenvalues are in the same order from a point as from its real part.
    Complex point = pencil.hermitian() ? Complex.real(given.re()) : given;
    Complex shift = point.minus(Complex.real(OFFSET * Math.max(pencil.unit(), point.abs())));
    for (int tried = 0; tried < MOST_SHIFTS; tried++) {
      Reach reach = new Reach(point, shift, ranking.count());
      try (BlockLu factors = factors(shift, tried).orElse(null)) {
        if (factors == null) {
          return Optional.empty();
        }
        Optional<Bases> found =
            bases(
                x -> factors.solve(mass(x, Matrix::apply)),
                x -> factors.solveAdjoint(mass(x, Matrix::applyAdjoint)),
                reach);
        if (found.isPresent() || reach.drowned.isEmpty()) {
          return found.map(bases -> corrected(bases, factors));
        }
      }
      shift = point.minus(Complex.real(ASIDE * reach.drowned.getAsDouble()));
    }
    return Optional.empty();
  }

  /** Wants all eigenvalues in a disc about the shift that holds the nearest ones to the point. */
  private static final class Reach implements BlockArnoldi.Wanted {
    private final Complex offset;
    private final int count;

    /** How far off the others lie, once one eigenvalue is found to drown them. */
    private OptionalDouble drowned = OptionalDouble.empty();

    Reach(Complex point, Complex shift, int count) {
      offset = shift.minus(point);
      this.count = count;
    }

    @Override
    public OptionalInt of(List<Complex> ritzValues) {
      double beyond = 1 / ritzValues.get(count).abs();
      if (beyond * ritzValues.get(0).abs() > DROWNING && offset.abs() < beyond / DROWNING) {
        drowned = OptionalDouble.of(beyond);
        return OptionalInt.empty();
      }
      double last =
          ritzValues.stream()
              .mapToDouble(mu -> Complex.ONE.over(mu).plus(offset).abs())
              .sorted()
              .skip(count - 1)
              .findFirst()
              .orElseThrow();
      return OptionalInt.of(
          (int)
              Math.max(
                  count,
                  ritzValues.stream().filter(mu -> mu.abs() * (last + offset.abs()) >= 1).count()));
    }
  }

  private Optional<BlockLu> factors(Complex shift, int number) {
    return run.journal()
        .step(
            "inverse" + number,
            FACTORS.optional(),
            () -> {
              run.progress().stage("factor at the shift");
              try (Matrix shifted = pencil.shifted(shift)) {
                return Inverses.factored(shifted);
              }
            });
  }

  private Dense mass(Dense vectors, BiFunction<Matrix, Dense, Dense> product) {
    return pencil.b().map(b -> product.apply(b, vectors)).orElse(vectors);
  }

  /** The two sides must agree on the number of eigenvalues. */
  private Optional<Bases> bases(
      UnaryOperator<Dense> operator, UnaryOperator<Dense> adjoint, BlockArnoldi.Wanted wanted) {
    return new BlockArnoldi(
            run, pencil.size(), operator, BlockArnoldi.FULL_ACCURACY, seed.child("right"))
        .dominant(ranking.count(), wanted)
        .flatMap(
            right ->
                (pencil.hermitian()
                        ? Optional.of(right)
                        : new BlockArnoldi(
                                run,
                                pencil.size(),
                                adjoint,
                                leftVectors ? BlockArnoldi.FULL_ACCURACY : ROUGH,
                                seed.child("left"))
                            .dominant(ranking.count(), values -> OptionalInt.of(right.columns())))
                    .filter(left -> left.columns() == right.columns())
                    .map(left -> new Bases(right, left)));
  }

  private Bases corrected(Bases bases, BlockLu factors) {
    Dense right = corrected(bases.right, factors::solve, Matrix::apply);
    return new Bases(
        right,
        pencil.hermitian()
            ? right
            : corrected(bases.left, factors::solveAdjoint, Matrix::applyAdjoint));
  }

  /**
   * Residual inverse iteration: Q ← Q − (A − σB)⁻¹ (A Q − B Q M), for the M that makes that
   * residual least.
   */
  private Dense corrected(
      Dense basis, UnaryOperator<Dense> solve, BiFunction<Matrix, Dense, Dense> product) {
    Dense q = basis;
    for (int step = 0; step < CORRECTIONS; step++) {
      Dense span = BlockArnoldi.applied(x -> mass(x, product), q).panelBasis();
      Dense image = BlockArnoldi.applied(x -> product.apply(pencil.a(), x), q);
      Dense residual = image.minusProduct(span, span.adjointTimes(image)).toDense();
      q = q.combine(1, BlockArnoldi.applied(solve, residual), -1).toDense().panelBasis();
    }
    return q;
  }

  /** With WᴴB Q = I, the eigenvalues are those of WᴴA Q. A Hermitian pencil keeps W = Q. */
  private Optional<Reduction> restricted(Bases bases) {
    Dense overlap =
        bases.left.adjointTimes(BlockArnoldi.applied(x -> mass(x, Matrix::apply), bases.right));
    Optional<Matrix> factor =
        pencil.hermitian()
            ? Kernels.current()
                .inverseCholesky(overlap.hermitianPart().toDense())
                .map(Matrix.class::cast)
            : Inverses.of(overlap).map(Matrix::adjoint);
    return factor.map(
        mixing -> {
          Dense w = bases.left.times(mixing);
          Dense q = pencil.hermitian() ? w : bases.right;
          Dense image = BlockArnoldi.applied(pencil.a()::apply, q);
          Dense small =
              (pencil.hermitian() ? w.adjointTimes(image).hermitianPart() : w.adjointTimes(image))
                  .toDense();
          double noise =
              w.frobeniusNorm()
                  * image.distance(
                      BlockArnoldi.applied(x -> mass(x, Matrix::apply), q).times(small));
          Tolerances own = new Tolerances(TwoNorm.of(small, seed), pencil.hermitian(), false);
          Space space = pencil.a().space();
          return new Restriction(
              space.copyOf(q),
              Pencil.standard(space.copyOf(small), own),
              space.copyOf(w),
              noise,
              History.NONE);
        });
  }
}
