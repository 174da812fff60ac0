package shatter.blockmatrix;

/**
 * A tall matrix whose rows, in the order of their pivots, are [K; C] with K square. Closing frees
 * both matrices.
 *
 * @param order the row of the tall matrix that each of those is
 * @param inverse K⁻¹
 * @param multipliers −C K⁻¹
 */
@SuppressWarnings("ArrayRecordComponent")
public record PanelInversion(int[] order, Matrix inverse, Matrix multipliers) implements Resource {
  @Override
  public void close() {
    inverse.close();
    multipliers.close();
  }
}
