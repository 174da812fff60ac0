package shatter.driver.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.Matrix;
import shatter.blockmatrix.Scope;
import shatter.blockmatrix.Window;
import shatter.driver.basis.Pencil;
import shatter.driver.digits.Entries;
import shatter.driver.wide.Expansion;
import shatter.driver.wide.Log2;
import shatter.formats.exchange.Slice;

/**
 * A text file's entries to all their digits. The file is read once for each slice of bits, so no
 * entry is ever held as a long number.
 *
 * @param nearest the entries as doubles
 */
record TextEntries(Matrix nearest, Function<Slice, Matrix> reader) implements Entries {
  /** Room for the errors and the carries of a few thousand entries for one place. */
  private static final int SPARE_BITS = 12;

  @Override
  public Expansion to(int exponent) {
    boolean whole;
    try (Matrix fractions = reader.apply(Slice.FRACTION)) {
      whole = fractions.frobeniusNorm() == 0;
    }
    int lowest = whole ? 0 : exponent - SPARE_BITS;
    List<Expansion.Term> terms = new ArrayList<>();
    try (Scope scope = new Scope()) {
      int place = Math.floorDiv(Pencil.exponent(nearest) + SPARE_BITS, Slice.BITS) * Slice.BITS;
      try (Matrix top = reader.apply(Slice.bitsFrom(place))) {
        terms.add(new Expansion.Term(scope.own(top.map(TextEntries::reduced)), place));
      }
      while (place > lowest) {
        place -= Slice.BITS;
        terms.add(new Expansion.Term(scope.own(reader.apply(Slice.bitsFrom(place))), place));
      }
      terms.forEach(term -> scope.release(term.matrix()));
      return new Expansion(terms, whole ? Log2.ZERO : place + SPARE_BITS);
    }
  }

  /** Large entries for one place may cancel, and their higher bits were not read. */
  private static Dense reduced(Window window, Dense[] pieces) {
    Dense piece = pieces[0].copy();
    for (double[] plane : piece.planes()) {
      Arrays.setAll(plane, k -> Math.IEEEremainder(plane[k], 1L << Slice.BITS));
    }
    return piece;
  }
}
