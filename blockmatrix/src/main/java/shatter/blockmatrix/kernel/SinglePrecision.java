package shatter.blockmatrix.kernel;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;

/**
 * A workspace whose buffers hold floats, which multiply twice as fast. Entries are rounded to whole
 * numbers on their way in, since subnormal products would be slow: see {@link #scale}.
 */
final class SinglePrecision implements Workspace {
  /** No product of two such norms overflows, even with the sums of the fast schemes. */
  private static final int NORM_EXPONENT = 50;

  private final NativeWorkspace memory = NativeWorkspace.borrow();
  private final IdentityHashMap<DoubleBuffer, FloatBuffer> floats = new IdentityHashMap<>();
  private final float[] column = new float[Multiplication.EDGE];

  /** The power of two by which to multiply a factor of this Frobenius norm. */
  static double scale(double norm) {
    return Math.scalb(1.0, NORM_EXPONENT - Math.getExponent(norm));
  }

  @Override
  public DoubleBuffer buffer(int size) {
    DoubleBuffer buffer = memory.buffer((size + 1) / 2);
    floats.put(buffer, new FloatPointer(new DoublePointer(buffer)).capacity(size).asBuffer());
    return buffer;
  }

  private FloatBuffer floats(DoubleBuffer buffer, int offset) {
    FloatBuffer all = Objects.requireNonNull(floats.get(buffer));
    return all.slice(offset, all.capacity() - offset);
  }

  @Override
  public void write(double[] from, int count, DoubleBuffer to, int offset) {
    for (int i = 0; i < count; i++) {
      column[i] = (float) Math.rint(from[i]);
    }
    floats(to, offset).put(column, 0, count);
  }

  @Override
  public void read(DoubleBuffer from, int offset, int count, double[] to) {
    floats(from, offset).get(column, 0, count);
    for (int i = 0; i < count; i++) {
      to[i] = column[i];
    }
  }

  @Override
  public void multiply(int m, int n, int k, Block a, Block b, double beta, Block c) {
    Callers.blas(
        () ->
            cblas_sgemm(
                CblasColMajor,
                a.transposed() ? CblasTrans : CblasNoTrans,
                b.transposed() ? CblasTrans : CblasNoTrans,
                m,
                n,
                k,
                1,
                floats(a.buffer(), a.offset()),
                a.stride(),
                floats(b.buffer(), b.offset()),
                b.stride(),
                (float) beta,
                floats(c.buffer(), c.offset()),
                c.stride()));
  }

  @Override
  public void close() {
    memory.close();
  }
}
