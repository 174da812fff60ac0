package shatter.api;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import shatter.blockmatrix.distributed.Resources;
import shatter.driver.digits.Precision;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.EigOptions;
import shatter.driver.pseudospectrum.Pseudospectrum;
import shatter.driver.pseudospectrum.Viewport;
import shatter.driver.run.EigenRequest;
import shatter.driver.run.Settings;
import shatter.driver.verdict.Regions;

/**
 * What is asked of a call, which ignores the options that do not concern it. Immutable: each {@code
 * with} method returns a changed copy.
 */
public final class EigenOptions {
  /** Changed only before the options that hold it are made. */
  private static final class Choices {
    OptionalDouble tolerance = EigOptions.DEFAULTS.tolerance();
    OptionalDouble forwardError = OptionalDouble.empty();
    boolean balance = EigOptions.DEFAULTS.balance();
    boolean leftVectors = EigOptions.DEFAULTS.leftVectors();
    boolean unperturbed;
    Optional<Precision> precision = Optional.empty();
    long seed = 1;
    OptionalInt blockSize = OptionalInt.empty();
    OptionalInt leafSize = OptionalInt.empty();
    Optional<Regions> regions = Optional.empty();
    Optional<Viewport> window = Optional.empty();
    OptionalInt grid = OptionalInt.empty();
    ProgressListener listener = (stage, found, size) -> {};

    Choices copy() {
      Choices copy = new Choices();
      copy.tolerance = tolerance;
      copy.forwardError = forwardError;
      copy.balance = balance;
      copy.leftVectors = leftVectors;
      copy.unperturbed = unperturbed;
      copy.precision = precision;
      copy.seed = seed;
      copy.blockSize = blockSize;
      copy.leafSize = leafSize;
      copy.regions = regions;
      copy.window = window;
      copy.grid = grid;
      copy.listener = listener;
      return copy;
    }
  }

  private static final EigenOptions DEFAULTS = new EigenOptions(new Choices());

  private final Choices choices;

  private EigenOptions(Choices choices) {
    this.choices = choices;
  }

