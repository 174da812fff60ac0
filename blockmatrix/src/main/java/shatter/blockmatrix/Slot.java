package shatter.blockmatrix;

/** Owns the current iterate of a loop, and frees each one as the next takes its place. */
public final class Slot implements AutoCloseable {
  private Matrix current;

  public Slot(Matrix first) {
    current = first;
  }

  public Matrix get() {
    return current;
  }

  public void set(Matrix next) {
    Matrix previous = current;
    current = next;
    previous.close();
  }

  @Override
  public void close() {
    current.close();
  }
}
