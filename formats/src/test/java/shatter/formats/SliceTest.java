package shatter.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shatter.blockmatrix.Complex;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Tiling;
import shatter.formats.exchange.Slice;

/** In these texts a tilde stands for a line end. */
class SliceTest extends OnSpark {
  /** The bits of a tenth from the 61st after the point to the 100th. */
  private static final double TENTH = 0x9999999999L;

  private Dense slice(String text, ReadOptions options, Slice slice) {
    MatrixSource source =
        MatrixFiles.open(context, file("a.txt", text.replace('~', '\n')), options);
    try (DistributedMatrix matrix =
        source.slices().orElseThrow().apply(new Cluster(context, new Tiling(2, 1, 1)), slice)) {
      return matrix.toDense();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,0.1~2,3 | 1 | 0
          1;-1,0D-1~2;3,5 | -1 | 0
          1,(3-0.1j)~2,3 | 0 | -1
          1,1/10-(3*I)/30~2,3 | 1 | -1
          1,1.`30*^-1~2,1e-999999999 | 1 | 0
          %%MatrixMarket matrix array complex hermitian~2 2~1 0~.1 .1~3 0 | 1 | -1
          %%MatrixMarket matrix coordinate real general~2 2 2~1 2 0.1~1 2 7.1 | 2 | 0
          row,column,value~0,1,0.1~1,0,2.5~1,1,3 | 1 | 0
          source,target,weight~a,b,0.1~b,a,2 | 1 | 0
          """)
  void readsTheBitsThatADoubleLacksInEverySpelling(String text, int re, int im) {
    Dense bits = slice(text, DEFAULTS, Slice.bitsFrom(-100));
    assertEquals(0, bits.get(0, 1).minus(new Complex(re * TENTH, im * TENTH)).abs());
    assertEquals(0, bits.get(0, 0).abs());
  }

  @Test
  void mirrorsASliceOnlyIfTheMatrixIsATriangle() {
    ReadOptions symmetric = DEFAULTS.withSymmetric();
    assertEquals(TENTH, slice("1,0.1~0,3", symmetric, Slice.bitsFrom(-100)).re(1, 0));
    assertEquals(0, slice("1,0.1~2,3", symmetric, Slice.bitsFrom(-100)).re(1, 0));
  }

  @Test
  void tellsWholeNumbersOfAnyLengthFromOthers() {
    assertEquals(0, slice("1e40,2.0~6/3,-3", DEFAULTS, Slice.FRACTION).frobeniusNorm());
    assertEquals(
        1e-30, slice("4,2~1." + "0".repeat(29) + "1,3", DEFAULTS, Slice.FRACTION).re(1, 0));
  }
}
