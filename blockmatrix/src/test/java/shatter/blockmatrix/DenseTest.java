package shatter.blockmatrix;

import org.junit.jupiter.api.Test;

class DenseTest extends MatrixContract {
  @Override
  protected Space space() {
    return Space.LOCAL;
  }

  @Test
  void transposesWhatIsLargerThanAPatch() {
    Dense a = Reference.random(530, 270, true, 1);
    Reference.assertClose(Reference.adjoint(a), a.adjoint(), 0);
  }
}
