package shatter.jobs.command;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.Resources;
import shatter.blockmatrix.distributed.Tiling;

/** How a matrix is cut into tiles, and a problem into tasks. */
final class TileOptions {
  @Option(
      names = "--block-size",
      paramLabel = "B",
      converter = Converters.Positive.class,
      description = "The edge of a tile. The default suits the matrix and the cluster.")
  private @Nullable Integer blockSize;

  @Option(
      names = "--leaf-size",
      paramLabel = "L",
      converter = Converters.Positive.class,
      description =
          "One task finishes a subproblem of at most L rows, with LAPACK; 1 bisects to the bottom."
              + " The default suits a task's memory.")
  private @Nullable Integer leafSize;

  Tiling tiling(Resources resources, int rows, int columns, boolean complex) {
    return resources.tiling(rows, columns, complex, given(blockSize), given(leafSize));
  }

  int leafSize(Resources resources, int n) {
    int size = given(leafSize).orElse(resources.leafSize(n));
    if (Math.min(size, n) > Resources.LARGEST_LEAF) {
      throw new BadInputException(
          "--leaf-size "
              + size
              + " is above "
              + Resources.LARGEST_LEAF
              + ", the most that one task can hand to LAPACK");
    }
    return size;
  }

  private static OptionalInt given(@Nullable Integer value) {
    return value == null ? OptionalInt.empty() : OptionalInt.of(value);
  }
}
