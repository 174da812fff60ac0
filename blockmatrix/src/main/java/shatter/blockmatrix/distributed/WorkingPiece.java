package shatter.blockmatrix.distributed;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Resource;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.kernel.Kernels;
import shatter.blockmatrix.kernel.MutableBlock;
import shatter.blockmatrix.kernel.WorkingCopy;
import shatter.blockmatrix.kernel.WorkingMemory;

/**
 * A piece between two steps of an inversion. The next step's task takes its working copy over and
 * changes it in place, which stamps this piece as stale. Other tasks read only its excerpts, which
 * are copied out once, before that.
 *
 * <p>A piece that Spark spills or sends elsewhere first moves to the heap. So does one for which
 * there is no native memory. It then never gets stale, and each step copies it in and out, with the
 * same bits.
 */
@DefaultSerializer(JavaSerializer.class)
final class WorkingPiece implements Serializable, Resource {
  private static final long serialVersionUID = 1L;

  /** What other tasks need of a piece. */
  enum Excerpt {
    PANEL,
    PIVOT_ROWS
  }

  /** The size of its entries. */
  final long bytes;

  private final EnumMap<Excerpt, Dense> excerpts = new EnumMap<>(Excerpt.class);
  private transient @Nullable WorkingCopy copy;
  private @Nullable Dense onHeap;
  private String stamp = "was freed";

  /**
   * Takes a copy over.
   *
   * @param speculative whether Spark may run the next step's task twice at once
   */
  WorkingPiece(WorkingCopy copy, boolean complex, boolean speculative) {
    this.copy = copy;
    bytes = (long) Dense.bytes(copy.all().rows(), copy.all().columns(), complex);
    if (speculative || WorkingMemory.isExhausted()) {
      moveToHeap();
    }
  }

  /** The same entries for everyone who asks, of whom the first must come before the next step. */
  synchronized Dense excerpt(Excerpt which, Function<MutableBlock, Dense> cut) {
    return excerpts.computeIfAbsent(
        which, unused -> cut.apply((onHeap == null ? fresh() : WorkingCopy.over(onHeap)).all()));
  }

  /**
   * Does the next step on the entries. Its piece takes the copy over.
   *
   * @throws StaleCopyException if the step has begun before
   */
  Piece advance(Function<WorkingCopy, Piece> step) {
    try {
      return freeingOnFailure(handOver(), step);
    } catch (StaleCopyException again) {
      throw again;
    } catch (RuntimeException | Error failure) {
      // Spark reports only the last try's failure.
      synchronized (this) {
        stamp = "was changed by a task that failed with " + failure;
      }
      throw failure;
    }
  }

  /** Makes a piece of a copy, which it takes over. */
  static Piece freeingOnFailure(WorkingCopy copy, Function<WorkingCopy, Piece> step) {
    try (Scope scope = new Scope()) {
      Piece next = step.apply(scope.own(copy));
      scope.release(copy);
      return next;
    }
  }

  private synchronized WorkingCopy handOver() {
    if (onHeap != null) {
      return Kernels.current().workingCopy(onHeap);
    }
    WorkingCopy taken = fresh();
    copy = null;
    stamp = "was changed by an earlier try of its task";
    return taken;
  }

  private WorkingCopy fresh() {
    if (copy == null) {
      throw new StaleCopyException(stamp);
    }
    return copy;
  }

  private synchronized void moveToHeap() {
    if (copy != null) {
      onHeap = copy.all().take();
      close();
    }
  }

  private synchronized void writeObject(ObjectOutputStream out) throws IOException {
    moveToHeap();
    out.defaultWriteObject();
  }

  /** Frees the native memory, if this piece still has it. */
  @Override
  public synchronized void close() {
    if (copy != null) {
      copy.close();
      copy = null;
    }
  }
}
