package shatter.jobs.console;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Supplier;
import shatter.driver.hosts.Stall;
import shatter.driver.verdict.Text;

/**
 * Standard error of a running command: one line that is redrawn on a terminal, and a plain line now
 * and then elsewhere. A short run shows neither. Thread-safe.
 */
public final class StatusLine implements AutoCloseable {
  private static final String ERASE = "\r\u001b[K";

  /** A line that wraps cannot be redrawn, and Java cannot ask for the terminal's width. */
  private static final int WIDTH = 79;

  private final PrintWriter err;
  private final boolean terminal = isTerminal();
  private final long start = System.nanoTime();
  private final Timer timer = new Timer("shatter-status", true);
  private Supplier<String> status = () -> "starting Spark";
  private Optional<Stall> stall = Optional.empty();
  private boolean drawn;
  private boolean closed;

  /** Starts showing the status. */
  public StatusLine(PrintWriter err) {
    this.err = err;
    TimerTask redraw =
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        };
    timer.schedule(redraw, terminal ? 1_000 : 15_000, terminal ? 250 : 30_000);
  }

  /** Shows this text from now on. */
  public void show(String text) {
    show(() -> text);
  }

  /** Shows whatever the supplier says at each redraw. */
  public synchronized void show(Supplier<String> source) {
    status = source;
  }

  /** Puts what is being waited for first, where a narrow terminal does not cut it off. */
  public synchronized void stall(Optional<Stall> current) {
    stall = current;
  }

  /** The line as it stands, without the time. */
  synchronized String text() {
    return stall.map(StatusLine::waiting).orElse("") + status.get();
  }

  private static String waiting(Stall stall) {
    return "waiting "
        + Text.duration((double) stall.length().toSeconds())
        + " for "
        + stall.awaited()
        + "; ";
  }

  /** Prints a line that stays, such as a note or a warning. */
  public synchronized void say(String line) {
    erase();
    err.println("shatter: " + Text.printable(line));
  }

  /** Clears the line and shows no more status, so that the command can print its answer. */
  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    erase();
  }

  private synchronized void draw() {
    if (closed) {
      return;
    }
    String elapsed = Text.duration((System.nanoTime() - start) / 1e9);
    String line = "[" + elapsed + "] " + Text.printable(text());
    if (terminal) {
      err.print(ERASE + line.substring(0, Math.min(WIDTH, line.length())));
      err.flush();
      drawn = true;
    } else {
      err.println(line);
    }
  }

  private void erase() {
    if (drawn) {
      err.print(ERASE);
      err.flush();
      drawn = false;
    }
  }

  /** {@link System#console} speaks only of standard input and output, so Linux is asked first. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    if ("dumb".equals(System.getenv("TERM"))) {
      return false;
    }
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException notLinux) {
      return System.console() != null;
    }
  }
}
