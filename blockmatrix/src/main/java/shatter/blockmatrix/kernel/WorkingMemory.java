package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.bytedeco.javacpp.Pointer;

/**
 * The native memory of this JVM's {@link WorkingCopy working copies}. Fresh pages cost more than
 * the copy into them, so a stretch that is given back waits a little for the next Newton step.
 */
public final class WorkingMemory {
  /**
   * What copies may hold between their tasks, as a share of the heap's size. That is one matrix of
   * a solve that does not spill, with room to spare.
   */
  public static final double SHARE = 0.125;

  private static final long IDLE_SECONDS = 3;

  /** Reusing a much larger stretch would count as memory in use. */
  private static final int MOST_WASTE = 2;

  private static final List<Stretch> IDLE = new ArrayList<>();
  private static long inUse;

  /** One loan of some memory. */
  static final class Stretch {
    final DoubleBuffer entries;
    private final List<Pointer> memory;

    private Stretch(DoubleBuffer entries, List<Pointer> memory) {
      this.entries = entries;
      this.memory = memory;
    }

    private long bytes() {
      return (long) Double.BYTES * entries.capacity();
    }
  }

  private WorkingMemory() {}

  /** Whether a copy should leave native memory while it waits for its next task. */
  public static synchronized boolean isExhausted() {
    return inUse > limit();
  }

  /** The bytes that copies hold now. */
  public static synchronized long bytesInUse() {
    return inUse;
  }

  private static double limit() {
    return SHARE * (double) Runtime.getRuntime().maxMemory();
  }

  /** At least so many doubles, with any content. */
  static synchronized Stretch borrow(long size) {
    long bytes = Double.BYTES * size;
    Stretch stretch =
        IDLE.stream()
            .filter(idle -> idle.bytes() >= bytes && idle.bytes() / MOST_WASTE <= bytes)
            .min(Comparator.comparingLong(Stretch::bytes))
            .orElse(null);
    if (stretch == null) {
      if (inUse + IDLE.stream().mapToLong(Stretch::bytes).sum() + bytes > limit()) {
        List.copyOf(IDLE).forEach(WorkingMemory::expire);
      }
      List<Pointer> memory = new ArrayList<>();
      stretch = new Stretch(NativeWorkspace.allocate(bytes, memory::add), memory);
    }
    IDLE.remove(stretch);
    inUse += stretch.bytes();
    return stretch;
  }

  static synchronized void giveBack(Stretch used) {
    inUse -= used.bytes();
    // A new identity, so that the timer of an earlier wait cannot end this one.
    Stretch idle = new Stretch(used.entries, used.memory);
    IDLE.add(idle);
    CompletableFuture.delayedExecutor(IDLE_SECONDS, TimeUnit.SECONDS, Runnable::run)
        .execute(() -> expire(idle));
  }

  private static synchronized void expire(Stretch idle) {
    if (IDLE.remove(idle)) {
      idle.memory.forEach(Pointer::free);
    }
  }
}
