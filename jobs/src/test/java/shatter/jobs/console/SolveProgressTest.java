package shatter.jobs.console;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import shatter.driver.hosts.Stall;

class SolveProgressTest {
  private long minutes;
  private final List<String> pools = new ArrayList<>();
  private final SolveProgress progress =
      new SolveProgress(
          100, name -> {}, pools::add, line -> {}, () -> TimeUnit.MINUTES.toNanos(minutes));

  @Test
  void theTimeLeftCountsDownThroughASplit() {
    progress.stage("split 100");
    progress.newtonStep(100, 1);
    assertEquals("split 100, Newton step 1, 0/100 eigenvalues", progress.line());
    for (int step = 2; step <= 7; step++) {
      minutes += 2;
      progress.newtonStep(100, step);
    }
    assertEquals("split 100, Newton step 7, 0/100 eigenvalues, about 27 min left", progress.line());
    minutes += 2;
    progress.subspace(100);
    minutes += 3;
    assertEquals("split 100, subspace, 0/100 eigenvalues, about 22 min left", progress.line());
  }

  private void takeSteps(int first, int last) {
    for (int step = first; step <= last; step++) {
      progress.newtonStep(100, step);
      minutes += step < 7 ? 2 : 0;
    }
  }

  @Test
  void aStallNamesWhatItWaitsForAndDoesNotChangeTheTimeLeft() {
    takeSteps(1, 3);
    try (StatusLine status = new StatusLine(new PrintWriter(new StringWriter()))) {
      status.show(progress::line);
      for (int waited = 1; waited <= 9; waited++) {
        minutes++;
        Optional<Stall> stall =
            Optional.of(new Stall("w2, which does not answer", Duration.ofMinutes(waited)));
        status.stall(stall);
        progress.stall(stall);
      }
      assertEquals(
          "waiting 9 min for w2, which does not answer; starting, Newton step 3, 0/100 eigenvalues",
          status.text());
    }
    progress.stall(Optional.empty());
    takeSteps(4, 7);
    assertEquals("starting, Newton step 7, 0/100 eigenvalues, about 27 min left", progress.line());
  }

  @Test
  void norDoesARecovery() {
    progress.attempt(1, "plain");
    takeSteps(1, 5);
    minutes += 30;
    progress.repeat();
    progress.attempt(1, "plain");
    takeSteps(5, 7);
    assertEquals("starting, Newton step 7, 0/100 eigenvalues, about 27 min left", progress.line());
  }

  @Test
  void concurrentSubproblemsKeepTheirOwnStepsAndPools() throws InterruptedException {
    progress.enter(60);
    progress.stage("split 60");
    progress.newtonStep(60, 2);
    Thread other =
        new Thread(
            () -> {
              progress.enter(40);
              progress.stage("split 40");
              progress.newtonStep(40, 9);
            });
    other.start();
    other.join();
    assertEquals("split 60, Newton step 2 (and 1 more), 0/100 eigenvalues", progress.line());
    progress.leave();
    assertEquals("split 40, Newton step 9, 0/100 eigenvalues", progress.line());
    progress.enter(30);
    assertEquals(List.of("subproblem-0", "subproblem-1", "subproblem-0"), pools);
  }

  @Test
  void noTimeIsNamedOnceTheForecastHasRunOut() {
    progress.newtonStep(100, 1);
    minutes += 1;
    progress.newtonStep(100, 2);
    minutes += 60;
    assertEquals("starting, Newton step 2, 0/100 eigenvalues", progress.line());
  }
}
