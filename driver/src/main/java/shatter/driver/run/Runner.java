package shatter.driver.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.checkpoint.Checkpoint;
import shatter.driver.checkpoint.Recovery;
import shatter.formats.exchange.Shape;

/** Takes one operation from its inputs to a judged result, and again if an executor is lost. */
public final class Runner {
  /** Turns a result into files or objects, and takes its matrices over. */
  @FunctionalInterface
  public interface Delivery<T, R, E extends Exception> {
    R deliver(Completed<T> result) throws E;
  }

  final Host host;
  final Settings settings;
  final Optional<Checkpoint> checkpoint;

  private Optional<Cluster> cluster = Optional.empty();
  private Optional<Capacity> capacity = Optional.empty();
  private int recoveries;
  private double readSeconds;
  private double computeSeconds;

  /** A runner that saves finished steps in the checkpoint, and goes on from those that it holds. */
  public Runner(Host host, Settings settings, Optional<Checkpoint> checkpoint) {
    this.host = host;
    this.settings = settings;
    this.checkpoint = checkpoint;
  }

  /**
   * Runs the operation, and leaves nothing cached but what the delivery keeps. A lost executor
   * takes the result's tiles along, so the delivery may be called again, and must then replace
   * whatever it wrote before.
   */
  public <T, R, E extends Exception> R run(
      Operation<T> operation, List<Source> sources, Delivery<T, R, E> delivery) throws E {
    Recovery recovery =
        new Recovery(
            host.context(),
            () -> checkpoint.map(Checkpoint::progress).orElse(0L),
            host::note,
            host::stall);
    try {
      return recovery.<R, E>run(
          () -> delivery.deliver(attempt(operation, sources)),
          () -> {
            recoveries++;
            cluster.ifPresent(Cluster::close);
            host.recovering();
          });
    } catch (Throwable failure) {
      cluster.ifPresent(Cluster::close);
      throw failure;
    }
  }

  private <T> Completed<T> attempt(Operation<T> operation, List<Source> sources) {
    List<Input> inputs = reading(() -> operation.demand().open(host, sources));
    List<Shape> shapes = inputs.stream().map(Input::shape).toList();
    Cluster tiles = tile(operation.name(), operation.footprint().apply(shapes));
    try (Scope scope = new Scope()) {
      List<DistributedMatrix> matrices = new ArrayList<>();
      for (Input input : inputs) {
        input.path().ifPresent(path -> host.stage("read " + path));
        matrices.add(scope.own(reading(() -> input.loader().apply(tiles))));
      }
      host.stage(operation.name());
      Workspace work = new Workspace(this, operation.name(), inputs, matrices);
      Completed<T> result =
          timed(() -> operation.computation().apply(work), seconds -> computeSeconds += seconds);
      result
          .figures()
          .put("warnings", result.outcome().warnings())
          .put("resumed", checkpoint.map(Checkpoint::resumed).orElse(false))
          .put("recoveries", recoveries);
      return result;
    }
  }

  /**
   * Tiles that suit the footprint, or those that the checkpoint was begun with.
   *
   * @throws BadInputException if the cluster cannot hold the footprint
   */
  public Cluster tile(String operation, Footprint footprint) {
    Tiling tiling =
        checkpoint
            .flatMap(Checkpoint::tiling)
            .orElseGet(() -> footprint.tiling(settings, host.resources()));
    if (capacity.isEmpty()) {
      Capacity checked = new Capacity(host, operation, footprint);
      checked.require(tiling);
      capacity = Optional.of(checked);
    }
    host.prepare();
    cluster = Optional.of(new Cluster(host.context(), tiling));
    return cluster.get();
  }

  /** Refuses leaves of so many rows if the executors have no room for them. */
  void requireLeaves(int size) {
    capacity.orElseThrow().requireOverhead(size);
  }

  /** The time that all attempts took to open and load the inputs. */
  public double readSeconds() {
    return readSeconds;
  }

  /** The time that all attempts took to compute and to measure. */
  public double computeSeconds() {
    return computeSeconds;
  }

  private <T> T reading(Supplier<T> step) {
    return timed(step, seconds -> readSeconds += seconds);
  }

  private static <T> T timed(Supplier<T> step, DoubleConsumer seconds) {
    long start = System.nanoTime();
    try {
      return step.get();
    } finally {
      seconds.accept((System.nanoTime() - start) / 1e9);
    }
  }
}
