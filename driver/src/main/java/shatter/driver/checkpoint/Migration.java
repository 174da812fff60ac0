package shatter.driver.checkpoint;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.driver.checkpoint.Steps.Step;
import shatter.driver.journal.Journal;
import shatter.driver.journal.Journal.Entry;

/**
 * Reads the steps of format version 1 as those of version 2. No file changes: a step is listed
 * under its new key, and reshaped when it is loaded. No rule applies to a key of version 2, so both
 * kinds can lie in one folder. The solver never asks for an old key that no rule renames.
 */
final class Migration {
  static final int OLD_VERSION = 1;

  private static final int FIRST_VERSION_WITH_LESS_NOISE = 3;

  /** What a solve of its own can lie in: A's own eigenvalues, a diagonal block, a noisy matrix. */
  private static final String SOLVE = "((?:own/)?(?:P[FS]*/)?|rung-?\\d+/)";

  /** The cuts of a round, and its first pass. Later passes are now made in another order. */
  private static final String ROUND = "round(\\d+)/((?:cut\\d+|block/1)/.*)";

  /** Balancing is used only if it shrinks the Frobenius norm by this factor. */
  private static final double BALANCING_GAIN = 4;

  /** A matrix whose norm has a larger binary exponent is brought into range. */
  private static final int LARGEST_EXPONENT = 100;

  private static final int SPLIT_RECORD_LENGTH = 12;
  private static final int ESTIMATE_LENGTH = 5;

  /** Where a history had its count of attempts, and now has the length of their list. */
  private static final int ATTEMPTS = 3;

  private record Rule(Pattern old, String replacement) {}

  private final List<Rule> rules = new ArrayList<>();
  private final Steps steps;
  private final int size;
  private final List<String> settings;

  /** Version 1 brought a matrix into range before balancing it, and so solved a multiple of it. */
  private final boolean rescaled;

  /** Lists the steps under their new keys. It may shuffle the input once. */
  Migration(Steps steps, String settings, Matrix input) {
    this.steps = steps;
    size = Math.min(input.rows(), input.columns());
    this.settings = List.of(settings.split(" "));
    boolean balanced = mayBeBalanced(input);
    rescaled = balanced && Math.abs(Math.getExponent(input.frobeniusNorm())) > LARGEST_EXPONENT;

    rule("(\\d+)/failed", "$1/outcome");
    if (!this.settings.contains("schur")) {
      rule("T.*", "1/$0");
    }
    rule("blocks/(P.*)", "$1");
    String method = hasSelection() ? "cuts" : "whole";
    rule(SOLVE + "scaled/" + ROUND, "$1least_norm-" + method + "-$2/$3");
    rule(SOLVE + "(?:plain/|unbalanced/)?" + ROUND, "$1none-" + method + "-$2/$3");
    // If the matrix was not balanced after all, the solver does not ask for these.
    rule("first/" + ROUND, (balanced ? "balanced" : "none") + "-cuts-$1/$2");
    rule("whole/" + ROUND, "none-whole-$1/$2");
    if (hasNoInfiniteEigenvalues()) {
      rule("equilibrated/(1/.*)", "equilibrated-shift_invert-whole-0/block/$1");
    }
    // A definite pair's curves have other seeds now, so its signs are left out.
    rule(
        "definite/level0/(1/(?:inverted|.*/split|.*/solved))",
        "symmetric-definite-whole-0/block/$1");
    if (hasUntrimmedSubspace()) {
      rule("(rung-?\\d+)/(T.*)", "$1/none-cuts-0/block/1/block/$2");
    }
    steps.rename(this::renamed);
  }

  /** The key in version 2. */
  String renamed(String old) {
    String key = old;
    for (Rule rule : rules) {
      key = rule.old.matcher(key).replaceFirst(rule.replacement);
    }
    return key;
  }

  /** A tree with no permutation beside it was begun on the matrix as it is: on one block. */
  void supplyComponents(Journal journal) {
    if (steps.of("components").isEmpty() && !steps.matching("(\\d+/)?T.*").isEmpty()) {
      double[] order = IntStream.range(0, size).asDoubleStream().toArray();
      journal.save("components", new Entry(List.of(), joined(of(size), order, of(1, size))));
    }
  }

  /**
   * Version 3 differs from 2 only in the γ of a diagonalization's first shattered attempt, which no
   * step records. So a run of version 1 or 2 keeps its own.
   */
  static void supplyNoise(int version, Steps steps, Journal journal) {
    if (version < FIRST_VERSION_WITH_LESS_NOISE && steps.of(Journal.AMPLE_NOISE).isEmpty()) {
      journal.save(Journal.AMPLE_NOISE, new Entry(List.of(), of()));
    }
  }

  /** Whether a step can serve. A Schur split without matrices stood for one that had failed. */
  boolean carriesOver(Manifest step) {
    return !rescaled && !(step.key().endsWith("/split") && step.matrices().isEmpty());
  }

