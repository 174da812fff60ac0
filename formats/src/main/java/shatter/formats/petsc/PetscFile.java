package shatter.formats.petsc;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import shatter.formats.array.DenseArray;
import shatter.formats.array.NumberType;
import shatter.formats.array.PackedNumbers;
import shatter.formats.array.Variables;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.exchange.Symmetry;
import shatter.formats.exchange.Triangle;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;

/**
 * A file of PETSc's binary viewer: big-endian matrices, vectors and index sets, end to end.
 *
 * <p>The file does not say how PETSc was built. The first class identifier shows how wide an index
 * is, and a scalar has the size at which the objects end exactly where the file does.
 */
public final class PetscFile {
  private static final int VECTOR = 1211214;
  private static final int MATRIX = 1211216;
  private static final int INDEX_SET = 1211218;

  /** In place of the number of entries: all are stored, row by row. */
  private static final int DENSE = -1;

  private static final int SINGLE = 4;
  private static final int REAL = 8;
  private static final int COMPLEX = 16;
  private static final int SAMPLED_VALUES = 512;

  private final Bytes file;
  private final int indexBytes;
  private final int scalarBytes;
  private final List<Header> matrices = new ArrayList<>();
  private long objects;
  private String fault = "";

  /** A matrix whose numbers start at this offset. */
  private record Header(long rows, long columns, long entries, long offset) {}

  private PetscFile(Bytes file, int indexBytes, int scalarBytes) {
    this.file = file;
    this.indexBytes = indexBytes;
    this.scalarBytes = scalarBytes;
  }

  /** Whether the file starts with the class identifier of a matrix, a vector or an index set. */
  public static boolean recognizes(Bytes file) throws IOException {
    return indexBytes(file) > 0;
  }

  private static int indexBytes(Bytes file) throws IOException {
    ByteBuffer head = ByteBuffer.wrap(file.read(0, Long.BYTES));
    if (head.limit() >= Integer.BYTES && isClass(head.getInt(0))) {
      return Integer.BYTES;
    }
    return head.limit() == Long.BYTES && isClass(head.getLong(0)) ? Long.BYTES : 0;
  }

  private static boolean isClass(long identifier) {
    return identifier == VECTOR || identifier == MATRIX || identifier == INDEX_SET;
  }

  /**
   * Lists the matrices, under the names 1, 2 and so on.
   *
   * @param symmetry how the user says that a matrix is mirrored, if at all
   * @param partBytes how much of a sparse matrix one task reads, or 0 for the usual amount
   */
  public static Variables variables(
      Bytes file, Optional<Symmetry> symmetry, long partBytes, Remarks notes) throws IOException {
    List<PetscFile> misfits = new ArrayList<>();
    for (int scalarBytes : List.of(REAL, COMPLEX, SINGLE)) {
      PetscFile trial = new PetscFile(file, indexBytes(file), scalarBytes);
      if (trial.walk() && (scalarBytes != SINGLE || trial.holdsSingles())) {
        if (scalarBytes == SINGLE) {
          notes.accept("read it as PETSc's single precision, as it is too short for double");
        }
        return trial.variables(symmetry, partBytes, notes);
      }
      misfits.add(trial);
    }
    PetscFile furthest = misfits.get(misfits.get(1).objects > misfits.get(0).objects ? 1 : 0);
    throw new FormatException("this PETSc file is cut short or damaged: " + furthest.fault);
  }

  /** Goes from object to object; false if they do not end with the file. */
  private boolean walk() throws IOException {
    long at = 0;
    try (DataInputStream in = new DataInputStream(file.open(0))) {
      for (int first = in.read(); first >= 0; first = in.read()) {
        String before = at == 0 ? "" : fault + ", and ";
        fault = before + "the bytes from " + at + " on are no matrix, vector or index set";
        long identifier = index(in, first);
        if (!isClass(identifier)) {
          return false;
        }
        if (++objects > Limits.VARIABLES) {
          throw new FormatException(
              "it holds more than the limit of " + Limits.VARIABLES + " PETSc objects");
        }
        fault = "the header at byte " + at + " is incomplete, or has an impossible size";
        long rows = index(in, in.read());
        long columns = identifier == MATRIX ? index(in, in.read()) : 1;
        long entries = identifier == MATRIX ? index(in, in.read()) : DENSE;
        if (!isCount(rows)
            || !isCount(columns)
            || !isCount(entries - DENSE)
            || !isCount((long) ((double) rows * (double) columns))) {
          return false;
        }
        long body = at + (identifier == MATRIX ? 4L : 2L) * indexBytes;
        long length =
            entries == DENSE
                ? rows * columns * (identifier == INDEX_SET ? indexBytes : scalarBytes)
                : (rows + entries) * indexBytes + entries * scalarBytes;
        fault =
            (identifier == MATRIX ? "the " + rows + "×" + columns + " matrix" : "the object")
                + " at byte "
                + at
                + " needs the bytes up to "
                + (body + length)
                + (scalarBytes == COMPLEX ? " if it is complex" : " if it is real");
        in.skipNBytes(length);
        if (identifier == MATRIX) {
          matrices.add(new Header(rows, columns, entries, body));
        }
        at = body + length;
      }
      return true;
    } catch (EOFException e) {
      return false;
    }
  }

