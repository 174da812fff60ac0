package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import shatter.blockmatrix.Entrywise;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Padding;

/**
 * A factor on its way into the kernel, one block at a time: the real plane; the imaginary one; and
 * their sum if both factors are complex. An adjoint stays transposed there.
 */
final class Factor {
  private final Mosaic source;
  private final boolean adjoint;
  private final Workspace workspace;
  private final DoubleBuffer[] planes;

  // Loops over arrays that share one index are the ones that the compiler turns into vector code.
  private final double[] re;
  private final double[] im;
  private final double[] other;

  private List<Term> held = List.of();
  private final int stride;
  private int height;

  /** For blocks of op(source) of at most this shape. */
  Factor(Mosaic source, boolean adjoint, int planes, int rows, int columns, Workspace workspace) {
    this.source = source;
    this.adjoint = adjoint;
    this.workspace = workspace;
    this.planes = new DoubleBuffer[planes];
    re = new double[adjoint ? columns : rows];
    stride = Padding.stride(re.length);
    int size = stride * (adjoint ? rows : columns);
    Arrays.setAll(this.planes, plane -> workspace.buffer(size));
    im = new double[re.length];
    other = new double[re.length];
  }

  /** The loaded block's part in one of the real products. */
  Workspace.Block plane(int product) {
    return new Workspace.Block(planes[product % planes.length], 0, stride, adjoint);
  }

  /**
   * Loads a sum of blocks, unless it is the last one again: the same terms imply the same shape.
   */
  void load(List<Term> terms, int rows, int columns) {
    if (terms.equals(held)) {
      return;
    }
    held = terms;
    height = adjoint ? columns : rows;
    List<Term> stored = adjoint ? terms.stream().map(Term::transposed).toList() : terms;
    for (int j = 0; j < (adjoint ? rows : columns); j++) {
      gather(false, stored, j, 1, re);
      workspace.write(re, height, planes[0], j * stride);
      if (planes.length > 1) {
        gather(true, stored, j, adjoint ? -1 : 1, im);
        workspace.write(im, height, planes[1], j * stride);
      }
      if (planes.length > 2) {
        Entrywise.add(1, im, re, height);
        workspace.write(re, height, planes[2], j * stride);
      }
    }
  }

  /** One column of a sum of blocks. A quadrant that overhangs an odd edge is padded with zeros. */
  private void gather(boolean imaginary, List<Term> terms, int j, double sign, double[] to) {
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      int column = term.column() + j;
      int count = column < source.columns() ? Math.min(height, source.rows() - term.row()) : 0;
      boolean plain = t == 0 && sign * term.weight() == 1;
      if (t == 0) {
        Arrays.fill(to, plain ? Math.max(0, count) : 0, height, 0);
      }
      if (count > 0) {
        source.read(imaginary, term.row(), column, count, plain ? to : other);
        if (!plain) {
          Entrywise.add(sign * term.weight(), other, to, count);
        }
      }
    }
  }
}
