package shatter.blockmatrix.kernel;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Chooses this JVM's kernel, once: OpenBLAS, unless it cannot load or the system property {@code
 * shatter.kernel} or the environment variable {@code SHATTER_KERNEL} says {@code portable}.
 */
public final class Kernels {
  private static final Kernel CURRENT =
      choose(
          System.getProperty("shatter.kernel", System.getenv("SHATTER_KERNEL")),
          () -> OpenBlasKernel.load());

  private Kernels() {}

  public static Kernel current() {
    return CURRENT;
  }

  /** The kernel in plain Java, whatever this JVM chose. */
  public static Kernel portable() {
    return PortableKernel.INSTANCE;
  }

  static Kernel choose(@Nullable String wish, Supplier<Kernel> nativeKernel) {
    if ("portable".equalsIgnoreCase(wish)) {
      return portable();
    }
    if (wish != null && !wish.isEmpty()) {
      LoggerFactory.getLogger(Kernels.class)
          .warn("Ignoring the kernel '{}': the only one that can be asked for is portable", wish);
    }
    try {
      return nativeKernel.get();
    } catch (OpenBlasLibrary.DisplacedException e) {
      LoggerFactory.getLogger(Kernels.class)
          .warn(
              "{}, which cannot be mixed with Shatter's OpenBLAS. Using the portable kernel, which is"
                  + " much slower. Run Shatter before any Breeze or MLlib call, or start the JVM with"
                  + " -Ddev.ludovic.netlib.blas.nativeLib=none and -Ddev.ludovic.netlib.lapack.nativeLib=none",
              e.getMessage());
      return portable();
    } catch (LinkageError | RuntimeException e) {
      LoggerFactory.getLogger(Kernels.class)
          .warn(
              "OpenBLAS cannot load on this host ({}). Using the portable kernel, which is much"
                  + " slower. OpenBLAS needs macOS, or Linux with glibc 2.28, and a folder to unpack"
                  + " into that allows writing and execution (-Dorg.bytedeco.javacpp.cachedir=DIR)",
              e.toString());
      return portable();
    }
  }
}
