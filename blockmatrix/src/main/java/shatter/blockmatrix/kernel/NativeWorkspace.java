package shatter.blockmatrix.kernel;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Padding;

/**
 * Buffers cut from one stretch of native memory, which is kept between calls because fresh pages
 * cost more than the copy into them. There are as many workspaces as calls have run at once, and an
 * idle one holds {@link Multiplication#WORKSPACE_BYTES}. What does not fit is allocated for one
 * call.
 */
final class NativeWorkspace implements Workspace {
  private static final Deque<NativeWorkspace> IDLE = new ConcurrentLinkedDeque<>();

  /** A cache line. A fixed alignment also keeps a kernel on the same path for the same input. */
  private static final int ALIGNMENT = Padding.LINE * Double.BYTES;

  private final DoubleBuffer kept = allocate(Multiplication.WORKSPACE_BYTES, memory -> {});
  private final List<Pointer> extra = new ArrayList<>();
  private int used;

  private NativeWorkspace() {}

  static NativeWorkspace borrow() {
    NativeWorkspace idle = IDLE.pollFirst();
    return idle == null ? new NativeWorkspace() : idle;
  }

  @Override
  public DoubleBuffer buffer(int size) {
    if (size > kept.capacity() - used) {
      return allocate((long) size * Double.BYTES, extra::add);
    }
    DoubleBuffer buffer = kept.slice(used, size);
    used += (size + Padding.LINE - 1) / Padding.LINE * Padding.LINE;
    return buffer;
  }

  /** Aligned native memory, which its owner frees. */
  static DoubleBuffer allocate(long wanted, Consumer<Pointer> owner) {
    long bytes = wanted + 2 * ALIGNMENT;
    Pointer memory = bytes > Integer.MAX_VALUE ? null : Pointer.malloc(bytes);
    if (memory == null) {
      throw new OutOfMemoryError("no native buffer of " + bytes + " bytes for OpenBLAS");
    }
    owner.accept(memory);
    return new BytePointer(memory)
        .capacity(bytes)
        .asByteBuffer()
        .alignedSlice(ALIGNMENT)
        .order(ByteOrder.nativeOrder())
        .asDoubleBuffer();
  }

  @Override
  public void multiply(int m, int n, int k, Block a, Block b, double beta, Block c) {
    Callers.blas(
        () ->
            cblas_dgemm(
                CblasColMajor,
                a.transposed() ? CblasTrans : CblasNoTrans,
                b.transposed() ? CblasTrans : CblasNoTrans,
                m,
                n,
                k,
                1,
                start(a),
                a.stride(),
                start(b),
                b.stride(),
                beta,
                start(c),
                c.stride()));
  }

  private static DoubleBuffer start(Block block) {
    return from(block.buffer(), block.offset());
  }

  /** A buffer without its first entries. */
  static DoubleBuffer from(DoubleBuffer buffer, int offset) {
    return buffer.slice(offset, buffer.capacity() - offset);
  }

  /** A buffer with room for a matrix of this shape and field. */
  DoubleBuffer room(int rows, int columns, boolean complex) {
    return buffer(Math.toIntExact((complex ? 2L : 1L) * rows * columns));
  }

  /** Copies a matrix in, with real and imaginary parts interleaved as LAPACK wants them. */
  DoubleBuffer put(Dense matrix) {
    DoubleBuffer buffer = room(matrix.rows(), matrix.columns(), matrix.isComplex());
    NativeBlock.packed(matrix, buffer).put(matrix);
    return buffer;
  }

  @Override
  public void close() {
    extra.forEach(Pointer::free);
    extra.clear();
    used = 0;
    IDLE.addFirst(this);
  }
}
