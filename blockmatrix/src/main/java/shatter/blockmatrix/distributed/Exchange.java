package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Window;
import shatter.blockmatrix.kernel.TaskThreads;

/**
 * The one way that entries move: each task of a step gets the windows that it needs, in at most one
 * shuffle. What a task needs of the piece with its own number, or of its {@link Neighbours}, is
 * read in place. Closing removes the shuffle's files.
 */
final class Exchange implements AutoCloseable {
  /** The work of one task. */
  @FunctionalInterface
  interface Work<T> extends Serializable {
    T run(int task, Inbox inputs);
  }

  /** Sources with the same number of partitions, which tasks can read side by side. */
  private static final class Group {
    final List<Stored> sources = new ArrayList<>();
    final List<Route> routes = new ArrayList<>();
  }

  private final JavaSparkContext context;
  private final PreferredLocations locations;
  private final int tasks;
  private final List<Stored> sources = new ArrayList<>();
  private final List<Route> routes = new ArrayList<>();
  private final Map<Integer, Group> groups = new LinkedHashMap<>();
  private final CallSite callSite;
  private @Nullable RDD<Tuple2<Integer, ShuffleRecord>> shuffle;
  private Rdds.@Nullable Once<?, ?, ?> closure;

  Exchange(JavaSparkContext context, PreferredLocations locations, int tasks, List<Need> needs) {
    this.context = context;
    this.locations = locations;
    this.tasks = tasks;
    for (Need need : needs) {
      Stored source = need.source();
      Group group = groups.computeIfAbsent(source.layout.partitions(), count -> new Group());
      if (!group.sources.contains(source)) {
        group.sources.add(source);
      }
      Route route =
          new Route(
              routes.size(),
              group.sources.indexOf(source),
              need.view(),
              source.complex,
              need.selector(),
              need.gridColumns(),
              need.inPlace());
      group.routes.add(route);
      routes.add(route);
      sources.add(source);
    }
    callSite = new CallSite(context.sc());
  }

  /** One result for each task; nothing runs until an action asks. */
  <T> RDD<T> results(Work<T> work) {
    return Neighbours.canShare(context.sc(), sources) ? fromNeighbours(work) : byShuffle(work);
  }

  private <T> RDD<T> fromNeighbours(Work<T> work) {
    List<Route> all = routes;
    List<Neighbours> holders = sources.stream().map(Neighbours::new).toList();
    return Rdds.map(
        context.parallelize(List.of(), tasks).rdd(),
        once(
            (task, nothing) ->
                run(
                    work,
                    all,
                    inbox ->
                        all.forEach(route -> holders.get(route.input()).deliver(route, inbox)))));
  }

  private <T> RDD<T> byShuffle(Work<T> work) {
    Group resident = groups.get(tasks);
    List<Route> all = routes;
    List<Route> local = resident == null ? List.of() : resident.routes;
    RDD<Tuple2<Integer, ShuffleRecord>> records = send();
    shuffle = records;
    if (resident == null) {
      return Rdds.map(
          locations.applyTo(
              records == null
                  ? context.<Tuple2<Integer, ShuffleRecord>>parallelize(List.of(), tasks).rdd()
                  : records),
          once((task, received) -> run(work, all, local, new Piece[0], received)));
    }
    RDD<Piece> own = sideBySide(resident.sources);
    if (records == null) {
      return Rdds.map(
          own,
          once((task, pieces) -> run(work, all, local, all(pieces), Collections.emptyIterator())));
    }
    return Rdds.zip(
        own, records, (pieces, received) -> run(work, all, local, all(pieces), received));
  }

  private <B, T> Rdds.Step<Integer, B, T> once(Rdds.Step<Integer, B, T> step) {
    Rdds.Once<Integer, B, T> once = new Rdds.Once<>(step);
    closure = once;
    return once;
  }

