package shatter.blockmatrix;

import java.io.Serializable;

/** Makes one piece of a matrix where that piece will live. */
@FunctionalInterface
public interface Fill extends Serializable {
  /** The entries at the window's rows and columns, which ascend. */
  Dense fill(Window window);
}
