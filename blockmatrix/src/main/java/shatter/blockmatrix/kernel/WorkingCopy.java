package shatter.blockmatrix.kernel;

import java.lang.ref.Cleaner;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Resource;

/**
 * A copy of a matrix where a kernel can change it in place. Closing frees it; should nobody close
 * it, the garbage collector does.
 */
public final class WorkingCopy implements Resource {
  private static final Cleaner CLEANER = Cleaner.create();

  private final MutableBlock all;
  private final Cleaner.Cleanable memory;

  WorkingCopy(MutableBlock all, Runnable free) {
    this.all = all;
    memory = CLEANER.register(this, free);
  }

  /** A matrix on the heap, without a copy. Nobody may change it, unless it is the caller's own. */
  public static WorkingCopy over(Dense matrix) {
    return new WorkingCopy(HeapBlock.of(matrix), () -> {});
  }

  /** Its entries, which live until it is closed. */
  public MutableBlock all() {
    return all;
  }

  @Override
  public void close() {
    memory.clean();
  }
}
