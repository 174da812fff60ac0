package shatter.blockmatrix.kernel;

/** Chooses this JVM's kernel, once. */
public final class Kernels {
  private static final Kernel CURRENT = OpenBlasKernel.load();

  private Kernels() {}

  public static Kernel current() {
    return CURRENT;
  }
}
