package shatter.blockmatrix.kernel;

/** Triangular solves in OpenBLAS, a strip of the right-hand sides for each of a task's threads. */
final class NativeSubstitution {
  private NativeSubstitution() {}

  /** The right-hand sides become the solution. */
  static void solve(NativeBlock x, Substitution substitution, Lu lu, NativeWorkspace workspace) {
    NativeBlock factors = NativeBlock.of(lu.factors(), workspace);
    if (substitution == Substitution.FORWARD) {
      x.swap(lu.swaps());
    }
    if (substitution == Substitution.FROM_THE_RIGHT) {
      TaskThreads.inStrips(0, x.rows(), (from, to) -> x.rows(from, to).trsm(substitution, factors));
    } else {
      TaskThreads.inStrips(
          0, x.columns(), (from, to) -> x.columns(from, to).trsm(substitution, factors));
    }
  }
}
