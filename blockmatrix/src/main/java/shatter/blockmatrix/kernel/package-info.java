/**
 * Arithmetic on matrices in one JVM: products, factorizations and LAPACK's eigensolvers, on the
 * OpenBLAS that the jar carries or, where that cannot load, in plain Java.
 *
 * <p>{@link shatter.blockmatrix.kernel.Kernels} chooses between the two. {@link
 * shatter.blockmatrix.kernel.Multiplication} builds every product from real ones of bounded size,
 * and {@link shatter.blockmatrix.kernel.TaskThreads} spreads a call over a task's cores. A {@link
 * shatter.blockmatrix.kernel.WorkingCopy} is a matrix that the kernel changes in place. Internal.
 */
package shatter.blockmatrix.kernel;
