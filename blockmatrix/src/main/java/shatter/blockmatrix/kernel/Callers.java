package shatter.blockmatrix.kernel;

import java.util.concurrent.Semaphore;
import java.util.function.IntSupplier;

/**
 * Keeps the threads that are inside OpenBLAS at once to as many as it was built for. It has a table
 * of twice so many buffers, of which its own idle threads may hold half. With more callers it
 * warns, and can end the process (OpenBLAS issues 3470 and 4216).
 *
 * <p>A turn lasts for one call, so no thread waits for another while it has one.
 */
public final class Callers {
  /** The {@code MAX_THREADS} of the bundled build. */
  public static final int MOST = 64;

  private static final Semaphore TURNS = new Semaphore(MOST);

  private Callers() {}

  /** Calls a routine of the BLAS. */
  static void blas(Runnable routine) {
    TURNS.acquireUninterruptibly();
    try {
      routine.run();
    } finally {
      TURNS.release();
    }
  }

  /**
   * Calls a routine of LAPACK, and says whether it succeeded. A positive code is a fact about the
   * matrix; a negative one is a fault of the call.
   */
  static boolean lapack(IntSupplier routine) {
    int[] info = new int[1];
    blas(() -> info[0] = routine.getAsInt());
    if (info[0] < 0) {
      throw new IllegalStateException("LAPACK refused a call with code " + info[0]);
    }
    return info[0] == 0;
  }
}
