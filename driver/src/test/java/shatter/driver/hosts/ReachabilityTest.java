package shatter.driver.hosts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.apache.spark.SparkConf;
import org.apache.spark.storage.BlockManagerId;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import scala.Option;
import shatter.driver.hosts.Reachability.Apart;

/** A hundred hosts with two executors each, whose lookouts report in rounds of three seconds. */
class ReachabilityTest {
  private static final Duration PATIENCE = Duration.ofSeconds(45);

  private final Reachability reachability = new Reachability();
  private final Map<String, List<String>> unreached = new HashMap<>();

  @BeforeEach
  void register() {
    for (int k = 0; k < 200; k++) {
      reachability.add(BlockManagerId.apply("" + k, "h" + k / 2, 1 + k, Option.empty()));
    }
    rounds(1, host -> true, (from, to) -> false);
  }

  private void rounds(int count, Predicate<String> reports, BiPredicate<String, String> cut) {
    for (int round = 0; round < count; round++) {
      for (BlockManagerId from : reachability.executors()) {
        String id = from.executorId();
        if (reports.test(from.host())) {
          reachability.report(id, unreached.getOrDefault(id, List.of()));
          List<BlockManagerId> tried = reachability.nextRound(id);
          assertTrue(
              tried.size() <= Reachability.SAMPLE + unreached.getOrDefault(id, List.of()).size());
          unreached.put(
              id,
              tried.stream()
                  .filter(to -> cut.test(from.host(), to.host()))
                  .map(BlockManagerId::executorId)
                  .toList());
        }
      }
      reachability.pass(Duration.ofSeconds(3));
    }
  }

  @Test
  void theHostThatLacksTheOthersIsBlamedAndNoneOfThem() {
    BiPredicate<String, String> cut = (from, to) -> from.equals("h17") || to.equals("h17");
    rounds(14, host -> true, cut);
    assertEquals(Optional.empty(), reachability.apartFor(PATIENCE));
    rounds(2, host -> true, cut);
    assertEquals(Optional.of(new Apart("h17", 99)), reachability.apartFor(PATIENCE));
    List.of("34", "35").forEach(reachability::remove);
    assertFalse(reachability.hasCutLinks());
  }

  @Test
  void oneLinkThatIsCutOneWayIsFoundAndCostsOneOfItsEnds() {
    rounds(30, host -> true, (from, to) -> from.equals("h3") && to.equals("h71"));
    assertEquals(Optional.of(new Apart("h71", 1)), reachability.apartFor(PATIENCE));
  }

  @Test
  void aLinkThatComesBackIsForgiven() {
    for (int outage = 0; outage < 3; outage++) {
      rounds(10, host -> true, (from, to) -> to.equals("h17"));
      assertEquals(Optional.empty(), reachability.apartFor(PATIENCE));
      rounds(2, host -> true, (from, to) -> false);
      assertFalse(reachability.hasCutLinks());
    }
  }

  @Test
  void silenceCountsAgainstAFewHostsButNotAgainstMost() {
    rounds(15, host -> !host.equals("h5"), (from, to) -> false);
    assertEquals(
        List.of("10", "11"),
        reachability.silentFor(PATIENCE).stream().map(BlockManagerId::executorId).toList());
    rounds(15, host -> host.endsWith("0"), (from, to) -> false);
    assertEquals(List.of(), reachability.silentFor(PATIENCE));
  }

  @Test
  void theLongestOfASitesOwnTimeoutsIsThePatience() {
    SparkConf conf = new SparkConf(false);
    assertEquals(PATIENCE, HostWatch.patience(conf));
    assertEquals(20, HostWatch.patience(conf.set("spark.network.timeout", "20")).toSeconds());
    conf.set("spark.storage.blockManagerHeartbeatTimeoutMs", "300000");
    assertEquals(300, HostWatch.patience(conf).toSeconds());
  }
}