  private static <T> Iterator<T> run(
      Work<T> work,
      List<Route> all,
      List<Route> local,
      Piece[] pieces,
      Iterator<Tuple2<Integer, ShuffleRecord>> received) {
    return run(
        work,
        all,
        inbox -> {
          local.forEach(route -> inbox.takeResident(route, pieces[route.source()]));
          received.forEachRemaining(keyed -> inbox.take(keyed._2()));
        });
  }

  private static <T> Iterator<T> run(Work<T> work, List<Route> all, Consumer<Inbox> delivery) {
    TaskContext task = TaskContext.get();
    Inbox inbox = new Inbox(task.partitionId(), all);
    delivery.accept(inbox);
    return List.of(TaskThreads.using(task.cpus(), () -> work.run(task.partitionId(), inbox)))
        .iterator();
  }

  private @Nullable RDD<Tuple2<Integer, ShuffleRecord>> send() {
    RDD<Tuple2<Integer, ShuffleRecord>> sent = null;
    int receivers = tasks;
    for (Map.Entry<Integer, Group> entry : groups.entrySet()) {
      boolean resident = entry.getKey() == tasks;
      List<Route> moving = entry.getValue().routes.stream().filter(r -> !r.inPlace()).toList();
      if (moving.isEmpty() || (resident && tasks == 1)) {
        continue;
      }
      RDD<Tuple2<Integer, ShuffleRecord>> outgoing =
          Rdds.map(
              sideBySide(entry.getValue().sources),
              (sender, pieces) ->
                  records(sender, all(pieces), moving, receivers, resident).iterator());
      // A few tasks, such as those that choose pivots, often need nothing from most partitions.
      if (tasks < entry.getKey()) {
        BitSet senders = new BitSet();
        moving.forEach(route -> route.markSenders(receivers, senders));
        outgoing = Rdds.keep(outgoing, senders);
      }
      sent = sent == null ? outgoing : sent.union(outgoing);
    }
    if (sent == null) {
      return null;
    }
    // An integer is its own hash code, so task t's records go to partition t.
    return new ShuffledRDD<Integer, ShuffleRecord, ShuffleRecord>(
            sent, new HashPartitioner(tasks), Rdds.tag(), Rdds.tag(), Rdds.tag())
        .setSerializer(new ShuffleRecordSerializer());
  }

  private static List<Tuple2<Integer, ShuffleRecord>> records(
      int sender, Piece[] pieces, List<Route> routes, int receivers, boolean resident) {
    List<Tuple2<Integer, ShuffleRecord>> records = new ArrayList<>();
    for (Route route : routes) {
      Window[] owed = route.owed(sender, receivers);
      for (int task = 0; task < receivers; task++) {
        if (!owed[task].isEmpty() && !(resident && task == sender)) {
          Dense piece = route.view().reader().entries(sender, pieces[route.source()]);
          records.add(
              new Tuple2<>(task, new ShuffleRecord(route.input(), sender, piece, owed[task])));
        }
      }
    }
    return records;
  }

  /** Partition p of the result lists piece p of each source. */
  private static RDD<Piece> sideBySide(List<Stored> sources) {
    RDD<Piece> zipped = sources.get(0).pieces;
    for (Stored source : sources.subList(1, sources.size())) {
      zipped =
          Rdds.zip(
              zipped,
              source.pieces,
              (earlier, last) -> {
                List<Piece> pieces = new ArrayList<>();
                earlier.forEachRemaining(pieces::add);
                last.forEachRemaining(pieces::add);
                return pieces.iterator();
              });
    }
    return zipped;
  }

  private static Piece[] all(Iterator<Piece> pieces) {
    List<Piece> all = new ArrayList<>();
    pieces.forEachRemaining(all::add);
    return all.toArray(Piece[]::new);
  }

  @Override
  public void close() {
    callSite.close();
    if (closure != null) {
      closure.forget();
    }
    if (shuffle != null && !context.sc().isStopped()) {
      shuffle.cleanShuffleDependencies(false);
    }
  }
}
