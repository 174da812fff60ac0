package shatter.formats;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.BadInputException;
import shatter.formats.array.DenseArray;
import shatter.formats.delimited.DecimalMark;
import shatter.formats.delimited.Delimiter;
import shatter.formats.delimited.TableOptions;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.Symmetry;
import shatter.formats.lists.ListFile;
import shatter.formats.storage.FormatException;
import shatter.formats.table.ListKind;

/**
 * What the user has said about a file. The reader decides whatever is not set, and an option that
 * does not concern a file's format is ignored. Immutable; a bad value is a {@link
 * BadInputException}.
 */
public final class ReadOptions {
  /** The text formats that can be mistaken for each other. */
  enum TextFormat {
    MTX,
    CSV,
    ENTRIES,
    EDGES,
    ABAQUS
  }

  @Nullable String variable;
  @Nullable TextFormat textFormat;
  DenseArray.@Nullable Order hdf5Order;
  @Nullable Integer indexBase;
  @Nullable Symmetry symmetry;
  @Nullable Shape shape;
  boolean square;
  long partBytes;
  private @Nullable Delimiter delimiter;
  private @Nullable DecimalMark decimalMark;
  private @Nullable Integer skipLines;
  private @Nullable Integer indexColumns;

  private ReadOptions() {}

  public static ReadOptions defaults() {
    return new ReadOptions();
  }

  private ReadOptions with(Consumer<ReadOptions> change) {
    ReadOptions copy = new ReadOptions();
    copy.variable = variable;
    copy.textFormat = textFormat;
    copy.hdf5Order = hdf5Order;
    copy.indexBase = indexBase;
    copy.symmetry = symmetry;
    copy.shape = shape;
    copy.square = square;
    copy.partBytes = partBytes;
    copy.delimiter = delimiter;
    copy.decimalMark = decimalMark;
    copy.skipLines = skipLines;
    copy.indexColumns = indexColumns;
    change.accept(copy);
    return copy;
  }

  /**
   * Which array of a file, or which file of an archive; a dot or slash reaches into a struct or
   * group.
   */
  public ReadOptions withVariable(String name) {
    return with(copy -> copy.variable = name);
  }

  ReadOptions withoutVariable() {
    return with(copy -> copy.variable = null);
  }

  /** The input holds one triangle of a symmetric matrix. */
  public ReadOptions withSymmetric() {
    return mirrored(Symmetry.SYMMETRIC);
  }

  /** The input holds one triangle of a Hermitian matrix. */
  public ReadOptions withHermitian() {
    return mirrored(Symmetry.HERMITIAN);
  }

  /** The input is the whole matrix, whatever it looks like, unless another option mirrors it. */
  public ReadOptions withoutSymmetry() {
    return mirrors() ? this : with(copy -> copy.symmetry = Symmetry.GENERAL);
  }

  private ReadOptions mirrored(Symmetry given) {
    if (mirrors() && symmetry != given) {
      throw new BadInputException("give --symmetric or --hermitian, not both");
    }
    return with(copy -> copy.symmetry = given);
  }

  boolean mirrors() {
    return symmetry != null && symmetry != Symmetry.GENERAL;
  }

  /** The size of a list of entries, whose last rows may be empty. Any other input must have it. */
  public ReadOptions withShape(long rows, long columns) {
    try {
      Shape given = Shape.checked(rows, columns, false);
      return with(copy -> copy.shape = given);
    } catch (FormatException e) {
      throw new BadInputException(e.reason(), e);
    }
  }

  /**
   * The caller needs a square matrix. A list of entries is then made one, and a table that is not
   * square is read as a list if it can be. The caller still checks the shape.
   */
  public ReadOptions withSquare() {
    return with(copy -> copy.square = true);
  }

  /** How to read text that has no banner: mtx, csv, entries, edges or abaqus. */
  public ReadOptions withTextFormat(String name) {
    return with(copy -> copy.textFormat = choice("--input-format", name, TextFormat.values()));
  }

  /** Whether the first dimension of an HDF5 dataset counts rows or columns: row or column. */
  public ReadOptions withHdf5Order(String name) {
    DenseArray.Order order =
        switch (name.toLowerCase(Locale.ROOT)) {
          case "row" -> DenseArray.Order.ROW_MAJOR;
          case "column" -> DenseArray.Order.COLUMN_MAJOR;
          default -> throw refusal("--hdf5-order", "row or column", name);
        };
    return with(copy -> copy.hdf5Order = order);
  }

  /** The number of the first row and column in a list of entries or of rows: 0 or 1. */
  public ReadOptions withIndexBase(int base) {
    if (base != 0 && base != 1) {
      throw refusal("--index-base", "0 or 1", base);
    }
    return with(copy -> copy.indexBase = base);
  }

  /** What separates the cells of a table: comma, semicolon, tab or space, by name or as itself. */
  public ReadOptions withDelimiter(String name) {
    return with(
        copy -> copy.delimiter = choice("--delimiter", spelledOut(name), Delimiter.values()));
  }

  /** The decimal mark of a table: point or comma, by name or as itself. */
  public ReadOptions withDecimalMark(String name) {
    return with(
        copy -> copy.decimalMark = choice("--decimal", spelledOut(name), DecimalMark.values()));
  }

  /** How many lines of a table stand above its numbers. */
  public ReadOptions withSkipLines(int count) {
    return with(copy -> copy.skipLines = counted("--skip-lines", count));
  }

  /** How many columns of a table stand to the left of its numbers. */
  public ReadOptions withIndexColumns(int count) {
    return with(copy -> copy.indexColumns = counted("--index-columns", count));
  }

  /** How much text one task reads. The matrix does not depend on it. */
  ReadOptions withPartBytes(long bytes) {
    return with(copy -> copy.partBytes = bytes);
  }

  /** Whether the user has said where the numbers of a table or a list stand. */
  boolean placesTable() {
    return skipLines != null || indexColumns != null;
  }

  ListFile.Settings forList(ListKind kind, ListFile.NodeOrder order) {
    return new ListFile.Settings(kind, false, symmetry, indexBase, shape, order);
  }

  TableOptions table() {
    return new TableOptions(delimiter, decimalMark, skipLines, indexColumns);
  }

  private static String spelledOut(String name) {
    return Map.of(
            ",", "comma", ";", "semicolon", "\t", "tab", "\\t", "tab", " ", "space", ".", "point")
        .getOrDefault(name, name);
  }

  private static <E extends Enum<E>> E choice(String flag, String name, E[] choices) {
    for (E choice : choices) {
      if (choice.name().equalsIgnoreCase(name)) {
        return choice;
      }
    }
    String names = Arrays.stream(choices).map(Enum::name).collect(Collectors.joining(" or "));
    throw refusal(flag, names.toLowerCase(Locale.ROOT), name);
  }

  private static int counted(String flag, int count) {
    if (count < 0) {
      throw refusal(flag, "0 or more", count);
    }
    return count;
  }

  private static BadInputException refusal(String flag, String wanted, Object given) {
    return new BadInputException(
        flag + " must be " + wanted + ", not " + FormatException.quote(given.toString()));
  }
}
