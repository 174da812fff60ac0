package shatter.driver.hosts;

import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.ExceptionFailure;
import org.apache.spark.FetchFailed;
import org.apache.spark.TaskEndReason;
import org.jspecify.annotations.Nullable;

/**
 * Tells the failure of an executor's own scratch disk from that of the shared storage, which gives
 * the same errors, by whose code has met it.
 */
public final class ScratchFailure {
  private static final Pattern OF_A_DISK =
      Pattern.compile(
          "No space left on device|Disk quota exceeded|Input/output error|Read-only file system"
              + "|Failed to create local dir");

  /** Spark downloads a large block to a file of the fetching executor's. */
  private static final Pattern OF_A_DOWNLOAD =
      Pattern.compile("No space left on device|Disk quota exceeded");

  private static final Pattern PLATFORM =
      Pattern.compile("(java|jdk|sun|net\\.jpountz|org\\.xerial|com\\.github\\.luben)\\..*");
  private static final Pattern SCRATCH_CODE =
      Pattern.compile("org\\.apache\\.spark\\.(storage|shuffle|util|io|network)\\..*");

  private ScratchFailure() {}

  /** The system's words for it, if this or one of its causes is one. */
  public static Optional<String> in(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .filter(cause -> cause instanceof IOException && isInScratchCode(cause))
        .flatMap(cause -> find(OF_A_DISK, cause.getMessage()).stream())
        .findFirst();
  }

  /** The same for how a task has ended. */
  static Optional<String> in(TaskEndReason reason) {
    if (reason instanceof FetchFailed fetch) {
      return find(OF_A_DOWNLOAD, fetch.message());
    }
    return reason instanceof ExceptionFailure failure && failure.exception().isDefined()
        ? in(failure.exception().get())
        : Optional.empty();
  }

  private static boolean isInScratchCode(Throwable failure) {
    return Arrays.stream(failure.getStackTrace())
        .map(StackTraceElement::getClassName)
        .filter(PLATFORM.asMatchPredicate().negate())
        .limit(1)
        .anyMatch(SCRATCH_CODE.asMatchPredicate());
  }

  private static Optional<String> find(Pattern words, @Nullable String message) {
    Matcher found = words.matcher(String.valueOf(message));
    return found.find() ? Optional.of(found.group()) : Optional.empty();
  }
}
