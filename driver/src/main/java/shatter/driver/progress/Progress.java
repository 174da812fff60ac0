package shatter.driver.progress;

/**
 * Hears how a solve is going, on the thread that is about to launch the jobs in question. Calls
 * come from many threads. An exception thrown here ends the solve.
 */
public interface Progress {
  /** Tells nobody. */
  Progress NONE = new Progress() {};

  /** This thread begins a stage of that name. */
  default void stage(String name) {}

  /** A sign iteration on a matrix of this size begins this step, counted from one. */
  default void newtonStep(int size, int step) {}

  /** One side's invariant subspace of a matrix of this size is about to be taken from its sign. */
  default void subspace(int size) {}

  /** This thread takes up a subproblem of this many rows, until {@link #leave}. */
  default void enter(int size) {}

  /** This thread has done its step of a subproblem. */
  default void leave() {}

  /** This many more eigenvalues are found in the current attempt. */
  default void solved(int eigenvalues) {}

  /** The solve starts, or starts over. The first attempt is 1. */
  default void attempt(int number, String method) {}

  /** A round of a solve to many digits begins, after so many eigenvalues have got theirs. */
  default void round(int number, int bits, int resolved) {}

  /** Something that the user should read later too, such as why an attempt fell short. */
  default void note(String line) {}
}
