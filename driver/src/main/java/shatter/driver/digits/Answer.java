package shatter.driver.digits;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Resource;
import shatter.driver.eigen.Eigenproblem;
import shatter.driver.eigen.Findings;
import shatter.driver.eigen.Solution;
import shatter.driver.journal.Codec;
import shatter.driver.wide.BigComplex;

/**
 * The selected eigenpairs to all their digits. Closing frees the matrices.
 *
 * @param findings with the values rounded to doubles, and the errors of the long ones
 * @param right matrices of doubles whose exact sum is V, the first being V rounded; none if the aim
 *     has no vectors
 * @param left the same for the left vectors
 * @param infinite how many eigenvalues are
 * @param unresolved how many of the eigenpairs that matter have missed their goal
 */
public record Answer(
    Findings findings,
    List<BigComplex> values,
    List<Matrix> right,
    List<Matrix> left,
    int infinite,
    int unresolved,
    Tally tally)
    implements Resource {
  /** The answer in doubles, with the same matrices, not retained. */
  public Solution rounded(Eigenproblem problem) {
    return new Solution(
        problem.aim(),
        findings,
        right.stream().findFirst(),
        left.stream().findFirst(),
        problem.b().isPresent() ? OptionalInt.of(infinite) : OptionalInt.empty(),
        Optional.empty());
  }

  void write(Codec.Out out) {
    findings.write(out);
    out.list(values, BigComplex::write)
        .list(right, (word, to) -> to.matrix(word))
        .list(left, (word, to) -> to.matrix(word))
        .number(infinite, unresolved);
    tally.write(out);
  }

  static Answer read(Codec.In in) {
    return new Answer(
        Findings.read(in),
        in.list(BigComplex::read),
        in.list(Codec.In::matrix),
        in.list(Codec.In::matrix),
        in.integer(),
        in.integer(),
        Tally.read(in));
  }

  @Override
  public void close() {
    Stream.concat(right.stream(), left.stream()).forEach(Matrix::close);
  }
}
