package shatter.blockmatrix;

import java.util.Arrays;

/**
 * Runs a function of whole columns on a few of them at a time. Its intermediate results then stay
 * in the cache, where those of a whole piece would each take fresh pages.
 */
public final class Strips {
  /** Even, so that the two columns of a conjugate pair stay together. */
  private static final int WIDTH = 16;

  /** What to do with the strip that starts at a column of the piece. */
  @FunctionalInterface
  private interface Visitor {
    void visit(int first, Window strip, Dense[] parts);
  }

  private Strips() {}

  /** For {@link Matrix#map}: the same entries as the function gives. */
  public static PieceFunction<Dense> mapping(PieceFunction<Dense> function) {
    return (window, pieces) -> {
      int rows = pieces[0].rows();
      int columns = pieces[0].columns();
      if (columns <= WIDTH) {
        return function.apply(window, pieces);
      }
      Dense[] result = new Dense[1];
      forEach(
          window,
          pieces,
          (first, strip, parts) -> {
            Dense made = function.apply(strip, parts);
            if (first == 0) {
              result[0] = Dense.zeros(rows, columns, made.isComplex());
            }
            for (int plane = 0; plane < made.planes().size(); plane++) {
              double[] from = made.planes().get(plane);
              System.arraycopy(from, 0, result[0].planes().get(plane), first * rows, from.length);
            }
          });
      return result[0];
    };
  }

  private static void forEach(Window window, Dense[] pieces, Visitor visitor) {
    int[] columns = window.columns();
    for (int first = 0; first < columns.length; first += WIDTH) {
      int end = Math.min(columns.length, first + WIDTH);
      Dense[] parts = new Dense[pieces.length];
      for (int k = 0; k < parts.length; k++) {
        parts[k] = columns(pieces[k], first, end);
      }
      visitor.visit(
          first, new Window(window.rows(), Arrays.copyOfRange(columns, first, end)), parts);
    }
  }

  private static Dense columns(Dense piece, int first, int end) {
    int rows = piece.rows();
    return Dense.of(
        rows,
        end - first,
        Arrays.copyOfRange(piece.re(), first * rows, end * rows),
        piece.isComplex() ? Arrays.copyOfRange(piece.im(), first * rows, end * rows) : piece.im());
  }

  /**
   * For {@link Matrix#reduce}: one number for each of so many columns, zero for others' columns.
   */
  public static PieceFunction<double[]> perColumn(int columns, PieceFunction<double[]> ofStrip) {
    return (window, pieces) -> {
      double[] all = new double[columns];
      forEach(
          window,
          pieces,
          (first, strip, parts) -> {
            double[] values = ofStrip.apply(strip, parts);
            for (int j = 0; j < values.length; j++) {
              all[strip.columns()[j]] = values[j];
            }
          });
      return all;
    };
  }
}
