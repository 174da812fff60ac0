package shatter.driver.digits;

import java.util.Arrays;
import java.util.List;
import shatter.driver.basis.Estimate;
import shatter.driver.eigen.Aim;
import shatter.driver.eigen.Membership;
import shatter.driver.wide.BigComplex;
import shatter.driver.wide.Log2;

/**
 * A measured basis, held against what was asked for. All is by column of V.
 *
 * @param lengths log₂ ‖v‖, in the input's coordinates
 * @param conditions log₂ (‖v‖ ‖w‖) there
 * @param residuals log₂ of each ‖A v − λ B v‖ / ((‖A‖ + |λ| ‖B‖) ‖v‖), for the value as written
 * @param shortfalls by how many bits each eigenpair misses its goal
 * @param wanted the eigenpairs that matter and fall short
 */
record Assessment(
    Eigenvalues eigenvalues,
    Membership membership,
    double[] lengths,
    double[] conditions,
    double[] residuals,
    double[] shortfalls,
    int[] wanted) {
  /** Writing the vectors, and the noise of a diagonalization, take the rest of the tolerance. */
  private static final int SPARE_BITS = 2;

  static Assessment of(Question question, Basis basis, Similarity x, Gershgorin discs) {
    Frame frame = question.frame();
    int n = frame.size();
    double[] lengths = basis.right().columnSizes(frame.columns());
    double[] sizes = basis.left().columnSizes(frame.rows());
    Arrays.setAll(sizes, j -> sizes[j] + lengths[j]);
    // A row of V⁻¹ takes on the errors of far worse eigenvectors, which grow from round to round.
    double[] conditions = new double[n];
    Arrays.setAll(
        conditions,
        j ->
            discs.isAlone(j) && sizes[j] > basis.conditions()[j] + 1
                ? basis.conditions()[j]
                : sizes[j]);
    Eigenvalues found = Eigenvalues.of(frame, question.precision(), x.centres(), discs, conditions);
    Membership membership = found.select(question.selection(), frame);
    double[] residuals = new double[n];
    double[] shortfalls = found.shortfalls().clone();
    double goal = question.precision().logDelta() - SPARE_BITS;
    for (int j : membership.kept()) {
      Estimate estimate = found.estimates().get(j);
      BigComplex centre = basis.centres().get(j);
      double moved = frame.ofInput(centre, 0).centre().distance(found.values().get(j));
      residuals[j] =
          Double.isFinite(estimate.error())
              ? Log2.sum(
                  frame.residual(x.residuals()[j] - lengths[j], centre, estimate.value()),
                  frame.moved(moved, estimate.value()))
              : 0;
      if (question.aim() == Aim.PAIRS && Double.isFinite(estimate.error())) {
        // The other left vectors are orthogonal to this one's error, which its condition magnifies.
        double magnified =
            question.options().leftVectors() && discs.isAlone(j)
                ? Math.max(
                    0, Log2.of(estimate.condition() * (frame.isPencil() ? frame.normB() : 1)))
                : 0;
        shortfalls[j] = Math.max(shortfalls[j], residuals[j] + magnified - goal);
      } else if (question.aim().diagonalizes()) {
        // ‖(A V − V D) V⁻¹‖ is at most the sum of each residual times its left vector.
        shortfalls[j] = residuals[j] + sizes[j] + Log2.of(n) - goal;
      }
    }
    List<Integer> matter = question.aim() == Aim.COUNT ? membership.undecided() : membership.kept();
    int[] wanted = matter.stream().mapToInt(j -> j).filter(j -> !(shortfalls[j] <= 0)).toArray();
    return new Assessment(found, membership, lengths, conditions, residuals, shortfalls, wanted);
  }

  int[] kept() {
    return membership.kept().stream().mapToInt(j -> j).toArray();
  }

  double worstCondition() {
    return eigenvalues.estimates().stream().mapToDouble(Estimate::condition).max().orElseThrow();
  }

  /** How many eigenpairs have reached their goal. */
  int resolved() {
    return (int) Arrays.stream(shortfalls).filter(bits -> bits <= 0).count();
  }
}
