package shatter.api;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** No attempt reached the tolerance. The message says what was reached. */
public final class ToleranceNotMetException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient @Nullable EigenResult best;

  ToleranceNotMetException(String message, @Nullable EigenResult best) {
    super(message);
    this.best = best;
  }

  /**
   * The best result, if there was any. Close it, or it stays cached until it is garbage.
   *
   * @return that result, with its measured error
   */
  public Optional<EigenResult> bestResult() {
    return Optional.ofNullable(best);
  }
}
