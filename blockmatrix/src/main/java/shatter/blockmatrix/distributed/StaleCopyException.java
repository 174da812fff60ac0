package shatter.blockmatrix.distributed;

/**
 * A task was tried again after an earlier try had begun to change its working copy. Those entries
 * are lost, as they would be with their executor.
 */
public final class StaleCopyException extends IllegalStateException {
  private static final long serialVersionUID = 1L;

  StaleCopyException(String fate) {
    super("the working copy of a piece " + fate);
  }
}
