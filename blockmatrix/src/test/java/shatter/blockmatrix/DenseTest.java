package shatter.blockmatrix;

class DenseTest extends MatrixContract {
  @Override
  protected Space space() {
    return Space.LOCAL;
  }
}
