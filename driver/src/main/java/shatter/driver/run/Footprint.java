package shatter.driver.run;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.Resources;
import shatter.blockmatrix.distributed.Tiling;
import shatter.driver.digits.Precision;
import shatter.driver.tolerance.Allowances;
import shatter.formats.exchange.Shape;

/**
 * The room that an operation takes.
 *
 * @param largest the matrix that the tiles should suit
 * @param bytes the most that the operation holds at once
 * @param probeBytes a row of the few vectors by which it multiplies through the driver
 * @param limbs how many matrices of doubles stand for one, whose pieces a task holds together
 */
public record Footprint(Shape largest, double bytes, int probeBytes, int limbs) {
  /** Those of one matrix, the pair as given, in range and equilibrated, and the shift's inverse. */
  public static final double PENCIL_COPIES = Resources.LIVE_COPIES + 7;

  private Footprint(Shape largest, double bytes, int probeBytes) {
    this(largest, bytes, probeBytes, 1);
  }

  /** So many copies of one shape. */
  public static Footprint of(Shape shape, double copies) {
    return new Footprint(shape, copies * bytes(shape), probeBytes(shape));
  }

  /** So many copies of a matrix that is only moved, and never multiplied. */
  static Footprint ofMove(Shape shape, double copies) {
    return new Footprint(shape, copies * bytes(shape), 0);
  }

  /** That of the eigenproblem of one matrix, or of a pencil of two. */
  public static Footprint ofEigenproblem(List<Shape> inputs) {
    int n = inputs.get(0).rows();
    Shape shape = new Shape(n, n, inputs.stream().anyMatch(Shape::complex));
    double copies = inputs.size() == 1 ? Resources.LIVE_COPIES : PENCIL_COPIES;
    // The eigenvectors of a real matrix are complex too.
    return new Footprint(shape, copies * bytes(shape), probeBytes(new Shape(n, n, true)));
  }

  /** The same to many digits, if any are asked for. */
  public static Footprint ofEigenproblem(List<Shape> inputs, Optional<Precision> precision) {
    Footprint doubles = ofEigenproblem(inputs);
    int n = doubles.largest.rows();
    return precision
        .map(
            it ->
                new Footprint(
                    new Shape(n, n, true),
                    doubles.bytes + it.bytes(n),
                    doubles.probeBytes,
                    it.limbs(n)))
        .orElse(doubles);
  }

  /** Tiles that leave a task room for all the limbs of a piece. */
  public Tiling tiling(Settings settings, Resources all) {
    return settings.tiling(
        new Resources(all.cores(), all.taskHeapBytes() / limbs, all.fewestCores(), all.mostCores()),
        largest);
  }

  /** Each factor and their product, and as much again in transit. */
  static Footprint ofProduct(Shape a, Shape b) {
    Shape product = new Shape(a.rows(), b.columns(), a.complex() || b.complex());
    Shape largest =
        Collections.max(List.of(product, a, b), Comparator.comparingLong(Shape::entries));
    return new Footprint(
        new Shape(largest.rows(), largest.columns(), product.complex()),
        2 * (bytes(a) + bytes(b) + bytes(product)),
        probeBytes(product));
  }

  private static int probeBytes(Shape shape) {
    return (int) Dense.bytes(1, Allowances.PROBES, shape.complex());
  }

  private static double bytes(Shape shape) {
    return Dense.bytes(shape.rows(), shape.columns(), shape.complex());
  }
}
