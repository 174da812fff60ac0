package shatter.driver.digits;

import java.util.List;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Space;
import shatter.driver.eigen.Eigenproblem;
import shatter.driver.journal.Codec;
import shatter.driver.journal.Journal;
import shatter.driver.journal.JournalSection;
import shatter.driver.progress.Relay;
import shatter.driver.step.BreakdownException;
import shatter.driver.step.NoResultException;
import shatter.driver.step.OneTask;
import shatter.driver.step.Run;
import shatter.driver.wide.Log2;

/**
 * Solves an eigenproblem to many digits with the solver for doubles. The eigenvectors V of a
 * shattered matrix do not diagonalize A, but V⁻¹A V has A's eigenvalues and is far less sensitive.
 * So each round forms that to as many digits as V's condition takes, rounds it, and solves again.
 * Once it is nearly diagonal, that is Newton's method.
 *
 * @param taskBytes the heap of one task. A round that fits there runs there
 */
public record DigitSolver(Precision precision, long taskBytes) {
  /** The journal keeps the latest round under {@link #ROUND}: both belong to the format. */
  static final String SECTION = "digits";

  private static final String ROUND = "round";

  /** A task returns less than half of what it holds, and no block may pass 2 GiB. */
  private static final double MOST_TASK_BYTES = 3e9;

  /**
   * The answer, even if the limits end the rounds before it is accurate. The caller frees it.
   *
   * @param exact A, and then B if there is one, of which the problem has the nearest doubles
   * @throws BadInputException if a matrix is not square or not finite, or the pencil is singular
   */
  public Answer solve(Run whole, Eigenproblem problem, List<Entries> exact) {
    Run run = whole.section(SECTION);
    try (Prepared input = Prepared.of(run, problem, exact);
        Scope scope = new Scope()) {
      Question question =
          new Question(
              input.frame(), problem.selection(), problem.aim(), problem.options(), precision);
      Round.End end =
          scope.own(
              run.journal()
                  .load(ROUND)
                  .map(Round.End.CODEC::decode)
                  .orElseGet(
                      () ->
                          Round.End.of(
                              Tally.NONE,
                              Basis.first(input.to(precision.logDelta() + Log2.ROUNDING)))));
      while (end.answer().isEmpty()) {
        try (Round.End last = end) {
          end =
              scope.own(
                  next(run, new Round(question, last.tally()), input, last.next().orElseThrow()));
          scope.release(last);
        }
      }
      return scope.release(end).answer().orElseThrow();
    } catch (BreakdownException stuck) {
      throw new NoResultException(
          "a round gave no result, because " + stuck.getMessage() + "; try another --seed");
    }
  }

  /**
   * Only bases are saved. The answer is always measured against the input of this run, whose later
   * digits the checkpoint's fingerprint does not cover.
   */
  private Round.End next(Run run, Round round, Prepared input, Basis basis) {
    Tally before = round.before();
    run.progress().round(before.rounds() + 1, basis.bits(), before.resolved());
    WidePencil pencil = input.to(basis.inputTolerance());
    JournalSection steps = run.journal().section("steps-" + (before.rounds() + 1));
    Run inner = run.with(steps, Relay.uncounted(run.progress()));
    try (Scope scope = new Scope()) {
      Round.End end =
          scope.own(
              fitsOneTask(run, basis)
                  ? inOneTask(inner, round, pencil, basis)
                  : round.run(inner, pencil, basis));
      if (end.next().isPresent()) {
        run.journal().save(ROUND, Round.End.CODEC.encode(end));
      }
      steps.forgetAll("");
      return scope.release(end);
    }
  }

  private boolean fitsOneTask(Run run, Basis basis) {
    Space space = basis.right().space();
    int size = basis.right().rows();
    return space.isDistributed()
        && size <= Math.max(run.leafSize(), space.blockSize())
        && Precision.bytes(size, basis.bits()) <= Math.min(MOST_TASK_BYTES, taskBytes / 2.0);
  }

  private record Inputs(WidePencil pencil, Basis basis) {
    static final Codec<Inputs> CODEC =
        new Codec<>(
            (inputs, out) -> {
              inputs.pencil.write(out);
              inputs.basis.write(out);
            },
            in -> new Inputs(WidePencil.read(in), Basis.read(in)));
  }

  private static Round.End inOneTask(Run run, Round round, WidePencil pencil, Basis basis) {
    run.progress().stage("in one task");
    Journal.Entry packed = Inputs.CODEC.encode(new Inputs(pencil, basis));
    double[] numbers = packed.numbers();
    OneTask.Work<Round.End> work =
        (there, in) -> {
          Inputs inputs = Inputs.CODEC.decode(new Journal.Entry(List.of(in), numbers));
          return round.run(there, inputs.pencil, inputs.basis);
        };
    return OneTask.run(run, Round.End.CODEC, work, packed.matrices().toArray(Matrix[]::new));
  }
}
