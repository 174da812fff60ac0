package shatter.formats.petsc;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import shatter.formats.array.Numbers;
import shatter.formats.array.PackedNumbers;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.EntryCursor;
import shatter.formats.exchange.EntrySink;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.exchange.Symmetry;
import shatter.formats.storage.FormatException;

/**
 * A sparse matrix as PETSc stores it: the length of each row, all columns, and all values.
 *
 * @param lengths the lengths, which the columns follow
 */
record SparseRows(Shape shape, long entries, PackedNumbers lengths, PackedNumbers values)
    implements Serializable {
  private static final long PART_BYTES = 32 << 20;

  /** A block holds the unknowns of one node of a mesh, which are seldom a tenth as many. */
  private static final int LARGEST_BLOCK = 256;

  /** Where the stored entries off the diagonal lie. */
  enum Fill {
    /** On both sides, or on neither. */
    OTHER,
    TRIANGLE,
    /** Within small blocks on the diagonal. */
    DIAGONAL_BLOCKS,
    /** Within such blocks and above them, as in an SBAIJ matrix, which stores those whole. */
    UPPER_BLOCKS;

    boolean isTriangle() {
      return this == TRIANGLE || this == UPPER_BLOCKS;
    }

    boolean hasBlocks() {
      return this == DIAGONAL_BLOCKS || this == UPPER_BLOCKS;
    }
  }

  /** The first row of a part, and the entries before it. */
  record Start(int row, long entry) implements Serializable {}

  /** Reads the lengths on the driver, and cuts the rows into parts for the executors. */
  List<Start> cut(long partBytes) throws IOException {
    long entryBytes = lengths.type().size() + values.type().size() * (shape.complex() ? 2L : 1L);
    long most =
        values.bytes().length().isEmpty()
            ? Long.MAX_VALUE
            : (partBytes > 0 ? partBytes : PART_BYTES) / entryBytes;
    List<Start> starts = new ArrayList<>(List.of(new Start(0, 0)));
    long done = 0;
    try (Numbers.Cursor length = lengths.open()) {
      for (int row = 0; row < shape.rows(); row++) {
        if (done - starts.get(starts.size() - 1).entry > most) {
          starts.add(new Start(row, done));
        }
        long count = (long) length.next();
        if (count < 0 || count > entries - done) {
          throw damaged(
              "row " + (row + 1) + " cannot have " + count + " of its " + entries + " entries");
        }
        done += count;
      }
    }
    if (done != entries) {
      throw damaged("its rows have " + done + " entries, and its header promises " + entries);
    }
    starts.add(new Start(shape.rows(), done));
    return starts;
  }

  StoredMatrix matrix(List<Start> starts, Symmetry symmetry, Fill fill) {
    return Assembly.ofParts(
        shape,
        Assembly.Places.REPEATED,
        starts.size() - 1,
        k -> new Rows(this, starts.get(k), starts.get(k + 1).row, symmetry, fill));
  }

  /** Reads columns on the driver until they are seen to be no triangle, as most are early. */
  Fill fill() throws IOException {
    int n = shape.rows();
    if (n != shape.columns()) {
      return Fill.OTHER;
    }
    // The sizes of block that hold every entry below the diagonal so far, and every one above it.
    List<Integer> holdLower =
        IntStream.rangeClosed(2, Math.min(LARGEST_BLOCK, n / 2))
            .filter(size -> n % size == 0)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    List<Integer> holdUpper = new ArrayList<>(holdLower);
    boolean above = false;
    boolean below = false;
    try (Numbers.Cursor length = lengths.open();
        Numbers.Cursor columns = lengths.after(n).open()) {
      for (int row = 0; row < n && !(above && below && holdLower.isEmpty()); row++) {
        for (long left = (long) length.next(); left > 0; left--) {
          int i = row;
          int j = (int) columns.next();
          below |= j < i;
          above |= j > i;
          (j < i ? holdLower : holdUpper).removeIf(size -> i / size != j / size);
        }
      }
    }
    if (above != below) {
      return Fill.TRIANGLE;
    }
    if (!above || holdLower.isEmpty()) {
      return Fill.OTHER;
    }
    return holdUpper.contains(holdLower.get(0)) ? Fill.DIAGONAL_BLOCKS : Fill.UPPER_BLOCKS;
  }

  private static FormatException damaged(String reason) {
    return new FormatException("this PETSc matrix is damaged: " + reason);
  }

  private static final class Rows implements EntryCursor {
    private final SparseRows matrix;
    private final Start start;
    private final int end;
    private final Symmetry symmetry;
    private final boolean upperOnly;

    /** Lengths, columns and values; opened at the first step, so that a failure closes them. */
    private final List<Numbers.Cursor> opened = new ArrayList<>();

    private int row;

    Rows(SparseRows matrix, Start start, int end, Symmetry symmetry, Fill fill) {
      this.symmetry = symmetry;
      this.upperOnly = symmetry != Symmetry.GENERAL && fill.hasBlocks();
      this.matrix = matrix;
      this.start = start;
      this.end = end;
      this.row = start.row;
    }

    @Override
    public boolean advance(EntrySink sink) throws IOException {
      boolean complex = matrix.shape.complex();
      if (opened.isEmpty()) {
        opened.add(matrix.lengths.after(start.row).open());
        opened.add(matrix.lengths.after(matrix.shape.rows() + start.entry).open());
        opened.add(matrix.values.after(start.entry * (complex ? 2 : 1)).open());
      }
      Numbers.Cursor columns = opened.get(1);
      Numbers.Cursor values = opened.get(2);
      for (long left = (long) opened.get(0).next(); left > 0; left--) {
        long column = (long) columns.next();
        if (column < 0 || column >= matrix.shape.columns()) {
          throw damaged(
              "row " + (row + 1) + " has the column index " + column + ", outside " + matrix.shape);
        }
        double re = values.next();
        double im = complex ? values.next() : 0;
        if (column >= row || !upperOnly) {
          symmetry.emit(sink, row, column, re, im);
        }
      }
      return ++row < end;
    }

    @Override
    public void close() throws IOException {
      for (Numbers.Cursor cursor : opened) {
        cursor.close();
      }
    }
  }
}
