package shatter.jobs.deployment;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A network and a table of mounts of its own, which last as long as a process in them. They have no
 * name and no route out, so nothing leaves them and nothing is left of them.
 */
record Machine(Installation installed, Process holder) implements AutoCloseable {
  static Machine start(Installation installed) throws IOException, InterruptedException {
    // It ends with its standard input, and so with this JVM at the latest.
    Process holder = new ProcessBuilder("unshare", "--net", "--mount", "cat").start();
    holder.getOutputStream().write('\n');
    holder.getOutputStream().flush();
    assertTrue(holder.getInputStream().read() >= 0, "making a namespace needs root");
    Machine machine = new Machine(installed, holder);
    machine.run("ip link set lo up");
    return machine;
  }

  /** The words of a command that runs here. */
  Object[] command(Object... words) {
    List<String> enter =
        List.of("nsenter", "--net", "--mount", "--wd=.", "--target", "" + holder.pid());
    return Stream.concat(enter.stream(), Stream.of(words)).toArray();
  }

  /** Runs a line of shell, in which $1 and so on are the arguments. */
  void run(String line, Object... arguments) throws IOException, InterruptedException {
    Object[] words =
        Stream.concat(Stream.of("sh", "-ec", line, "sh"), Stream.of(arguments)).toArray();
    installed.run(Map.of(), command(words)).expect(0);
  }

  @Override
  public void close() throws InterruptedException {
    Installation.end(holder);
  }
}
