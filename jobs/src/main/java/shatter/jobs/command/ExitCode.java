package shatter.jobs.command;

/** How a command ended, as the shell sees it. */
public final class ExitCode {
  /** The result is written and its error was measured. */
  public static final int SUCCESS = 0;

  /** Anything that the other codes do not cover. */
  public static final int FAILURE = 1;

  /** Bad usage or input; nothing is written. */
  public static final int BAD_INPUT = 2;

  /** The best result is kept, without {@code _SUCCESS}. */
  public static final int TOLERANCE_NOT_MET = 3;

  private ExitCode() {}
}
