package shatter.blockmatrix.kernel;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Mosaic;
import shatter.blockmatrix.Padding;
import shatter.blockmatrix.Product;
import shatter.blockmatrix.Window;

/**
 * C += factor · op(A) op(B) in one JVM, from real multiplications of bounded size.
 *
 * <p>A complex product takes three real ones: with T₁ = AᵣBᵣ, T₂ = AᵢBᵢ and T₃ = (Aᵣ + Aᵢ)(Bᵣ +
 * Bᵢ), it is T₁ − T₂ + i (T₃ − T₁ − T₂). A large product takes seven of half the size, by
 * Strassen's scheme, and a larger one 49 of a quarter. The sums that both need are formed while
 * entries are copied to and from the kernel's buffers, which has to be done anyway.
 *
 * <p>A task's threads take whole blocks of the product, so no two of them add to one entry.
 */
public final class Multiplication {
  /** The edge of a block of the product. It stays in the kernel until its sums are complete. */
  static final int EDGE = 2048;

  /** The length of the sums in one call of the kernel. */
  static final int DEPTH = 512;

  /** The width of the steps that a triangle is cut into. Narrower ones slow the kernel. */
  private static final int STAIR = 256;

  /** A smaller product is not worth the search for zeros. */
  private static final int LEAST_SPARSE = 256;

  /** With so many blocks a thread, it matters little that some threads get one more. */
  private static final long PLENTY = 4;

  /** The native memory that one running thread keeps between calls, at most. */
  public static final long WORKSPACE_BYTES =
      3L * Padding.stride(EDGE) * (EDGE + 2 * Padding.stride(DEPTH)) * Double.BYTES;

  /**
   * The least dimension at which Strassen's scheme wins. By {@code bench --only multiply}, it loses
   * 5% on pieces of 2048×1024 and gains 5% on those of 4096×2048.
   */
  static final int STRASSEN_CROSSOVER = 2000;

  /**
   * Each level halves the dimensions, and doubles the error. A second gains 9% on pieces of
   * 8192×4096. A third would sum eight blocks for each factor, and there it loses a third.
   */
  private static final int MOST_LEVELS = 2;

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

  /** The sizes of an m×k by k×n product. */
  private record Shape(int m, int n, int k) {
    int least() {
      return Math.min(m, Math.min(n, k));
    }

    /** That of the first of so many parts of each dimension. */
    Shape over(int count) {
      return new Shape(parts(m, count), parts(n, count), parts(k, count));
    }
  }

  private final Product product;
  private final Mosaic left;
  private final Mosaic right;
  private final Shape whole;
  private final Reach reach;

  /** A piece of a product, with the reach that its place in the whole gives it. */
  public Multiplication(Product product, Mosaic left, Mosaic right, Reach reach) {
    this.product = product;
    this.left = left;
    this.right = right;
    this.reach = reach;
    whole = shape(product, left, right);
  }

  /** A whole product. */
  public static Multiplication of(Product product, Mosaic left, Mosaic right) {
    Shape shape = shape(product, left, right);
    Reach reach = new Reach(product.form(), Window.whole(shape.m, shape.n), 0, shape.k);
    return new Multiplication(product, left, right, reach);
  }

  private static Shape shape(Product product, Mosaic left, Mosaic right) {
    return new Shape(
        product.adjointLeft() ? left.columns() : left.rows(),
        product.adjointRight() ? right.rows() : right.columns(),
        product.adjointLeft() ? left.rows() : left.columns());
  }

  /** The product plus an addend, as a new matrix. */
  public Dense plus(@Nullable Dense addend) {
    if (addend != null && (addend.rows() != whole.m || addend.columns() != whole.n)) {
      throw new IllegalArgumentException(
          "cannot add a " + whole.m + "×" + whole.n + " product to " + addend);
    }
    boolean complex = left.isComplex() || right.isComplex();
    Dense sum = addend == null ? Dense.zeros(whole.m, whole.n, complex) : addend.copy();
    if (complex) {
      sum = sum.withImaginaryPlane();
    }
    addTo(HeapBlock.of(sum));
    return sum;
  }

