package shatter.driver.run;

import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.Layout;
import shatter.driver.verdict.Text;

/**
 * The most that one job brings to the driver. That is a product with a few vectors, of which each
 * grid column sends its own sum; with the adjoint, each grid row. A reduction sends less.
 *
 * @param bytesARow of those vectors
 */
public record DriverLoad(Layout layout, int bytesARow) {
  /** Results stand on the heap as they came, and again when they are read. */
  private static final int COPIES = 2;

  private static final double GIB = 1 << 30;

  public double bytes() {
    return (double) bytesARow
        * Math.max(
            (long) layout.rows().length() * layout.columns().owners(),
            (long) layout.columns().length() * layout.rows().owners());
  }

  /**
   * Refuses a matrix past the largest that the driver holds.
   *
   * @param mostResultBytes Spark's limit on a job's results, where 0 is none
   */
  void require(String subject, long heapBytes, long mostResultBytes) {
    double room =
        Math.min(
            (double) heapBytes / COPIES,
            mostResultBytes > 0 ? (double) mostResultBytes : Double.MAX_VALUE);
    if (bytes() > room) {
      int size = Math.max(layout.rows().length(), layout.columns().length());
      long gib = (long) Math.ceil(1.1 * bytes() / GIB);
      throw new BadInputException(
          Text.format(
              "%s is too large for this driver: on a grid of %dx%d partitions a step sends it %s, and"
                  + " it takes %s, or a size of about %d. Pass --driver-memory %dg --conf"
                  + " spark.driver.maxResultSize=%dg",
              subject,
              layout.rows().owners(),
              layout.columns().owners(),
              Text.bytes(bytes()),
              Text.bytes(room),
              (long) (size * room / bytes()),
              COPIES * gib + 1,
              gib));
    }
  }
}
