package shatter.formats.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.ParentNotDirectoryException;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;
import shatter.blockmatrix.BadInputException;

/**
 * A failure of the file system itself, which may pass. A task lets it through, so that Spark tries
 * again, and a command ends with the exit code that makes a scheduler try again.
 */
public final class StorageFailure extends UncheckedIOException {
  private static final long serialVersionUID = 1L;

  /** A local or mounted disk gives these in the same classes as a wrong path. */
  private static final Pattern PASSING =
      Pattern.compile(
          "Input/output error|Stale (NFS )?file handle|Too many open files|No space left"
              + "|quota exceeded|not connected|timed out|Host is down");

  public StorageFailure(IOException cause) {
    super(reason(cause), cause);
  }

  /** The message is what could not be done, and then why. */
  public StorageFailure(String what, IOException cause) {
    super(what + ": " + reason(cause), cause);
  }

  /**
   * Throws one if a local or mounted disk is behind this failure. Hadoop reports that as an error
   * without a path, on the driver or in a task.
   */
  public static void throwIfOfDisk(String what, Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof StorageFailure || cause instanceof BadInputException) {
        return;
      }
      if (cause instanceof FSError && cause.getCause() instanceof IOException ofDisk) {
        throw new StorageFailure(what, ofDisk);
      }
    }
  }

  /** Bad input if the file system has refused the request, and otherwise a failure of its own. */
  public static RuntimeException orBadInput(String what, IOException cause) {
    return isRefusal(cause)
        ? new BadInputException(what + ": " + reason(cause), cause)
        : new StorageFailure(what, cause);
  }

  /**
   * Whether the file system works, and says that the path is wrong or forbidden. What is not known
   * to be that counts as an outage: a needless retry costs little, and a missing one a night's run.
   */
  public static boolean isRefusal(IOException e) {
    if (e instanceof FileNotFoundException || e instanceof FileSystemException) {
      return !PASSING.matcher(String.valueOf(e.getMessage())).find();
    }
    return e instanceof AccessControlException
        || e instanceof ParentNotDirectoryException
        || e instanceof FileAlreadyExistsException
        || e instanceof UnsupportedFileSystemException
        // S3A's word for a missing bucket. Its jar is not always there.
        || e.getClass().getSimpleName().equals("UnknownStoreException");
  }

  /** One line. A subclass is named, since its message is often no more than a path. */
  public static String reason(Throwable e) {
    String kind = e.getClass() == IOException.class ? "" : e.getClass().getSimpleName() + ": ";
    return kind + String.valueOf(e.getMessage()).lines().findFirst().orElse("");
  }
}
