package shatter.blockmatrix.kernel;

/**
 * LU factorization on a task's threads. One of them factors a narrow panel, and then each brings a
 * strip of the later columns up to date. With one thread the whole matrix is that panel.
 */
final class ThreadedLu {
  /** A narrower panel leaves less to one thread, and slows the update. */
  private static final int PANEL = 128;

  private ThreadedLu() {}

  /** As {@link MutableBlock#factor}. */
  static int[] factor(NativeBlock all) {
    int[] swaps = new int[Math.min(all.rows(), all.columns())];
    int width = TaskThreads.allowed() == 1 ? all.columns() : PANEL;
    for (int first = 0; first < swaps.length; first += width) {
      int[] own = step(all.rows(first, all.rows()), first, Math.min(all.columns(), first + width));
      for (int i = 0; i < own.length; i++) {
        swaps[first + i] = first + own[i];
      }
    }
    return swaps;
  }

  /** Factors some columns of the rows that have no pivot yet, and returns the swaps among those. */
  private static int[] step(NativeBlock free, int first, int end) {
    int[] swaps = free.columns(first, end).getrf();
    free.columns(0, first).swap(swaps);
    if (end < free.columns()) {
      NativeBlock factors = free.columns(first, first + swaps.length);
      TaskThreads.inStrips(
          end, free.columns(), (from, to) -> update(free.columns(from, to), factors, swaps));
    }
    return swaps;
  }

  /** U₁₂ = L₁₁⁻¹ A₁₂, then A₂₂ −= L₂₁ U₁₂, in some columns. */
  private static void update(NativeBlock strip, NativeBlock factors, int[] swaps) {
    strip.laswp(swaps);
    NativeBlock u12 = strip.rows(0, swaps.length);
    u12.trsm(Substitution.FORWARD, factors.rows(0, swaps.length));
    strip.rows(swaps.length, strip.rows()).gemm(factors.rows(swaps.length, strip.rows()), u12);
  }
}
