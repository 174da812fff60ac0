package shatter.driver.hosts;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.storage.BlockManagerId;

/**
 * When each executor's lookout was last heard, and which connections between hosts fail. It decides
 * whom to blame, and knows nothing of a running Spark. Not thread-safe.
 */
final class Reachability {
  /** The hosts that an executor tries in one round, besides those that it could not reach. */
  static final int SAMPLE = 8;

  private record Link(BlockManagerId from, BlockManagerId to) {}

  /** A host that has no connection with so many others, in one direction or in both. */
  record Apart(String host, int others) {}

  private final Map<String, BlockManagerId> executors = new TreeMap<>();
  private final Map<BlockManagerId, Duration> heard = new HashMap<>();
  private final Map<Link, Duration> cutSince = new HashMap<>();
  private final Map<String, Integer> rounds = new HashMap<>();
  private Duration now = Duration.ZERO;

  void pass(Duration time) {
    now = now.plus(time);
  }

  void add(BlockManagerId executor) {
    executors.put(executor.executorId(), executor);
  }

  void remove(String executorId) {
    BlockManagerId gone = executors.remove(executorId);
    heard.remove(gone);
    rounds.remove(executorId);
    cutSince.keySet().removeIf(link -> link.from.equals(gone) || link.to.equals(gone));
  }

  List<BlockManagerId> executors() {
    return List.copyOf(executors.values());
  }

  Set<String> hosts() {
    return executors.values().stream().map(BlockManagerId::host).collect(Collectors.toSet());
  }

  /** Takes a lookout's word on all that it could not reach in its last round. */
  void report(String executorId, Collection<String> unreached) {
    BlockManagerId from = executors.get(executorId);
    if (from == null) {
      return;
    }
    heard.put(from, now);
    cutSince
        .keySet()
        .removeIf(link -> link.from.equals(from) && !unreached.contains(link.to.executorId()));
    unreached.stream()
        .map(executors::get)
        .filter(Objects::nonNull)
        .forEach(to -> cutSince.putIfAbsent(new Link(from, to), now));
  }

  boolean hasCutLinks() {
    return !cutSince.isEmpty();
  }

  /** Those that it could not reach, and one executor on each of the next few other hosts. */
  List<BlockManagerId> nextRound(String executorId) {
    BlockManagerId from = executors.get(executorId);
    if (from == null) {
      return List.of();
    }
    Map<String, BlockManagerId> byHost = new TreeMap<>();
    executors.values().forEach(executor -> byHost.putIfAbsent(executor.host(), executor));
    // Each starts after its own host, so that the first round already tries every host.
    int own = new ArrayList<>(byHost.keySet()).indexOf(from.host());
    byHost.remove(from.host());
    List<BlockManagerId> others = new ArrayList<>(byHost.values());
    long first = own + SAMPLE * (rounds.merge(executorId, 1, Integer::sum) - 1L);
    Set<BlockManagerId> round = new LinkedHashSet<>();
    for (int k = 0; k < Math.min(SAMPLE, others.size()); k++) {
      round.add(others.get((int) ((first + k) % others.size())));
    }
    cutSince.keySet().stream().filter(link -> link.from.equals(from)).forEach(l -> round.add(l.to));
    return List.copyOf(round);
  }

  /** Those not heard for so long. None if they are most, since the fault is then likely here. */
  List<BlockManagerId> silentFor(Duration time) {
    List<BlockManagerId> silent =
        executors.values().stream()
            .filter(executor -> hasLasted(heard.getOrDefault(executor, now), time))
            .toList();
    return 2 * silent.size() > heard.size() ? List.of() : silent;
  }

  /** Of the ends of the links that have been cut for so long, the host that lacks most others. */
  Optional<Apart> apartFor(Duration time) {
    Map<String, Set<String>> lacking = new HashMap<>();
    for (Link link : cutSince.keySet()) {
      lacking.computeIfAbsent(link.from.host(), host -> new HashSet<>()).add(link.to.host());
      lacking.computeIfAbsent(link.to.host(), host -> new HashSet<>()).add(link.from.host());
    }
    return cutSince.entrySet().stream()
        .filter(cut -> hasLasted(cut.getValue(), time))
        .flatMap(cut -> Stream.of(cut.getKey().from.host(), cut.getKey().to.host()))
        .map(host -> new Apart(host, lacking.getOrDefault(host, Set.of()).size()))
        .max(Comparator.comparingInt(Apart::others).thenComparing(Apart::host));
  }

  private boolean hasLasted(Duration since, Duration time) {
    return now.minus(since).compareTo(time) >= 0;
  }
}