  /** A step as version 2 has it under this new key. The result takes the matrices over. */
  Entry reshaped(String key, Entry old) {
    List<Matrix> matrices = old.matrices();
    double[] numbers = old.numbers();
    if (key.endsWith("/inverted")) {
      try (Matrix inverse = matrices.get(1)) {
        return new Entry(
            List.of(matrices.get(0), inverse.adjoint()), joined(history(numbers), of(0)));
      }
    }
    if (key.endsWith("/outcome")) {
      // No solution, the cause of the failure, and its reason.
      return new Entry(
          matrices, joined(of(0), text("BREAKDOWN"), text("it broke down before the restart")));
    }
    if (key.endsWith("/solved") && matrices.isEmpty()) {
      return new Entry(matrices, findings(numbers));
    }
    if (key.matches("(.*/)?sign\\d*") && numbers.length == 5) {
      // It had no opening steps.
      return new Entry(matrices, joined(Arrays.copyOf(numbers, 4), of(0, numbers[4])));
    }
    boolean lacksNoise =
        key.endsWith("/solved")
            ? matrices.size() == 1 && numbers.length % 2 == 0
            : key.endsWith("/split") && numbers.length == SPLIT_RECORD_LENGTH + matrices.size() / 2;
    return lacksNoise ? new Entry(matrices, joined(numbers, of(0))) : old;
  }

  private static double[] text(String words) {
    return joined(of(words.length()), words.chars().asDoubleStream().toArray());
  }

  /** From estimates, how many are uncomputed, an absolute residual, a norm and a history. */
  private double[] findings(double[] values) {
    int end = 1 + ESTIMATE_LENGTH * (int) values[0];
    double norm = values[end + 2];
    double residual = norm == 0 ? 0 : values[end + 1] / norm;
    double radius =
        hasSelection()
            ? norm
            : IntStream.iterate(1, at -> at < end, at -> at + ESTIMATE_LENGTH)
                .mapToDouble(at -> Math.hypot(values[at], values[at + 1]))
                .max()
                .orElse(0);
    return joined(
        Arrays.copyOf(values, end),
        of(0, values[end], norm, radius, Double.NaN, residual, Double.NaN),
        history(Arrays.copyOfRange(values, end + 3, values.length)));
  }

  /** Numbers that start with a history, which now lists no attempts. */
  private static double[] history(double[] old) {
    double[] numbers = old.clone();
    numbers[ATTEMPTS] = 0;
    return numbers;
  }

  private boolean hasSelection() {
    return settings.stream().anyMatch(word -> word.startsWith("--select="));
  }

  /** No diagonal similarity brings ‖A‖²_F below Σ |aᵢⱼ aⱼᵢ|. */
  private boolean mayBeBalanced(Matrix input) {
    if (!settings.contains("eig")
        || settings.contains("--no-balance")
        || input.rows() != input.columns()) {
      return false;
    }
    try (Matrix means = input.mapWithAdjoint((window, in) -> geometricMeans(in[0], in[1]))) {
      return BALANCING_GAIN * means.frobeniusNorm() < input.frobeniusNorm();
    }
  }

  private static Dense geometricMeans(Dense one, Dense other) {
    Dense means = Dense.zeros(one.rows(), one.columns(), false);
    for (int j = 0; j < one.columns(); j++) {
      for (int i = 0; i < one.rows(); i++) {
        double first = Math.hypot(one.re(i, j), one.im(i, j));
        double second = Math.hypot(other.re(i, j), other.im(i, j));
        means.set(i, j, Math.sqrt(first) * Math.sqrt(second), 0);
      }
    }
    return means;
  }

  /** The finite part of a pencil has another basis now, so its tree must have the full size. */
  private boolean hasNoInfiniteEigenvalues() {
    return steps.matching("equilibrated/1/T/.*").stream()
        .flatMap(step -> manifest(step).stream())
        .allMatch(top -> top.matrices().get(0).rows() == size);
  }

  /**
   * Whether an ordered Schur form stands on the basis that the first round's cuts give. Version 1
   * may have trimmed that by more cuts, the last of which then kept a subspace.
   */
  private boolean hasUntrimmedSubspace() {
    return steps.matching("rung-?\\d+/round\\d+/cut\\d+/found").stream()
        .findFirst()
        .flatMap(this::manifest)
        .filter(last -> last.key().contains("/round0/") && last.matrices().isEmpty())
        .isPresent();
  }

  private Optional<Manifest> manifest(Step step) {
    try {
      return Optional.of(Manifest.read(steps.folder(step)));
    } catch (DamageException notedWhenLoaded) {
      return Optional.empty();
    } catch (IOException e) {
      throw FileJournal.unreadable(steps.folder(step), e);
    }
  }

  private void rule(String old, String replacement) {
    rules.add(new Rule(Pattern.compile("^" + old + "$"), replacement));
  }

  private static double[] of(double... numbers) {
    return numbers;
  }

  private static double[] joined(double[]... parts) {
    return Arrays.stream(parts).flatMapToDouble(DoubleStream::of).toArray();
  }
}
