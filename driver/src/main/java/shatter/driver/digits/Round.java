package shatter.driver.digits;

import java.io.Serializable;
import java.util.Optional;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Seed;
import shatter.driver.journal.Codec;
import shatter.driver.reduce.Shattering;
import shatter.driver.step.BreakdownException;
import shatter.driver.step.Run;

/** One round: measure V⁻¹A V to many digits, and either answer or correct V in doubles. */
record Round(Question question, Tally before) implements Serializable {
  /** If W has grown by so many bits and M V still has no inverse, there is none. */
  private static final int SINGULAR_BITS = 600;

  /** SHATTER takes γ = δ / 8, and the theorem then bounds V's condition by 32 n^2.5 / δ. */
  private static final double NOISE_SHARE = 0.125;

  private static final double THEOREM = 32;

  /** A round ends with the next one's basis, or with the answer. Closing frees that. */
  record End(Tally tally, Optional<Basis> next, Optional<Answer> answer) implements Resource {
    static final Codec<End> CODEC =
        new Codec<>(
            (end, out) -> {
              end.tally.write(out);
              out.list(end.next.stream().toList(), Basis::write)
                  .list(end.answer.stream().toList(), Answer::write);
            },
            in ->
                new End(
                    Tally.read(in),
                    in.list(Basis::read).stream().findFirst(),
                    in.list(Answer::read).stream().findFirst()));

    static End of(Tally tally, Basis next) {
      return new End(tally, Optional.of(next), Optional.empty());
    }

    @Override
    public void close() {
      next.ifPresent(Basis::close);
      answer.ifPresent(Answer::close);
    }
  }

  /** The pencil and the basis stay the caller's, who frees the result. */
  End run(Run run, WidePencil given, Basis basis) {
    Frame frame = question.frame();
    Tally tally = before.after(basis);
    Seed common = new Seed(run.seed()).child("digits");
    Seed seed = common.child(tally.rounds());
    Shattering noise = new Shattering(before.noise(), !frame.is(Frame.Trait.REAL));
    try (Scope scope = new Scope()) {
      WidePencil pencil =
          noise.gamma() == 0 ? given : scope.own(given.shattered(noise, common.child("shatter")));
      run.progress().stage("transform");
      Overlap overlap = scope.own(Overlap.of(pencil, basis, seed));
      if (!overlap.isTrusted()) {
        requireRegular(basis);
        return End.of(tally, basis.withLeft(overlap.mended(basis.left())));
      }
      Similarity x = scope.own(Similarity.of(frame, pencil, basis, overlap));
      Gershgorin discs = Gershgorin.of(x);
      Assessment found = Assessment.of(question, basis, x, discs);
      tally = tally.withResolved(found.resolved());
      if (noise.gamma() == 0 && needsNoise(found)) {
        run.progress()
            .note("the eigenvectors are nearly dependent, so the rounds start again with noise");
        return End.of(
            tally.withNoise(NOISE_SHARE * question.precision().delta()), Basis.first(given));
      }
      if (found.wanted().length > 0 && tally.rounds() < Precision.MOST_ROUNDS) {
        run.progress().stage("correct");
        Basis next = scope.own(new Correction(basis, overlap, x, discs, found).next(run, seed));
        if (next.bits() <= Precision.MOST_BITS && next.resolution() > Double.MIN_EXPONENT) {
          return End.of(tally, scope.release(next));
        }
        next.close();
      }
      run.progress().stage("verify");
      Answer answer =
          new Finish(run, question, given, basis, overlap, x, discs, found, seed).answer(tally);
      return new End(tally, Optional.empty(), Optional.of(answer));
    }
  }

  /** A diagonalization is A's own, unless its vectors are worse than the theorem's would be. */
  private boolean needsNoise(Assessment found) {
    return question.aim().diagonalizes()
        && found.worstCondition() * question.precision().delta()
            > THEOREM * Math.pow(question.frame().size(), 1.5);
  }

  private static void requireRegular(Basis basis) {
    if (basis.aim() == 0 && basis.left().size() > SINGULAR_BITS) {
      throw new BadInputException(
          "the pencil is singular: det(A - zB) vanishes for every z, to 180 digits, so every number"
              + " is an eigenvalue; remove the equations and unknowns that are redundant");
    }
    if (basis.bits() > Precision.MOST_BITS + SINGULAR_BITS) {
      throw BreakdownException.dependentVectors();
    }
  }
}
