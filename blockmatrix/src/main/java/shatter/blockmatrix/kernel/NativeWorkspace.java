package shatter.blockmatrix.kernel;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;

import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Dense;

/**
 * Native buffers, kept between calls because fresh pages cost more than the copy into them. There
 * are as many workspaces as calls have run at once, and an idle one holds at most {@link
 * Multiplication#WORKSPACE_BYTES}.
 */
final class NativeWorkspace implements Workspace {
  private static final Deque<NativeWorkspace> IDLE = new ConcurrentLinkedDeque<>();

  /** A cache line. A fixed alignment also keeps a kernel on the same path for the same input. */
  private static final int ALIGNMENT = 64;

  private static final int CHUNK = 1024;

  private final @Nullable Pointer[] memory = new Pointer[BUFFERS];
  private final DoubleBuffer[] buffers = new DoubleBuffer[BUFFERS];

  private NativeWorkspace() {
    Arrays.fill(buffers, DoubleBuffer.allocate(0));
  }

  static NativeWorkspace borrow() {
    NativeWorkspace idle = IDLE.pollFirst();
    return idle == null ? new NativeWorkspace() : idle;
  }

  @Override
  public DoubleBuffer buffer(int number, int size) {
    if (buffers[number].capacity() < size) {
      free(number);
      long bytes = (long) size * Double.BYTES + 2 * ALIGNMENT;
      Pointer allocated = bytes > Integer.MAX_VALUE ? null : Pointer.malloc(bytes);
      if (allocated == null) {
        throw new OutOfMemoryError("no native buffer of " + bytes + " bytes for OpenBLAS");
      }
      memory[number] = allocated;
      buffers[number] =
          new BytePointer(allocated)
              .capacity(bytes)
              .asByteBuffer()
              .alignedSlice(ALIGNMENT)
              .order(ByteOrder.nativeOrder())
              .asDoubleBuffer();
    }
    return buffers[number];
  }

  @Override
  public void multiply(Shape shape, DoubleBuffer a, DoubleBuffer b, double beta, DoubleBuffer c) {
    cblas_dgemm(
        CblasColMajor,
        shape.transposeA() ? CblasTrans : CblasNoTrans,
        shape.transposeB() ? CblasTrans : CblasNoTrans,
        shape.m(),
        shape.n(),
        shape.k(),
        1,
        a,
        shape.strideA(),
        b,
        shape.strideB(),
        beta,
        c,
        shape.m());
  }

  /** A buffer with room for a matrix of this shape and field. */
  DoubleBuffer room(int number, int rows, int columns, boolean complex) {
    return buffer(number, Math.toIntExact((complex ? 2L : 1L) * rows * columns));
  }

  /** Copies a matrix in, with real and imaginary parts interleaved as LAPACK wants them. */
  DoubleBuffer put(int number, Dense matrix) {
    DoubleBuffer buffer = room(number, matrix.rows(), matrix.columns(), matrix.isComplex());
    double[] re = matrix.re();
    double[] im = matrix.im();
    if (!matrix.isComplex()) {
      return buffer.put(0, re);
    }
    double[] pairs = new double[2 * CHUNK];
    for (int at = 0; at < re.length; at += CHUNK) {
      int count = Math.min(CHUNK, re.length - at);
      for (int i = 0; i < count; i++) {
        pairs[2 * i] = re[at + i];
        pairs[2 * i + 1] = im[at + i];
      }
      buffer.put(2 * at, pairs, 0, 2 * count);
    }
    return buffer;
  }

  /** Copies a matrix out: the reverse of {@link #put}. */
  static Dense take(DoubleBuffer buffer, int rows, int columns, boolean complex) {
    Dense matrix = Dense.zeros(rows, columns, complex);
    double[] re = matrix.re();
    double[] im = matrix.im();
    if (!complex) {
      buffer.get(0, re);
      return matrix;
    }
    double[] pairs = new double[2 * CHUNK];
    for (int at = 0; at < re.length; at += CHUNK) {
      int count = Math.min(CHUNK, re.length - at);
      buffer.get(2 * at, pairs, 0, 2 * count);
      for (int i = 0; i < count; i++) {
        re[at + i] = pairs[2 * i];
        im[at + i] = pairs[2 * i + 1];
      }
    }
    return matrix;
  }

  @Override
  public void close() {
    for (int number = 0; number < BUFFERS; number++) {
      if (buffers[number].capacity() > Multiplication.LARGEST_BUFFER + ALIGNMENT) {
        free(number);
      }
    }
    IDLE.addFirst(this);
  }

  private void free(int number) {
    if (memory[number] != null) {
      buffers[number] = DoubleBuffer.allocate(0);
      Pointer.free(memory[number]);
      memory[number] = null;
    }
  }
}
