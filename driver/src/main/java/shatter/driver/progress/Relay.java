package shatter.driver.progress;

/** Passes what it hears within one attempt on to a listener, with a check before each long step. */
public class Relay implements Progress {
  private final Progress listener;
  private final Runnable check;

  public Relay(Progress listener, Runnable check) {
    this.listener = listener;
    this.check = check;
  }

  /** For a solve within a larger one, which counts the eigenvalues itself. */
  public static Progress uncounted(Progress listener) {
    return new Relay(listener, () -> {}) {
      @Override
      public void solved(int eigenvalues) {
        // They are counted when the larger step is done.
      }
    };
  }

  @Override
  public void stage(String name) {
    check.run();
    listener.stage(name);
  }

  @Override
  public void newtonStep(int size, int step) {
    check.run();
    listener.newtonStep(size, step);
  }

  @Override
  public void subspace(int size) {
    check.run();
    listener.subspace(size);
  }

  @Override
  public void note(String line) {
    listener.note(line);
  }

  @Override
  public void enter(int size) {
    listener.enter(size);
  }

  @Override
  public void leave() {
    listener.leave();
  }

  @Override
  public void solved(int eigenvalues) {
    listener.solved(eigenvalues);
  }
}
