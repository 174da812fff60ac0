/**
 * Matrices as tiles dealt over a 2D grid of Spark partitions, and the schedules of their
 * operations.
 *
 * <ul>
 *   <li>Sizing: {@code Allocation} is what was asked of the cluster, and {@code
 *       RegisteredExecutors} what has come. {@code Resources} chooses a {@code Tiling} from them,
 *       and {@code PreferredLocations} an executor for each partition.
 *   <li>Storage: a {@code Cluster} caches one piece a partition, with no lineage. Within an
 *       inversion that is a {@code WorkingPiece}, which each step changes in place.
 *   <li>Movement: a step states each task's {@code Need}s, and an {@code Exchange} meets them in at
 *       most one shuffle.
 *   <li>Schedules: {@code PanelMultiplication}, {@code GaussJordan} with its {@code Tournament},
 *       and {@code TallSkinnyQr}.
 * </ul>
 *
 * <p>Internal.
 */
package shatter.blockmatrix.distributed;
