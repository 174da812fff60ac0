package shatter.blockmatrix.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.blockmatrix.Reference.assertClose;
import static shatter.blockmatrix.Reference.build;
import static shatter.blockmatrix.Reference.random;
import static shatter.blockmatrix.kernel.KernelContractTest.solve;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Product;

class TaskThreadsTest {
  private final Kernel kernel = Kernels.current();

  @ParameterizedTest
  @CsvSource({"2, false", "3, true", "8, true"})
  void multipliesAsOneThreadDoes(int threads, boolean complex) {
    Dense a = random(531, 530, complex, 1);
    Dense b = random(530, 601, complex, 2);
    Dense upper = b.upperTriangle().toDense();
    for (Product.Form form : Product.Form.values()) {
      for (int crossover : new int[] {1, Integer.MAX_VALUE}) {
        Supplier<Dense> product =
            () -> {
              Dense sum = Dense.zeros(531, 601, complex);
              Mosaic right = Mosaic.of(form == Product.Form.UPPER_RIGHT ? upper : b);
              Multiplication.of(Product.PLAIN.in(form), Mosaic.of(a), right)
                  .addTo(kernel, crossover, HeapBlock.of(sum));
              return sum;
            };
        assertClose(product.get(), TaskThreads.using(threads, product), 1e-13);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void factorsAndSolvesAsOneThreadDoes(boolean complex) {
    for (int[] size : new int[][] {{700, 390}, {200, 450}, {257, 257}, {128, 129}, {3, 3}}) {
      Dense a = random(size[0], size[1], complex, 3);
      Lu threaded = TaskThreads.using(3, () -> kernel.lu(a));
      assertArrayEquals(kernel.lu(a).swaps(), threaded.swaps());
      assertClose(kernel.lu(a).factors(), threaded.factors(), 1e-11);
    }
    Dense a = random(200, 200, complex, 4);
    Dense b = random(200, 301, complex, 5);
    assertClose(b, a.times(TaskThreads.using(4, () -> solve(kernel, kernel.lu(a), b))), 1e-10);
    Dense singular = build(200, 200, complex, (i, j) -> j == 150 ? Complex.ZERO : a.get(i, j));
    assertEquals(150, TaskThreads.using(2, () -> kernel.lu(singular)).firstZeroPivot());
  }

  @Test
  void tasksSideBySideGetTheBitsThatEachGetsAlone() {
    Dense a = random(400, 400, true, 6);
    Supplier<Dense> task =
        () -> TaskThreads.using(3, () -> solve(kernel, kernel.lu(a.times(a)), a));
    Dense alone = task.get();
    List<CompletableFuture<Dense>> together =
        Stream.generate(() -> CompletableFuture.supplyAsync(task, work -> new Thread(work).start()))
            .limit(6)
            .toList();
    together.forEach(result -> assertClose(alone, result.join(), 0));
  }

  @Test
  void theAllowanceEndsWithItsWork() {
    Set<Thread> used = ConcurrentHashMap.newKeySet();
    TaskThreads.using(
        2,
        () -> {
          TaskThreads.inStrips(0, 1000, (from, to) -> used.add(Thread.currentThread()));
          return true;
        });
    assertEquals(2, used.size());
    assertEquals(1, TaskThreads.allowed());
  }

  @Test
  void failureOfOnePartWaitsForTheOthersAndIsReported() {
    for (int failing = 0; failing < 2; failing++) {
      int culprit = failing;
      RuntimeException fault = new IllegalStateException();
      CompletableFuture<Boolean> failed = new CompletableFuture<>();
      Set<Integer> finished = ConcurrentHashMap.newKeySet();
      RuntimeException thrown =
          assertThrows(
              RuntimeException.class,
              () ->
                  TaskThreads.run(
                      3,
                      part -> {
                        if (part == culprit) {
                          failed.complete(true);
                          throw fault;
                        }
                        assertTrue(failed.join());
                        random(200, 200, true, part).inverse().close();
                        finished.add(part);
                      }));
      assertSame(fault, thrown instanceof CompletionException ? thrown.getCause() : thrown);
      assertEquals(2, finished.size());
    }
  }
}