  /** Adds the product to a sum of its shape, which is complex if a factor is. */
  void addTo(Sum sum) {
    Optional<SparseFactor> sparse =
        reach.isFull() && !product.adjointRight() && whole.least() >= LEAST_SPARSE
            ? SparseFactor.of(left, product.adjointLeft())
            : Optional.empty();
    sparse.ifPresentOrElse(
        factor -> factor.addProduct(product.factor(), right, sum),
        () -> addTo(Kernels.current(), STRASSEN_CROSSOVER, sum));
  }

  void addTo(Kernel kernel, int crossover, Sum sum) {
    if (whole.least() == 0) {
      return;
    }
    int levels = product.strassen() && reach.isFull() ? levels(crossover) : 0;
    Shape shape = whole.over(1 << levels);
    Shape block = block(shape, TaskThreads.allowed());
    int across = parts(shape.n, block.n);
    int count = parts(shape.m, block.m) * across;
    Product.Norms single = product.single();
    double a = single == null ? 1 : SinglePrecision.scale(single.left());
    double b = single == null ? 1 : SinglePrecision.scale(single.right());
    AtomicInteger taken = new AtomicInteger();
    TaskThreads.run(
        Math.min(count, TaskThreads.allowed()),
        thread -> {
          try (Workspace workspace =
              single == null ? kernel.workspace() : kernel.singleWorkspace()) {
            Blocks blocks = new Blocks(shape, block, workspace, sum);
            for (int next; (next = taken.getAndIncrement()) < count; ) {
              int i = next / across * block.m;
              int j = next % across * block.n;
              blocks.addByStrassen(
                  levels, i, j, Term.whole(a), Term.whole(b), Term.whole(1 / a / b));
            }
          }
        });
  }

  private int levels(int crossover) {
    int levels = 0;
    while (levels < MOST_LEVELS && whole.least() >> levels >= crossover) {
      levels++;
    }
    return levels;
  }

  /** The largest blocks that fit a workspace, or smaller ones that give each thread as many. */
  private static Shape block(Shape shape, int threads) {
    int down = parts(shape.m, EDGE);
    int across = parts(shape.n, EDGE);
    while ((long) down * across % threads != 0) {
      int height = shape.m / (down + 1);
      int width = shape.n / (across + 1);
      if (Math.max(height, width) < TaskThreads.LEAST_PART
          || (long) down * across > PLENTY * threads) {
        break;
      } else if (height > width) {
        down++;
      } else {
        across++;
      }
    }
    return new Shape(
        evenly(shape.m, down), evenly(shape.n, across), evenly(shape.k, parts(shape.k, DEPTH)));
  }

  private static int parts(int length, int limit) {
    return (length + limit - 1) / limit;
  }

  /** Some quadrants, of so many rows and columns, of each term. */
  private static List<Term> quadrants(List<Term> terms, int[] codes, int rows, int columns) {
    List<Term> parts = new ArrayList<>();
    for (Term term : terms) {
      for (int code : codes) {
        parts.add(
            new Term(
                term.row() + (Math.abs(code) / 10 - 1) * rows,
                term.column() + (Math.abs(code) % 10 - 1) * columns,
                term.weight() * Integer.signum(code)));
      }
    }
    return parts;
  }

  /** The length of so many equal blocks, a multiple of the kernels' eight lanes. */
  private static int evenly(int length, int blocks) {
    return Math.min(length, (parts(length, blocks) + 7) / 8 * 8);
  }

  /** Products of one shape, block by block through the kernel's buffers. */
  private final class Blocks {
    private final Shape shape;
    private final Shape block;
    private final Workspace workspace;
    private final Factor a;
    private final Factor b;
    private final Accumulator c;

