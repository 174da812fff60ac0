package shatter.blockmatrix.kernel;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Product;

/**
 * C += factor · op(A) op(B) in one JVM, from real multiplications of bounded size.
 *
 * <p>A complex product takes three real ones: with T₁ = AᵣBᵣ, T₂ = AᵢBᵢ and T₃ = (Aᵣ + Aᵢ)(Bᵣ +
 * Bᵢ), it is T₁ − T₂ + i (T₃ − T₁ − T₂). A large product takes seven of half the size, by one level
 * of Strassen's scheme. The sums that both need are formed while entries are copied to and from the
 * kernel's buffers, which has to be done anyway.
 */
public final class Multiplication {
  private static final int ROWS = 2048;
  private static final int DEPTH = 1024;
  private static final int COLUMNS = 1024;

  /** Entries of the largest buffer. */
  static final int LARGEST_BUFFER = ROWS * Math.max(DEPTH, COLUMNS);

  /** The native memory that one running task keeps between calls, at most. */
  public static final long WORKSPACE_BYTES =
      (long) Workspace.BUFFERS * LARGEST_BUFFER * Double.BYTES;

  /** The least dimension at which Strassen's scheme wins; see docs/performance.md. */
  static final int STRASSEN_CROSSOVER = 3000;

  /**
   * Strassen's seven products. Each row lists the quadrants summed from A, those from B, and those
   * of C that the product is added to; quadrant 21 is the lower left one, and the sign is its own.
   */
  private static final int[][][] STRASSEN = {
    {{11, 22}, {11, 22}, {11, 22}},
    {{21, 22}, {11}, {21, -22}},
    {{11}, {12, -22}, {12, 22}},
    {{22}, {21, -11}, {11, 21}},
    {{11, 12}, {22}, {-11, 12}},
    {{21, -11}, {11, 12}, {22}},
    {{12, -22}, {21, 22}, {11}}
  };

  /** One summand of an operand: the block that starts here, times a weight. */
  private record Term(int row, int column, double weight) {}

  private final Product product;
  private final Dense left;
  private final Dense right;
  private final Dense sum;
  private final int @Nullable [] sumRows;
  private final Workspace workspace;

  // Loops over arrays that share one index are the ones that the compiler turns into vector code.
  private final double[] re;
  private final double[] im;
  private final double[] other;

  private Multiplication(
      Product product,
      Dense left,
      Dense right,
      Dense sum,
      int @Nullable [] sumRows,
      Workspace workspace) {
    this.product = product;
    this.left = left;
    this.right = right;
    this.sum = sum;
    this.sumRows = sumRows;
    this.workspace = workspace;
    int longest =
        Math.min(Math.max(ROWS, DEPTH), Math.max(sum.rows(), Math.max(left.rows(), right.rows())));
    re = new double[longest];
    im = new double[longest];
    other = new double[longest];
  }

  /** Adds the product to {@code sum}, which must be complex if a factor is. */
  public static void accumulate(Product product, Dense left, Dense right, Dense sum) {
    accumulate(product, left, right, sum, null);
  }

  /** Adds row i of the product to row {@code sumRows[i]} of the sum; to row i without them. */
  public static void accumulate(
      Product product, Dense left, Dense right, Dense sum, int @Nullable [] sumRows) {
    accumulate(Kernels.current(), STRASSEN_CROSSOVER, product, left, right, sum, sumRows);
  }

  static void accumulate(
      Kernel kernel,
      int crossover,
      Product product,
      Dense left,
      Dense right,
      Dense sum,
      int @Nullable [] sumRows) {
    int m = product.rows(left);
    int n = product.columns(right);
    int k = product.depth(left, right);
    if (m != (sumRows == null ? sum.rows() : sumRows.length) || n != sum.columns()) {
      throw new IllegalArgumentException("cannot add a " + m + "×" + n + " product to " + sum);
    }
    if (m == 0 || n == 0 || k == 0) {
      return;
    }
    try (Workspace workspace = kernel.workspace()) {
      Multiplication job = new Multiplication(product, left, right, sum, sumRows, workspace);
      if (product.strassen() && Math.min(m, Math.min(n, k)) >= crossover) {
        job.strassen((m + 1) / 2, (n + 1) / 2, (k + 1) / 2);
      } else {
        List<Term> whole = List.of(new Term(0, 0, 1));
        job.inBlocks(m, n, k, whole, whole, whole);
      }
    }
  }

  private void strassen(int m, int n, int k) {
    for (int[][] step : STRASSEN) {
      inBlocks(
          m, n, k, quadrants(step[0], m, k), quadrants(step[1], k, n), quadrants(step[2], m, n));
    }
  }

  private static List<Term> quadrants(int[] codes, int rows, int columns) {
    return Arrays.stream(codes)
        .mapToObj(
            code ->
                new Term(
                    (Math.abs(code) / 10 - 1) * rows,
                    (Math.abs(code) % 10 - 1) * columns,
                    Integer.signum(code)))
        .toList();
  }

