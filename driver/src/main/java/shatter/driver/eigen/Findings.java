package shatter.driver.eigen;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Resource;
import shatter.driver.basis.Estimate;
import shatter.driver.basis.History;
import shatter.driver.journal.Codec;

/**
 * The selected eigenvalues, with what was measured of them and how they came about.
 *
 * @param estimates those that are selected or may be, in {@link Estimate#ORDER}
 * @param undecided those of them that lie within their error of the selection's boundary
 * @param uncomputed how many more are sure to be selected, by cuts alone
 */
public record Findings(
    List<Estimate> estimates,
    List<Complex> undecided,
    int uncomputed,
    Accuracy accuracy,
    History history)
    implements Resource {
  static final Codec<Findings> CODEC = new Codec<>(Findings::write, Findings::read);

  public void write(Codec.Out out) {
    out.list(estimates, Estimate::write)
        .list(undecided, (value, to) -> to.complex(value))
        .number(uncomputed);
    out.number(
        accuracy.norm(),
        accuracy.radius(),
        accuracy.backwardError(),
        accuracy.residual(),
        accuracy.eigenvectorCondition());
    history.write(out);
  }

  public static Findings read(Codec.In in) {
    return new Findings(
        in.list(Estimate::read),
        in.list(Codec.In::complex),
        in.integer(),
        new Accuracy(in.number(), in.number(), in.number(), in.number(), in.number()),
        History.read(in));
  }

  public List<Complex> values() {
    return estimates.stream().map(Estimate::value).toList();
  }

  /** How many eigenvalues are selected or may be. */
  public int selected() {
    return uncomputed + estimates.size();
  }

  /** How many are sure to be selected. */
  public int certain() {
    return selected() - undecided.size();
  }

  /** How many have an error above this. */
  public long beyond(double limit) {
    return estimates.stream().filter(one -> !(one.error() <= limit)).count();
  }

  /** How many are sure to lie right of the imaginary axis. */
  public long unstable() {
    return estimates.stream().filter(one -> one.value().re() > one.reach()).count();
  }

  /** How many lie on that axis, or too near it to say. */
  public long marginal() {
    return estimates.stream().filter(one -> !(Math.abs(one.value().re()) > one.reach())).count();
  }

  /** The same eigenvalues, measured again. */
  Findings with(List<Estimate> others, Accuracy measured) {
    return new Findings(others, undecided, uncomputed, measured, history);
  }

  /** The same with a new condition number for each index. */
  Findings withConditions(IntToDoubleFunction condition, Accuracy measured) {
    return with(
        IntStream.range(0, estimates.size())
            .mapToObj(k -> estimates.get(k).withCondition(condition.applyAsDouble(k)))
            .toList(),
        measured);
  }

  Findings with(History other) {
    return new Findings(estimates, undecided, uncomputed, accuracy, other);
  }

  @Override
  public void close() {
    // There are only numbers.
  }
}
