package shatter.formats.exchange;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Function;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;

/**
 * A matrix in a file: its shape is known, and its entries are still to be read.
 *
 * @param slices the loaders of their exact bits, if they are text that may be longer than doubles
 */
public record StoredMatrix(Shape shape, Loader loader, Optional<Function<Slice, Loader>> slices) {
  /** One whose entries are doubles. */
  public StoredMatrix(Shape shape, Loader loader) {
    this(shape, loader, Optional.empty());
  }

  /** One that can be read slice by slice. */
  public static StoredMatrix ofText(Shape shape, Function<Slice, Loader> slices) {
    return new StoredMatrix(shape, slices.apply(Slice.NEAREST), Optional.of(slices));
  }

  /** Reads the entries on the executors. The caller closes the result. */
  @FunctionalInterface
  public interface Loader {
    DistributedMatrix load(Cluster cluster) throws IOException;
  }
}