  /** {@return the options of a solve that is as accurate as it can be, sized to the cluster} */
  public static EigenOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Asks for ‖A − V D V⁻¹‖₂ ≤ δ‖A‖₂. For a selection, a pencil and every other call it bounds the
   * {@link Result#residual()}. Without this, {@code solve} and {@code schur} fail only above 10⁻⁴,
   * and the others above 10⁻⁸.
   *
   * @param delta above 0 and below 1
   * @return the changed options
   */
  public EigenOptions withTolerance(double delta) {
    require(delta > 0 && delta < 1, "the tolerance must be above 0 and below 1, not " + delta);
    return with(copy -> copy.tolerance = OptionalDouble.of(delta));
  }

  /**
   * Asks for the left eigenvectors too.
   *
   * @param wanted false by default
   * @return the changed options
   */
  public EigenOptions withLeftVectors(boolean wanted) {
    return with(copy -> copy.leftVectors = wanted);
  }

  /**
   * Asks {@code solve} for A's own eigenvalues, each with a vector of small residual, as LAPACK
   * gives them. The vectors may then be dependent, and the tolerance bounds the {@link
   * Result#residual()}.
   *
   * @param wanted false by default
   * @return the changed options
   */
  public EigenOptions withUnperturbed(boolean wanted) {
    return with(copy -> copy.unperturbed = wanted);
  }

  /**
   * Takes the input as exact, and works with as many bits as N correct digits need. Every
   * eigenvalue's error is then within 10⁻ᴺ of the spectral radius; for a diagonalization, ‖A − V D
   * V⁻¹‖₂ ≤ 10⁻ᴺ‖A‖₂ instead. It concerns {@code solve}, {@code eigenvalues} and {@code count}. The
   * digits are in {@link ValuesResult#preciseValues()} and {@link EigenResult#vectorTerms()}.
   *
   * @param digits N, from 1 to 100
   * @return the changed options
   */
  public EigenOptions withDigits(int digits) {
    Precision precision = Refusals.published(() -> new Precision(digits));
    return with(copy -> copy.precision = Optional.of(precision));
  }

  /**
   * Says whether rows and columns may be scaled where that helps. Either way the error is measured
   * against the matrix as given.
   *
   * @param allowed true by default
   * @return the changed options
   */
  public EigenOptions withBalancing(boolean allowed) {
    return with(copy -> copy.balance = allowed);
  }

  /**
   * Sets the seed. The same matrix, options and cluster give the same bits.
   *
   * @param value 1 by default
   * @return the changed options
   */
  public EigenOptions withSeed(long value) {
    return with(copy -> copy.seed = value);
  }

  /**
   * Sets the edge of a tile. The default suits the matrix and the cluster.
   *
   * @param edge at least 1
   * @return the changed options
   */
  public EigenOptions withBlockSize(int edge) {
    require(edge >= 1, "the block size must be at least 1, not " + edge);
    return with(copy -> copy.blockSize = OptionalInt.of(edge));
  }

  /**
   * Sets the most rows of a subproblem that one task finishes with LAPACK. The default suits a
   * task's memory and the cluster's width.
   *
   * @param rows from 1, which bisects to the bottom, to 11,000
   * @return the changed options
   */
  public EigenOptions withLeafSize(int rows) {
    require(
        rows >= 1 && rows <= Resources.LARGEST_LEAF,
        "the leaf size must be from 1 to " + Resources.LARGEST_LEAF + ", not " + rows);
    return with(copy -> copy.leafSize = OptionalInt.of(rows));
  }

  /**
   * Asks that every eigenvalue's error estimate be within ε‖A‖₂.
   *
   * @param epsilon above 0 and below 1
   * @return the changed options
   */
  public EigenOptions withForwardError(double epsilon) {
    require(
        epsilon > 0 && epsilon < 1,
        "the forward error must be above 0 and below 1, not " + epsilon);
    return with(copy -> copy.forwardError = OptionalDouble.of(epsilon));
  }

  /**
   * Asks for a part of the spectrum. A Schur form has it first.
   *
   * @param regions such as {@code re>0}, {@code abs<1}, {@code smallest:6} or {@code
   *     nearest:7@0.3-0.2i}, which are intersected; none for the whole spectrum
   * @return the changed options
   */
  public EigenOptions withSelection(String... regions) {
    Optional<Regions> given = Regions.of(List.of(regions));
    Refusals.published(() -> given.map(Regions::selection));
    return with(copy -> copy.regions = given);
  }

  /**
   * Sets the rectangle of a pseudospectrum. The default lies around the spectrum.
   *
   * @param left the least real part
   * @param right the greatest
   * @param bottom the least imaginary part
   * @param top the greatest
   * @return the changed options
   */
  public EigenOptions withWindow(double left, double right, double bottom, double top) {
    Viewport window = new Viewport(left, right, bottom, top);
    require(
        window.hasArea(),
        "the window needs left < right and bottom < top, not " + List.of(left, right, bottom, top));
    return with(copy -> copy.window = Optional.of(window));
  }

  /**
   * Sets the points on each side of a pseudospectrum's grid. The default suits the matrix.
   *
   * @param points from 2 to 2,000
   * @return the changed options
   */
  public EigenOptions withGrid(int points) {
    require(
        points >= 2 && points <= Pseudospectrum.MOST_POINTS,
        "the grid must have from 2 to "
            + Pseudospectrum.MOST_POINTS
            + " points a side, not "
            + points);
    return with(copy -> copy.grid = OptionalInt.of(points));
  }

  /**
   * Has progress reported.
   *
   * @param listener who hears of it
   * @return the changed options
   */
  public EigenOptions withProgress(ProgressListener listener) {
    return with(copy -> copy.listener = Objects.requireNonNull(listener));
  }

  private EigenOptions with(Consumer<Choices> change) {
    Choices copy = choices.copy();
    change.accept(copy);
    return new EigenOptions(copy);
  }

  private EigOptions asked() {
    return new EigOptions(null, choices.balance, choices.leftVectors)
        .withTolerance(choices.tolerance);
  }

  EigenRequest request() {
    return new EigenRequest(
        asked(),
        choices.regions,
        choices.forwardError,
        choices.precision,
        "the result's unperturbed values");
  }

  Aim aim() {
    return choices.unperturbed ? Aim.PAIRS : Aim.DIAGONALIZATION;
  }

  Settings settings() {
    return new Settings(choices.seed, choices.blockSize, choices.leafSize);
  }

  OptionalDouble tolerance() {
    return choices.tolerance;
  }

  Optional<Regions> regions() {
    return choices.regions;
  }

  Optional<Viewport> window() {
    return choices.window;
  }

  OptionalInt grid() {
    return choices.grid;
  }

  ProgressListener listener() {
    return choices.listener;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
