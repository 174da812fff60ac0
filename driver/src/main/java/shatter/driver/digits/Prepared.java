package shatter.driver.digits;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.blockmatrix.Space;
import shatter.driver.basis.Pencil;
import shatter.driver.digits.Frame.Trait;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.Eigenproblem;
import shatter.driver.reduce.Components;
import shatter.driver.reduce.Congruence;
import shatter.driver.reduce.Reduction;
import shatter.driver.reduce.ShiftInvert;
import shatter.driver.scaling.Scaling;
import shatter.driver.scaling.Scaling.Fit;
import shatter.driver.step.Run;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Expansion;
import shatter.driver.wide.Log2;
import shatter.driver.wide.Radix;
import shatter.driver.wide.Wide;

/**
 * The input after the steps that round nothing: without what couples its diagonal blocks if no
 * vectors are wanted, scaled, and shifted if it is a pencil. Closing frees its limbs.
 */
final class Prepared implements Resource {
  /** The input is converted to so many more bits than a round needs, to serve a few rounds. */
  private static final int SPARE_BITS = 128;

  /** σ where doubles cannot tell A − σB from a singular matrix: any that is no simple number. */
  private static final double ANY_SHIFT = 0.7390851332151607;

  /** The bits of σ that are kept, so that M is no longer than it has to be. */
  private static final int SHIFT_BITS = 16;

  private final Frame frame;
  private final List<Entries> inputs;
  private @Nullable WidePencil converted;
  private double reached;

  private Prepared(Frame frame, List<Entries> inputs) {
    this.frame = frame;
    this.inputs = inputs;
  }

  /** The exact entries are those of A, and then of B if there is one. */
  static Prepared of(Run run, Eigenproblem problem, List<Entries> exact) {
    run.progress().stage("measure");
    Seed seed = new Seed(run.seed()).child("digits");
    try (Scope scope = new Scope()) {
      Pencil input = scope.own(Pencil.of(problem.a(), problem.b(), seed));
      Optional<Components> blocks =
          problem.b().isPresent()
              ? Components.of(run, problem.a(), problem.b().get())
              : Components.of(run, problem.a());
      boolean decouples = problem.aim() == Aim.VALUES || problem.aim() == Aim.COUNT;
      UnaryOperator<Matrix> kept =
          decouples && blocks.isPresent() ? blocks.get()::decoupled : Matrix::retain;
      Matrix a = scope.own(kept.apply(problem.a()));
      Optional<Matrix> b = problem.b().map(kept).map(scope::own);
      Pencil plain = decouples && blocks.isPresent() ? scope.own(Pencil.of(a, b, seed)) : input;
      // The least norm of coupled blocks is at no finite scaling.
      Optional<Scaling> scaling =
          fits(problem, plain).stream()
              .map(
                  fit ->
                      fit == Fit.LEAST_NORM && !decouples && blocks.isPresent()
                          ? Fit.BALANCED
                          : fit)
              .flatMap(fit -> Scaling.of(fit, run, a, plain).stream().limit(1))
              .findFirst();
      Pencil scaled = scaling.map(it -> scope.own(it.applied(a, b, seed))).orElse(plain);
      Frame frame = frame(run, seed, input, scaled, scaling);
      List<Entries> inputs = new ArrayList<>();
      for (Entries entries : exact) {
        inputs.add(
            exponent -> {
              try (Expansion whole = entries.to(exponent)) {
                return whole.mapped(kept);
              }
            });
      }
      if (a.frobeniusNorm() == 0) {
        // Zero is exact, however long the entries are that were left out.
        Space space = a.space();
        inputs.set(0, exponent -> zero(space, frame.size()));
      }
      return new Prepared(frame, inputs);
    }
  }

  private static Expansion zero(Space space, int size) {
    try (Matrix zero = space.diagonal(new double[size])) {
      return Expansion.of(zero);
    }
  }

