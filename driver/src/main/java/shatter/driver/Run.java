package shatter.driver;

import shatter.blockmatrix.Matrix;

/**
 * What every step of a solve shares.
 *
 * @param leafSize a subproblem of at most this many rows goes to LAPACK; 1 means that none does
 */
public record Run(long seed, int leafSize, Journal journal, Progress progress) {
  /** A run that keeps no journal and reports to nobody, as inside a task. */
  public static Run quiet(long seed, int leafSize) {
    return new Run(seed, leafSize, Journal.NONE, Progress.NONE);
  }

  /** The most rows of a square matrix that one task may hold. */
  public int taskLimit(Matrix matrix) {
    return Math.max(leafSize, matrix.space().blockSize());
  }

  /** Whether a square matrix is distributed, but small enough to be moved to one task. */
  public boolean fitsOneTask(Matrix matrix) {
    return matrix.space().isDistributed() && matrix.rows() <= taskLimit(matrix);
  }
}
