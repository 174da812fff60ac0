package shatter.driver.paper;

import java.util.List;
import java.util.Optional;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.factor.Rurv;
import shatter.driver.basis.BySplits;
import shatter.driver.basis.Solved;
import shatter.driver.divide.Block;
import shatter.driver.divide.Part;
import shatter.driver.region.Curve;
import shatter.driver.split.Split;
import shatter.driver.split.SplitRecord;
import shatter.driver.split.Subspace;
import shatter.driver.step.Run;

/** EIG (section 5): SPLIT, DEFLATE each side, and recurse on each subgrid down to 1×1. */
record Eig(Grid grid) implements BySplits {
  @Override
  public Optional<Solved> leaf(Block block) {
    return block.matrix().rows() == 1 ? Optional.of(Solved.asItStands(block)) : Optional.empty();
  }

  @Override
  public Optional<Split> divide(Block block) {
    Matrix a = block.matrix();
    Run run = block.run();
    double start = run.seconds();
    try (GridSplit split = GridSplit.of(a, grid, run.progress());
        Scope scope = new Scope()) {
      Subspace plus = scope.own(deflate(block, split, 1));
      Subspace minus = deflate(block, split, -1);
      SplitRecord record =
          SplitRecord.of(run, a, split.cut().curve(), split.cut().positive(), split.steps(), start);
      return Optional.of(new Split(record, List.of(scope.release(plus), minus), 0));
    }
  }

  /** DEFLATE (section 5): Q± is the first n± columns of the U in RURV(P±), and A± = Q±ᴴ A Q±. */
  private static Subspace deflate(Block block, GridSplit split, int side) {
    Matrix a = block.matrix();
    block.run().progress().subspace(a.rows());
    try (Matrix projector = split.projector(side);
        Rurv rurv = Rurv.of(projector, block.seed().child(side));
        Matrix q = rurv.u().slice(0, a.rows(), 0, split.cut().count(side))) {
      return Subspace.of(a, q, block.seed());
    }
  }

  @Override
  public List<Part<Solved>> parts(Split split) {
    return Part.sides(
        split,
        side -> new Eig(grid.beyond((Curve.Line) split.record().curve().orElseThrow(), side)));
  }
}