  private void inBlocks(int m, int n, int k, List<Term> a, List<Term> b, List<Term> c) {
    int height = evenly(m, ROWS);
    int depth = evenly(k, DEPTH);
    int width = evenly(n, COLUMNS);
    DoubleBuffer[] as = buffers(0, left, height * depth);
    DoubleBuffer[] bs = buffers(3, right, depth * width);
    DoubleBuffer[] products = buffers(6, left.isComplex() ? left : right, height * width);
    for (int p = 0; p < k; p += depth) {
      int kb = Math.min(depth, k - p);
      for (int i = 0; i < m; i += height) {
        int mb = Math.min(height, m - i);
        pack(left, product.adjointLeft(), moved(a, i, p), mb, kb, as);
        for (int j = 0; j < n; j += width) {
          int nb = Math.min(width, n - j);
          pack(right, product.adjointRight(), moved(b, p, j), kb, nb, bs);
          Workspace.Shape shape =
              new Workspace.Shape(mb, nb, kb, product.adjointLeft(), product.adjointRight());
          for (int t = 0; t < products.length; t++) {
            workspace.multiply(shape, as[t % as.length], bs[t % bs.length], 0, products[t]);
          }
          unpack(products, mb, nb, moved(c, i, j));
        }
      }
    }
  }

  /** The real plane; the imaginary one; and their sum if both factors are complex. */
  private DoubleBuffer[] buffers(int first, Dense factor, int size) {
    int count = left.isComplex() && right.isComplex() ? 3 : factor.planes().size();
    DoubleBuffer[] buffers = new DoubleBuffer[count];
    Arrays.setAll(buffers, i -> workspace.buffer(first + i, size));
    return buffers;
  }

  /** Equal blocks of at most the limit, a multiple of the kernels' eight lanes. */
  private static int evenly(int length, int limit) {
    int blocks = (length + limit - 1) / limit;
    return Math.min(length, ((length + blocks - 1) / blocks + 7) / 8 * 8);
  }

  private static List<Term> moved(List<Term> terms, int down, int across) {
    return terms.stream().map(t -> new Term(t.row + down, t.column + across, t.weight)).toList();
  }

  /** Copies a sum of blocks of op(source) to the buffers. An adjoint stays transposed there. */
  private void pack(
      Dense source, boolean adjoint, List<Term> terms, int rows, int columns, DoubleBuffer[] to) {
    List<Term> stored =
        adjoint ? terms.stream().map(t -> new Term(t.column, t.row, t.weight)).toList() : terms;
    int length = adjoint ? columns : rows;
    for (int j = 0; j < (adjoint ? rows : columns); j++) {
      gather(source, source.re(), stored, j, length, 1, re);
      to[0].put(j * length, re, 0, length);
      if (to.length > 1) {
        gather(source, source.im(), stored, j, length, adjoint ? -1 : 1, im);
        to[1].put(j * length, im, 0, length);
      }
      if (to.length > 2) {
        add(1, im, re, length);
        to[2].put(j * length, re, 0, length);
      }
    }
  }

  /** One column of a sum of blocks. A quadrant that overhangs an odd edge is padded with zeros. */
  private void gather(
      Dense source, double[] plane, List<Term> terms, int j, int length, double sign, double[] to) {
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      int column = term.column + j;
      int count = column < source.columns() ? Math.min(length, source.rows() - term.row) : 0;
      boolean plain = t == 0 && sign * term.weight == 1;
      if (t == 0) {
        Arrays.fill(to, plain ? count : 0, length, 0);
      }
      if (count > 0) {
        System.arraycopy(plane, column * source.rows() + term.row, plain ? to : other, 0, count);
        if (!plain) {
          add(sign * term.weight, other, to, count);
        }
      }
    }
  }

  private void unpack(DoubleBuffer[] products, int rows, int columns, List<Term> targets) {
    for (int j = 0; j < columns; j++) {
      products[0].get(j * rows, re, 0, rows);
      if (products.length > 1) {
        products[products.length - 1].get(j * rows, im, 0, rows);
      }
      if (products.length > 2) {
        products[1].get(j * rows, other, 0, rows);
        separate(re, other, im, rows);
      }
      for (Term target : targets) {
        if (target.column + j < sum.columns()) {
          scatter(re, sum.re(), target, j, rows);
          if (products.length > 1) {
            scatter(im, sum.im(), target, j, rows);
          }
        }
      }
    }
  }

  private void scatter(double[] from, double[] plane, Term target, int j, int rows) {
    int start = (target.column + j) * sum.rows();
    int count = Math.min(rows, product.rows(left) - target.row);
    double weight = product.factor() * target.weight;
    int[] places = sumRows;
    if (places == null) {
      System.arraycopy(plane, start + target.row, other, 0, count);
      add(weight, from, other, count);
      System.arraycopy(other, 0, plane, start + target.row, count);
    } else {
      int first = target.row;
      for (int i = 0; i < count; i++) {
        plane[start + places[first + i]] += weight * from[i];
      }
    }
  }

  /** Leaves the real part in t1 and the imaginary part in t3. */
  private static void separate(double[] t1, double[] t2, double[] t3, int count) {
    for (int i = 0; i < count; i++) {
      t3[i] = t3[i] - t1[i] - t2[i];
      t1[i] = t1[i] - t2[i];
    }
  }

  private static void add(double weight, double[] from, double[] to, int count) {
    for (int i = 0; i < count; i++) {
      to[i] += weight * from[i];
    }
  }
}
