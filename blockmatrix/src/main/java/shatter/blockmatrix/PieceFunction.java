package shatter.blockmatrix;

import java.io.Serializable;

/**
 * Work on the same piece of several matrices of one shape, done where those pieces live.
 *
 * <p>A window's indices ascend, and indices 2k and 2k + 1 always lie in the same piece, so the two
 * columns of a real matrix's conjugate pair are never parted.
 */
@FunctionalInterface
public interface PieceFunction<T> extends Serializable {
  /** The pieces must not be changed. */
  T apply(Window window, Dense[] pieces);
}
