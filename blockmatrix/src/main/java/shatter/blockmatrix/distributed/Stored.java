package shatter.blockmatrix.distributed;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.rdd.RDD;

/** Cached pieces with no lineage, freed when their last holder lets go. */
final class Stored implements AutoCloseable {
  final Cluster cluster;
  final Layout layout;
  final boolean complex;
  final RDD<Piece> pieces;

  /** Each partition's note. */
  final List<Object> notes;

  private final AtomicInteger holders = new AtomicInteger(1);

  Stored(Cluster cluster, Layout layout, boolean complex, RDD<Piece> pieces, List<Object> notes) {
    this.cluster = cluster;
    this.layout = layout;
    this.complex = complex;
    this.pieces = pieces;
    this.notes = notes;
  }

  Stored retain() {
    holders.incrementAndGet();
    return this;
  }

  @Override
  public void close() {
    if (holders.decrementAndGet() == 0) {
      cluster.free(pieces);
    }
  }
}
