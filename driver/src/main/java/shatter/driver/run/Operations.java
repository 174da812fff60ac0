package shatter.driver.run;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.distributed.Resources;
import shatter.blockmatrix.factor.Rurv;
import shatter.driver.pseudospectrum.Pseudospectrum;
import shatter.driver.pseudospectrum.Viewport;
import shatter.driver.reduce.Shattering;
import shatter.driver.schur.Schur;
import shatter.driver.sign.MatrixSign;
import shatter.driver.step.Run;
import shatter.driver.svd.Svd;
import shatter.driver.verdict.PseudospectrumVerdict;
import shatter.driver.verdict.Regions;
import shatter.driver.verdict.SchurVerdict;
import shatter.driver.verify.CheckedInverse;
import shatter.driver.verify.CheckedProduct;
import shatter.driver.verify.Residuals;
import shatter.formats.exchange.Shape;

/** The operations other than the eigenproblem. Each is judged against the given tolerance. */
public final class Operations {
  /** The matrix, and the shuffle that brings it into the order of a file. */
  private static final double LOAD_COPIES = 2;

  /** The input, two steps of the elimination, and the shuffle between them. */
  private static final double INVERSE_COPIES = 4;

  /** Those of an inversion, and the iterate. */
  private static final double SIGN_COPIES = INVERSE_COPIES + 1;

  /** The input, the three factors, the mixed matrix, and one in transit. */
  private static final double RURV_COPIES = 6;

  /** Those of an eigenproblem, and each split's complement and coupling block. */
  private static final double SCHUR_COPIES = Resources.LIVE_COPIES + 2;

  /** Those of an eigenproblem, and the input and its polar factor. */
  private static final double SVD_COPIES = Resources.LIVE_COPIES + 2;

  private Operations() {}

  /** The input as it is, under the name of whatever needs it. */
  public static Operation<Matrix> load(String name, OptionalDouble tolerance) {
    return new Operation<>(
        name,
        Demand.ANY,
        shapes -> Footprint.ofMove(shapes.get(0), LOAD_COPIES),
        work -> {
          Matrix matrix = work.a().retain();
          return work.keep("matrix", matrix).judge(matrix, "A", 0, tolerance);
        });
  }

  public static Operation<Matrix> multiply(OptionalDouble tolerance) {
    return new Operation<>(
        "multiply",
        Demand.PRODUCT,
        shapes -> Footprint.ofProduct(shapes.get(0), shapes.get(1)),
        work -> {
          Matrix b = work.b().orElseThrow();
          CheckedProduct product =
              work.namingFiles(() -> CheckedProduct.of(work.a(), b, work.randomness(), "A and B"));
          work.keep("product", product.matrix());
          return work.judge(product.matrix(), "Product of a", product.residual(), tolerance);
        });
  }

  public static Operation<Matrix> inverse(OptionalDouble tolerance) {
    return new Operation<>(
        "inverse",
        Demand.SQUARE,
        copies(INVERSE_COPIES),
        work -> {
          CheckedInverse inverse =
              work.namingFiles(() -> CheckedInverse.of(work.a(), work.randomness()));
          work.keep("inverse", inverse.matrix());
          work.figures().put("logAbsDeterminant", inverse.logDeterminant());
          return work.judge(inverse.matrix(), "Inverse of a", inverse.residual(), tolerance);
        });
  }

  public static Operation<Matrix> sign(OptionalDouble tolerance) {
    return new Operation<>(
        "sign",
        Demand.SQUARE,
        copies(SIGN_COPIES),
        work -> {
          Run run = work.run();
          Matrix sign = work.namingFiles(() -> MatrixSign.of(run, work.a()));
          double residual = new Residuals(work.randomness()).ofSign(work.a(), sign);
          return work.keep("sign", sign).judge(sign, "Sign of a", residual, tolerance);
        });
  }

  public static Operation<Rurv> rurv(OptionalDouble tolerance) {
    return new Operation<>(
        "rurv",
        Demand.ANY,
        shapes -> {
          // V is square, and so larger than a wide input.
          Shape a = shapes.get(0);
          int rows = Math.max(a.rows(), a.columns());
          return Footprint.of(new Shape(rows, a.columns(), a.complex()), RURV_COPIES);
        },
        work -> {
          Rurv factors = Rurv.of(work.a(), work.randomness());
          double residual = new Residuals(work.randomness()).ofRurv(work.a(), factors);
          work.keep("u", factors.u()).keep("r", factors.r()).keep("v", factors.v());
          return work.judge(factors, "RURV of a", residual, tolerance);
        });
  }

  /** All singular triplets, or the leading ones if the regions are {@code largest:K}. */
  public static Operation<Svd> svd(Optional<Regions> regions, OptionalDouble tolerance) {
    Optional<Integer> count = regions.flatMap(Regions::largest);
    return new Operation<>(
        "svd",
        Demand.ANY,
        copies(SVD_COPIES),
        work -> {
          Run run = work.run();
          Svd svd =
              count.map(k -> Svd.leading(run, work.a(), k)).orElseGet(() -> Svd.of(run, work.a()));
          if (count.isPresent()) {
            work.figures().putAll(regions.orElseThrow().figures(svd.values().length, List.of()));
          }
          work.keep("u", svd.u()).keep("v", svd.v());
          return work.judge(
              svd,
              count.isEmpty()
                  ? "Singular value decomposition of a"
                  : svd.values().length + " leading singular triplets of a",
              svd.residual(),
              tolerance);
        });
  }

  /** The Schur form, with the eigenvalues of the regions first. */
  public static Operation<Schur> schur(Optional<Regions> regions, OptionalDouble tolerance) {
    return new Operation<>(
        "schur",
        Demand.SQUARE,
        copies(SCHUR_COPIES),
        work -> {
          Schur form = Schur.of(work.run(), work.a(), regions.map(Regions::selection), tolerance);
          SchurVerdict verdict = new SchurVerdict(work.shape(), form, tolerance, regions);
          work.keep("q", form.q()).keep("t", form.t());
          return work.complete(form, verdict.outcome(), verdict.figures());
        });
  }

  /**
   * The pseudospectra of A, or of A + γG for a complex Gaussian G.
   *
   * @param points on each side of the grid
   */
  public static Operation<PseudospectrumVerdict> pseudospectrum(
      Optional<Viewport> window,
      OptionalInt points,
      OptionalDouble gamma,
      OptionalDouble tolerance) {
    return new Operation<>(
        "pseudospectrum",
        Demand.SQUARE,
        shapes -> {
          // The Schur forms are complex even if the input is real.
          Shape a = shapes.get(0);
          return Footprint.of(a, Resources.LIVE_COPIES * (a.complex() ? 1 : 2));
        },
        work -> {
          Matrix a = work.a();
          int side = points.orElse(Pseudospectrum.defaultPoints(a.rows()));
          try (Matrix drawn =
              gamma.isPresent()
                  ? new Shattering(gamma.getAsDouble(), true).applied(a, 1, work.randomness())
                  : a.retain()) {
            Pseudospectrum sampled =
                Pseudospectrum.of(work.runWithLargestLeaves(), drawn, window, side);
            var verdict = new PseudospectrumVerdict(work.shape(), sampled, tolerance);
            return work.complete(verdict, verdict.outcome(), verdict.figures());
          }
        });
  }

  private static Function<List<Shape>, Footprint> copies(double copies) {
    return shapes -> Footprint.of(shapes.get(0), copies);
  }
}
