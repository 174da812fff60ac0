package shatter.blockmatrix;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static shatter.blockmatrix.Reference.assertClose;
import static shatter.blockmatrix.Reference.random;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StripsTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 16, 41})
  void stripsGiveWhatTheWholePieceDoes(int columns) {
    Dense real = random(45, columns, false, 1);
    Dense complex = random(45, columns, true, 2);
    PieceFunction<Dense> function =
        (at, in) -> Entrywise.upperTriangle(Entrywise.combine(2, in[0], 3, in[1]), at);
    assertClose(real.map(function, complex), real.map(Strips.mapping(function), complex), 0);
    PieceFunction<double[]> lengths =
        Strips.perColumn(columns + 1, (at, in) -> in[0].columnNorms());
    assertArrayEquals(
        Arrays.copyOf(complex.columnNorms(), columns + 1), complex.reduce(lengths, Double::sum));
  }
}
