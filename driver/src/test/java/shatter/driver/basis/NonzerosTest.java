package shatter.driver.basis;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import shatter.blockmatrix.BadInputException;

class NonzerosTest {
  private static final long GIB = 1L << 30;

  @Test
  void aPatternTooLargeForTheDriverIsRefusedWithTheHeapThatHoldsIt() {
    String message =
        assertThrows(BadInputException.class, () -> Nonzeros.requireHeap(100_000, GIB))
            .getMessage();
    assertTrue(message.endsWith("53509 rows, not 100000; pass --driver-memory 4g"), message);
    assertDoesNotThrow(() -> Nonzeros.requireHeap(53_509, GIB));
    assertDoesNotThrow(() -> Nonzeros.requireHeap(100_000, 4 * GIB * 7 / 8));
  }
}
