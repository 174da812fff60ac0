package shatter.blockmatrix.io.storage;

import java.io.IOException;
import java.io.UncheckedIOException;

/** A failure of the file system itself. A task lets it through, so that Spark tries again. */
public final class StorageFailure extends UncheckedIOException {
  private static final long serialVersionUID = 1L;

  public StorageFailure(IOException cause) {
    super(String.valueOf(cause.getMessage()), cause);
  }
}
