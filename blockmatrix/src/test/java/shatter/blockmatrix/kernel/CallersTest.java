package shatter.blockmatrix.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Seed;

class CallersTest {
  @Test
  void everyRoutineWaitsWhileOpenBlasHasAllTheCallersThatItWasBuiltFor() throws Exception {
    Kernel kernel = Kernels.current();
    Dense a = new Seed(1).probes(70, 70, false);
    Dense gram = a.adjointTimes(a).toDense();
    Lu lu = kernel.lu(a);
    Semaphore inside = new Semaphore(0);
    Semaphore leave = new Semaphore(0);
    List<Thread> threads = new ArrayList<>();
    try {
      for (int i = 0; i < Callers.MOST; i++) {
        Runnable stay =
            () -> {
              inside.release();
              leave.acquireUninterruptibly();
            };
        threads.add(started(() -> Callers.blas(stay)));
      }
      inside.acquire(Callers.MOST);
      for (Runnable call :
          List.<Runnable>of(
              () -> a.times(a),
              () -> kernel.lu(a),
              () -> kernel.substitute(lu, Substitution.FORWARD, a),
              () -> kernel.invert(lu),
              () -> kernel.orthonormalBasis(a),
              () -> kernel.inverseCholesky(gram),
              () -> kernel.eigenpairs(a),
              () -> kernel.hermitianEigenpairs(gram),
              () -> kernel.schur(a))) {
        Thread late = started(call);
        threads.add(late);
        while (late.getState() != Thread.State.WAITING) {
          assertTrue(late.isAlive(), "a routine did not wait for its turn");
          Thread.sleep(1);
        }
      }
    } finally {
      leave.release(Callers.MOST);
    }
    for (Thread thread : threads) {
      thread.join();
    }
    assertEquals(0, leave.availablePermits());
  }

  private static Thread started(Runnable work) {
    Thread thread = new Thread(work);
    thread.start();
    return thread;
  }
}
