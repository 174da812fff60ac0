package shatter.blockmatrix.distributed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.kernel.Kernels;

/**
 * The one way that entries move: each task of a step gets the windows that it needs, as whole
 * matrices, in at most one shuffle. What a task needs of the piece with its own number is read in
 * place. Closing removes the shuffle's files.
 */
final class Exchange implements AutoCloseable {
  /** The work of one task. Its inputs are in the order of the needs, and must not be changed. */
  @FunctionalInterface
  interface Work<T> extends Serializable {
    T run(int task, Dense[] inputs);
  }

  /** Sources with the same number of partitions, which tasks can read side by side. */
  private static final class Group {
    final List<Stored> sources = new ArrayList<>();
    final List<Route> routes = new ArrayList<>();
  }

  private final JavaSparkContext context;
  private final int tasks;
  private final List<Route> routes = new ArrayList<>();
  private final Map<Integer, Group> groups = new LinkedHashMap<>();
  private final CallSite callSite;
  private @Nullable RDD<Tuple2<Integer, Parcel>> shuffle;
  private Rdds.@Nullable Once<?, ?, ?> closure;

  Exchange(JavaSparkContext context, int tasks, List<Need> needs) {
    this.context = context;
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
              source.layout,
              source.complex,
              need.selector(),
              need.inPlace());
      group.routes.add(route);
      routes.add(route);
    }
    callSite = new CallSite(context.sc());
  }

  /** One result for each task; nothing runs until an action asks. */
  <T> RDD<T> results(Work<T> work) {
    Group resident = groups.get(tasks);
    List<Route> all = routes;
    List<Route> local = resident == null ? List.of() : resident.routes;
    RDD<Tuple2<Integer, Parcel>> parcels = send();
    shuffle = parcels;
    if (resident == null) {
      return Rdds.map(
          parcels == null
              ? context.<Tuple2<Integer, Parcel>>parallelize(List.of(), tasks).rdd()
              : parcels,
          once((task, mail) -> run(work, all, local, new Dense[0], mail)));
    }
    RDD<Piece> own = sideBySide(resident.sources);
    if (parcels == null) {
      return Rdds.map(
          own,
          once(
              (task, pieces) ->
                  run(work, all, local, entries(pieces), Collections.emptyIterator())));
    }
    return Rdds.zip(own, parcels, (pieces, mail) -> run(work, all, local, entries(pieces), mail));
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
      Dense[] pieces,
      Iterator<Tuple2<Integer, Parcel>> mail) {
    TaskContext task = TaskContext.get();
    Kernels.current().useThreads(task.cpus());
    Inbox inbox = new Inbox(task.partitionId(), all);
    local.forEach(route -> inbox.takeResident(route, pieces[route.source()]));
    mail.forEachRemaining(letter -> inbox.take(letter._2()));
    return List.of(work.run(task.partitionId(), inbox.inputs())).iterator();
  }

  private @Nullable RDD<Tuple2<Integer, Parcel>> send() {
    RDD<Tuple2<Integer, Parcel>> sent = null;
    int receivers = tasks;
    for (Map.Entry<Integer, Group> entry : groups.entrySet()) {
      boolean resident = entry.getKey() == tasks;
      List<Route> moving = entry.getValue().routes.stream().filter(r -> !r.inPlace()).toList();
      if (moving.isEmpty() || (resident && tasks == 1)) {
        continue;
      }
      RDD<Tuple2<Integer, Parcel>> outgoing =
          Rdds.map(
              sideBySide(entry.getValue().sources),
              (sender, pieces) -> new Outbox(sender, entries(pieces), moving, receivers, resident));
      sent = sent == null ? outgoing : sent.union(outgoing);
    }
    if (sent == null) {
      return null;
    }
    // An integer is its own hash code, so task t's parcels go to partition t.
    return new ShuffledRDD<Integer, Parcel, Parcel>(
            sent, new HashPartitioner(tasks), Rdds.tag(), Rdds.tag(), Rdds.tag())
        .setSerializer(new ParcelSerializer());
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

  private static Dense[] entries(Iterator<Piece> pieces) {
    List<Dense> entries = new ArrayList<>();
    pieces.forEachRemaining(piece -> entries.add(piece.entries));
    return entries.toArray(Dense[]::new);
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

  /** Cuts a partition's parcels one at a time, so that only one is held. */
  private static final class Outbox implements Iterator<Tuple2<Integer, Parcel>> {
    private final int sender;
    private final Dense[] pieces;
    private final List<Route> routes;
    private final int receivers;
    private final boolean resident;
    private int cursor;
    private Optional<Tuple2<Integer, Parcel>> ready = Optional.empty();

    Outbox(int sender, Dense[] pieces, List<Route> routes, int receivers, boolean resident) {
      this.sender = sender;
      this.pieces = pieces;
      this.routes = routes;
      this.receivers = receivers;
      this.resident = resident;
    }

    @Override
    public boolean hasNext() {
      for (; ready.isEmpty() && cursor < receivers * routes.size(); cursor++) {
        int task = cursor / routes.size();
        Route route = routes.get(cursor % routes.size());
        if (!resident || task != sender) {
          ready =
              route
                  .outgoing(pieces[route.source()], sender, task)
                  .map(part -> new Tuple2<>(task, new Parcel(route.input(), sender, part)));
        }
      }
      return ready.isPresent();
    }

    @Override
    public Tuple2<Integer, Parcel> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      Tuple2<Integer, Parcel> parcel = ready.orElseThrow();
      ready = Optional.empty();
      return parcel;
    }
  }
}
