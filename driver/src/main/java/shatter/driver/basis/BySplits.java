package shatter.driver.basis;

import java.util.List;
import java.util.Optional;
import shatter.driver.divide.DivideAndConquer;
import shatter.driver.journal.Codec;
import shatter.driver.split.Split;

/** Eigenpairs from those of a split's two sides, however the split is found. */
public interface BySplits extends DivideAndConquer<Split, Solved> {
  /** V = [Q₊V₊ Q₋V₋]. Each Q is orthonormal, so the columns keep their length of one. */
  @Override
  default Solved join(Split split, List<Solved> halves) {
    return Solved.lifted(split, halves);
  }

  @Override
  default Optional<Codec<Split>> divisions() {
    return Optional.of(Split.CODEC);
  }

  @Override
  default Codec<Solved> results() {
    return Solved.CODEC;
  }
}
