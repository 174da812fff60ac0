package shatter.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static shatter.formats.Samples.join;
import static shatter.formats.Samples.petsc;
import static shatter.formats.Samples.petscIndices;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shatter.blockmatrix.Dense;

class PetscTest extends OnSpark {
  private static final Dense A = matrix("4 -1.5 0 / 0 3 2.5e-7");

  @ParameterizedTest
  @CsvSource({"4,false", "8,false", "4,true", "8,true"})
  void readsEveryBuildInParts(int indexBytes, boolean complex) throws IOException {
    Dense a = awkward(11, 7, complex, new Random(indexBytes));
    same(a, read(file("a", petsc(a, indexBytes)), DEFAULTS.withPartBytes(300)));
    same(a, read(file("a.gz", Samples.gzip(petsc(a, indexBytes)))));
  }

  /** PETSc wrote this file, when make_petsc.py ran. */
  @Test
  void choosesAmongTheObjectsOfOneFile() throws IOException {
    String path = file("a", Samples.resource("objects.petsc"));
    refuses(path, "several matrices", "'1' (2×3)", "'3' (2×2)");
    same(A, read(path, DEFAULTS.withVariable("1")));
    same(A, read(path, DEFAULTS.withVariable("2")));
    // Of a symmetric (SBAIJ) matrix it writes the upper triangle, and no sign of the symmetry.
    ReadOptions third = DEFAULTS.withVariable("3");
    same(matrix("2 -1 / 0 5"), read(path, third));
    mentions(MatrixFiles.open(context, path, third).notes().toString(), "--symmetric");
    same(matrix("2 -1 / -1 5"), read(path, third.withSymmetric()));
  }

  @Test
  void mirrorsAnUpperTriangleOfBlocks() {
    String path = file("a", petsc(matrix("1 2 3 4 / 2 5 6 7 / 0 0 8 9 / 0 0 9 1"), 4));
    mentions(MatrixFiles.open(context, path, DEFAULTS).warnings().get(0), "blocks", "--symmetric");
    same(matrix("1 2 3 4 / 2 5 6 7 / 3 6 8 9 / 4 7 9 1"), read(path, DEFAULTS.withSymmetric()));
    String whole = file("b", petsc(matrix("1 2 0 0 / 2 5 6 0 / 0 6 8 9 / 0 0 9 1"), 4));
    assertEquals("", notes(whole));
    refuses(whole, DEFAULTS.withSymmetric(), "gives both");
  }

  @Test
  void readsSinglePrecisionAndSaysSo() {
    byte[] values = ByteBuffer.allocate(8).putFloat(1.5f).putFloat(-2).array();
    String path = file("a", join(petscIndices(4, 1211216, 1, 2, -1), values));
    same(matrix("1.5 -2"), read(path));
    mentions(notes(path), "single precision");
  }

  @Test
  void refusesAFileThatIsCutAnywhere() {
    byte[] whole = petsc(A, 4);
    for (int length = 4; length < whole.length; length++) {
      refuses(file("a", Arrays.copyOf(whole, length)), "PETSc", "cut short", "byte");
    }
  }

  @Test
  void refusesWhatIsNoSoundMatrix() {
    byte[] one = Samples.doubles(ByteOrder.BIG_ENDIAN, 1);
    refuses(file("a", join(petscIndices(4, 1211214, 1), one)), "only vectors");
    refuses(file("a", join(petscIndices(4, 1211216, 1, 1, 1, 1, 5), one)), "row 1", "index 5");
    refuses(file("a", join(petscIndices(4, 1211216, 1, 1, 1, 0, 0), one)), "promises 1");
    refuses(file("a", join(petsc(A, 4), new byte[5])), "bytes from 72 on");
  }
}