  /** A diagonalization's error is measured by norms, which a scaling does not keep. */
  private static List<Fit> fits(Eigenproblem problem, Pencil input) {
    if (!problem.options().balance() || problem.aim().diagonalizes()) {
      return List.of();
    }
    if (input.b().isPresent()) {
      return input.hermitian() ? List.of(Fit.SYMMETRIC) : List.of(Fit.UNITS, Fit.EQUILIBRATED);
    }
    return input.hermitian() ? List.of() : List.of(Fit.LEAST_NORM);
  }

  private static Frame frame(
      Run run, Seed seed, Pencil input, Pencil scaled, Optional<Scaling> scaling) {
    boolean pencil = input.b().isPresent();
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    Map.of(
            Trait.REAL, !input.a().isComplex(),
            Trait.HERMITIAN, input.hermitian(),
            Trait.SCALED, scaling.isPresent(),
            Trait.DEFINITE, pencil && input.hermitian() && isDefinite(run, scaled, seed))
        .forEach(
            (trait, holds) -> {
              if (holds) {
                traits.add(trait);
              }
            });
    int ofA = exponent(scaled.normA());
    int ofB = exponent(scaled.normB());
    int[] none = new int[input.size()];
    return new Frame(
        scaling.map(Scaling::rows).orElse(none),
        scaling.map(Scaling::columns).orElse(none),
        ofA + exponent(scaled.scaleA()),
        ofB + exponent(scaled.scaleB()),
        pencil ? Double.valueOf(shift(run, scaled, seed, ofB - ofA)) : null,
        input.normA() * input.scaleA(),
        input.normB() * input.scaleB(),
        traits);
  }

  private static boolean isDefinite(Run run, Pencil pencil, Seed seed) {
    try (Matrix factor = Congruence.inverseFactor(run, pencil, seed).orElse(null)) {
      return factor != null;
    }
  }

  /** The solver's own σ, times 2 to an exponent. */
  private static double shift(Run run, Pencil scaled, Seed seed, int exponent) {
    try (Reduction found = ShiftInvert.of(run, scaled, seed).orElse(null)) {
      return found instanceof ShiftInvert shifted
          ? Math.scalb(
              Math.rint(Math.scalb(shifted.sigma(), exponent + SHIFT_BITS)) + 0.5, -SHIFT_BITS)
          : ANY_SHIFT;
    }
  }

  private static int exponent(double size) {
    return size == 0 ? 0 : Math.getExponent(size);
  }

  Frame frame() {
    return frame;
  }

  /** K and M to within a tolerance. They stay this object's, until the next call. */
  WidePencil to(double tolerance) {
    if (converted != null && reached <= tolerance) {
      return converted;
    }
    close();
    reached = tolerance - SPARE_BITS;
    try (Wide a = scaled(inputs.get(0), frame.exponentA())) {
      Double shift = frame.shift();
      if (shift == null) {
        converted = new WidePencil(a.retain(), Optional.empty());
      } else {
        List<BigComplex> sigma =
            Collections.nCopies(frame.size(), BigComplex.of(Complex.real(shift)));
        try (Wide b = scaled(inputs.get(1), frame.exponentB());
            Wide product = b.timesDiagonal(sigma, reached)) {
          Wide m = a.plus(-1, product, reached);
          converted = new WidePencil(b.retain(), Optional.of(m));
        }
      }
    }
    if (converted.k().error() == Log2.ZERO
        && converted.m().stream().allMatch(m -> m.error() == Log2.ZERO)) {
      reached = Log2.ZERO;
    }
    return converted;
  }

  private Wide scaled(Entries entries, int exponent) {
    int[] rows = Frame.shifted(frame.rows(), -exponent);
    double stretch =
        Expansion.largest(rows) + Expansion.largest(frame.columns()) + Log2.of(frame.size());
    try (Expansion terms = entries.to((int) Math.floor(reached - stretch))) {
      return terms.scaled(Radix.forOrder(frame.size()), rows, frame.columns(), reached);
    }
  }

  @Override
  public void close() {
    if (converted != null) {
      converted.close();
      converted = null;
    }
  }
}