    Blocks(Shape shape, Shape block, Workspace workspace, Sum sum) {
      this.shape = shape;
      this.workspace = workspace;
      this.block = block;
      int products = planes(left.isComplex() ? left : right);
      c = new Accumulator(sum, reach, products, block.m, block.n, workspace);
      a = new Factor(left, product.adjointLeft(), planes(left), block.m, block.k, workspace);
      b = new Factor(right, product.adjointRight(), planes(right), block.k, block.n, workspace);
    }

    private int planes(Mosaic factor) {
      return left.isComplex() && right.isComplex() ? 3 : factor.isComplex() ? 2 : 1;
    }

    /** As {@link #add}, for terms whose edges are those of the shape, doubled so many times. */
    void addByStrassen(int levels, int i, int j, List<Term> as, List<Term> bs, List<Term> cs) {
      if (levels == 0) {
        add(i, j, as, bs, cs);
        return;
      }
      int inner = levels - 1;
      for (int[][] step : STRASSEN) {
        addByStrassen(
            inner,
            i,
            j,
            quadrants(as, step[0], shape.m << inner, shape.k << inner),
            quadrants(bs, step[1], shape.k << inner, shape.n << inner),
            quadrants(cs, step[2], shape.m << inner, shape.n << inner));
      }
    }

    /**
     * Adds (the sum of the terms of A) (the sum of those of B) to each term of C, in the block at
     * row i and column j.
     */
    void add(int i, int j, List<Term> as, List<Term> bs, List<Term> cs) {
      int m = Math.min(block.m, shape.m - i);
      int n = Math.min(block.n, shape.n - j);
      int last = j + n - 1;
      int depth = reach.rows(last) > i ? Math.min(shape.k, reach.depth(last)) : 0;
      for (int p = 0; p < depth; p += block.k) {
        int k = Math.min(block.k, shape.k - p);
        a.load(Term.moved(as, i, p), m, k);
        b.load(Term.moved(bs, p, j), k, n);
        new Stairs(new Shape(m, n, k), i, j, p).multiply(0, n, 0, 0);
      }
      if (depth > 0) {
        c.unload(m, n, product.factor(), Term.moved(cs, i, j));
      }
    }

    /** The loaded blocks, which start at row i, column j and depth p, as far as they reach. */
    private final class Stairs {
      private final Shape loaded;
      private final int i;
      private final int j;
      private final int p;

      Stairs(Shape loaded, int i, int j, int p) {
        this.loaded = loaded;
        this.i = i;
        this.j = j;
        this.p = p;
      }

      /**
       * Some columns, whose rows above the top and sums up to the front are done. A triangle goes
       * by halves, since the kernel is fastest on the rectangle between them.
       */
      void multiply(int from, int to, int top, int front) {
        if (to - from <= STAIR || (rows(from) == rows(to - 1) && depth(from) == depth(to - 1))) {
          rectangle(from, to, top, front, to - 1);
          return;
        }
        int middle = from + evenly(to - from, 2);
        multiply(from, middle, top, front);
        rectangle(middle, to, top, front, middle - 1);
        if (rows(middle - 1) < rows(to - 1)) {
          multiply(middle, to, rows(middle - 1), front);
        } else {
          multiply(middle, to, top, depth(middle - 1));
        }
      }

      /** As far as the last column reaches. */
      private void rectangle(int from, int to, int top, int front, int last) {
        int m = rows(last) - top;
        int k = depth(last) - front;
        for (int t = 0; m > 0 && k > 0 && t < c.products(); t++) {
          workspace.multiply(
              m,
              to - from,
              k,
              a.plane(t).from(top, front),
              b.plane(t).from(front, from),
              p + front > 0 ? 1 : 0,
              c.product(t).from(top, from));
        }
      }

      private int rows(int column) {
        return Math.max(0, Math.min(loaded.m, reach.rows(j + column) - i));
      }

      private int depth(int column) {
        return Math.max(0, Math.min(loaded.k, reach.depth(j + column) - p));
      }
    }
  }
}