  /** Whether so many numbers have a length in bytes that does not overflow. */
  private static boolean isCount(long count) {
    return count >= 0 && count < Long.MAX_VALUE / 64;
  }

  /** The index whose first byte has been read. */
  private long index(DataInputStream in, int first) throws IOException {
    long index = (byte) first;
    for (int k = 1; k < indexBytes; k++) {
      index = index << Byte.SIZE | in.readUnsignedByte();
    }
    return index;
  }

  /**
   * Doubles that are cut off in the middle fit too. Their lower halves give them away: as numbers,
   * those are either all zero or of every magnitude.
   */
  private boolean holdsSingles() throws IOException {
    if (matrices.isEmpty()) {
      return false;
    }
    Header first = matrices.get(0);
    long count = first.entries == DENSE ? first.rows * first.columns : first.entries;
    ByteBuffer values =
        ByteBuffer.wrap(file.read(valuesAt(first), (int) Math.min(count, SAMPLED_VALUES) * SINGLE));
    boolean nonzero = false;
    for (int at = SINGLE; at < values.limit(); at += 2 * SINGLE) {
      float size = Math.abs(values.getFloat(at));
      if (size != 0 && !(size > 1e-20 && size < 1e20)) {
        return false;
      }
      nonzero |= size != 0;
    }
    return nonzero;
  }

  private long valuesAt(Header matrix) {
    return matrix.offset
        + (matrix.entries == DENSE ? 0 : (matrix.rows + matrix.entries) * indexBytes);
  }

  private Variables variables(Optional<Symmetry> symmetry, long partBytes, Remarks notes)
      throws FormatException {
    if (matrices.isEmpty()) {
      throw new FormatException("this PETSc file holds no matrix, only vectors or index sets");
    }
    Variables variables = new Variables();
    for (int k = 0; k < matrices.size(); k++) {
      Header matrix = matrices.get(k);
      variables.addMatrix(
          Integer.toString(k + 1),
          matrix.rows,
          matrix.columns,
          () -> open(matrix, symmetry, partBytes, notes));
    }
    return variables;
  }

  private StoredMatrix open(
      Header matrix, Optional<Symmetry> symmetry, long partBytes, Remarks notes)
      throws IOException {
    Shape shape = Shape.checked(matrix.rows, matrix.columns, scalarBytes == COMPLEX);
    PackedNumbers values =
        new PackedNumbers(
            file,
            valuesAt(matrix),
            NumberType.of(NumberType.Kind.FLOAT, Math.min(scalarBytes, REAL), true));
    if (matrix.entries == DENSE) {
      StoredMatrix dense = DenseArray.packed(shape, DenseArray.Order.ROW_MAJOR, values, null);
      return Triangle.mirrored(dense, symmetry.orElse(Symmetry.GENERAL));
    }
    PackedNumbers lengths =
        new PackedNumbers(
            file, matrix.offset, NumberType.of(NumberType.Kind.SIGNED, indexBytes, true));
    Symmetry mirror = symmetry.orElse(Symmetry.GENERAL);
    mirror.require(shape, 0);
    SparseRows rows = new SparseRows(shape, matrix.entries, lengths, values);
    List<SparseRows.Start> parts = rows.cut(partBytes);
    SparseRows.Fill fill = rows.fill();
    if (symmetry.isEmpty() && fill.isTriangle()) {
      notes.warn(
          "its entries fill just "
              + (fill == SparseRows.Fill.UPPER_BLOCKS
                  ? "the upper triangle of blocks"
                  : "one triangle")
              + ", as those of a symmetric (SBAIJ) matrix do, and the rest was taken as zero; "
              + Symmetry.flagsFor(shape)
              + " mirrors them, and --symmetric=false says that it is zero");
    }
    if (mirror != Symmetry.GENERAL && fill.hasBlocks()) {
      notes.accept("mirrored the upper triangle of its diagonal blocks too, as PETSc does");
    }
    return rows.matrix(parts, mirror, fill);
  }
}
