package shatter.formats.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import shatter.formats.exchange.Remarks;
import shatter.formats.storage.FormatException;
import shatter.formats.table.Field.Holds;

/**
 * Decides what the columns of a table mean, from their names, their types and their first numbers.
 * Text, Parquet and DataFrames differ only in how they come by those.
 */
public record Schema(List<Field> fields, Sampler sampler) {
  /** The seconds from 1970 to 1990 and to 2100. */
  private static final double EARLIEST = 6.3e8;

  private static final double LATEST = 4.1e9;
  private static final int MOST_QUOTED = 8;

  /** Gives the first numbers of a numeric column. */
  @FunctionalInterface
  public interface Sampler {
    double[] first(int column) throws FormatException;
  }

  /** The schema of a header alone, which serves to tell whether it is that of a list. */
  public static Schema ofNames(List<String> names) {
    return new Schema(
        names.stream().map(name -> new Field(name, Holds.NUMBERS)).toList(), k -> new double[0]);
  }

  /** The meaning that the columns have by themselves. */
  public Meaning meaning(Remarks remarks) throws FormatException {
    Optional<Meaning.Listing> list = namedList();
    if (list.isPresent()) {
      return settled(list.get(), remarks);
    }
    List<Integer> vectors = where(field -> field.holds() == Holds.VECTORS);
    return vectors.isEmpty() ? wide() : indexedRows(vectors, remarks);
  }

  /** The list that the names speak of. Rows and columns that are words are the nodes of a graph. */
  public Optional<Meaning.Listing> namedList() {
    Columns entries = named(Role.ROW, Role.COLUMN, Role.VALUE, Columns.NONE);
    if (hasPlaces(entries) && entries.re() != Columns.NONE) {
      boolean words =
          fields.get(entries.row()).holds() == Holds.TEXT
              && fields.get(entries.column()).holds() == Holds.TEXT;
      return Optional.of(new Meaning.Listing(words ? ListKind.EDGES : ListKind.ENTRIES, entries));
    }
    Columns edges = named(Role.SOURCE, Role.TARGET, Role.WEIGHT, Role.DIRECTION.among(fields));
    return hasPlaces(edges)
        ? Optional.of(new Meaning.Listing(ListKind.EDGES, edges))
        : Optional.empty();
  }

  private Columns named(Role row, Role column, Role value, int type) {
    int re = value.among(fields);
    int im = re == Columns.NONE ? Columns.NONE : Role.IMAGINARY.among(fields);
    boolean words = type != Columns.NONE && fields.get(type).holds() == Holds.TEXT;
    return new Columns(
        fields.size(),
        row.among(fields),
        column.among(fields),
        re,
        im,
        words ? type : Columns.NONE);
  }

  private static boolean hasPlaces(Columns columns) {
    return columns.row() != Columns.NONE && columns.column() != Columns.NONE;
  }

  /**
   * Whether the names may as well be those of a matrix's own columns: others than a list has stand
   * between its two places, or more of them than could be a weight.
   */
  public boolean mayNameAMatrix(Columns list) {
    long strange =
        list.others().stream()
            .map(k -> fields.get(k).name())
            .filter(
                name ->
                    Stream.of(Role.KEY, Role.TIME, Role.DIRECTION)
                        .noneMatch(r -> r.isNamedBy(name)))
            .count();
    return strange > (list.column() == list.row() + 1 ? 1 : 0);
  }

  /** Settles what a named list's other columns are: one further number is an edge's weight. */
  public Meaning.Listing settled(Meaning.Listing list, Remarks remarks) throws FormatException {
    Columns columns = list.columns();
    if (columns.re() == Columns.NONE) {
      List<Integer> weights = new ArrayList<>();
      List<Integer> times = new ArrayList<>();
      for (int k : columns.others()) {
        Field field = fields.get(k);
        if (field.isNumeric() && !Role.KEY.isNamedBy(field.name())) {
          (Role.TIME.isNamedBy(field.name()) || holdsTimestamps(k) ? times : weights).add(k);
        }
      }
      if (weights.size() > 1) {
        throw new FormatException(
            "any of " + quoted(weights) + " may be the weight; name one of them 'weight'");
      }
      if (weights.size() == 1) {
        columns = columns.withValueIn(weights.get(0));
        remarks.accept("read the column " + quoted(weights) + " as the weight");
      } else if (!times.isEmpty()) {
        remarks.warn(
            "took "
                + quoted(times)
                + " for timestamps, and gave each edge the weight 1; if it is the weight, name it 'weight'");
      }
    }
    noteLeftOut(columns.others(), remarks);
    return new Meaning.Listing(list.kind(), columns);
  }

  /** A list whose names say nothing, so that its cells stand in their usual order. */
  public Meaning.Listing inOrder(ListKind kind, int first, Remarks remarks) throws FormatException {
    Columns columns = Columns.inOrder(kind, first, fields.size());
    int last = fields.size() - 1;
    if (kind == ListKind.EDGES && columns.re() != Columns.NONE) {
      boolean timed = holdsTimestamps(last);
      if (last > columns.re()) {
        String doubt = "left out the fourth column as the edges' timestamps";
        if (timed) {
          remarks.accept(doubt);
        } else {
          remarks.warn(doubt + "; if it is the weight, add a header that names it 'weight'");
        }
      } else if (timed) {
        remarks.warn(
            "took the third column for timestamps, and gave each edge the weight 1; if it is the weight, add the header source, target, weight");
        columns = columns.withValueIn(Columns.NONE);
      }
    }
    return new Meaning.Listing(kind, columns);
  }

  /** Whether the columns, whatever their names, could be two indices and a value or its parts. */
  public boolean mayBeEntries() throws FormatException {
    return (fields.size() == 3 || fields.size() == 4)
        && fields.stream().allMatch(Field::isNumeric)
        && DoubleStream.concat(Arrays.stream(sampler.first(0)), Arrays.stream(sampler.first(1)))
            .allMatch(index -> index == Math.rint(index) && index >= 0);
  }

  /**
   * Refuses to guess that these are entries, from this column on, where they look like edges with
   * their times. Those have few loops, while a matrix of such large numbers has a diagonal.
   */
  public void requireNoTimestamps(int first) throws FormatException {
    if (!holdsTimestamps(fields.size() - 1)) {
      return;
    }
    double[] rows = sampler.first(first);
    double[] columns = sampler.first(first + 1);
    int count = Math.min(rows.length, columns.length);
    if (IntStream.range(0, count).filter(k -> rows[k] == columns[k]).count() <= count / 10) {
      throw new FormatException(
          "it is no square table, and its last column may hold timestamps; give --input-format edges if it does, or --input-format entries if those are values");
    }
  }

  /**
   * Whether a column holds Unix times, in seconds or a thousandth, millionth or billionth of one.
   */
  private boolean holdsTimestamps(int column) throws FormatException {
    Field field = fields.get(column);
    if (!field.isNumeric()) {
      return field.holds() == Holds.TIMES;
    }
    double[] first = sampler.first(column);
    return first.length > 0
        && DoubleStream.of(1, 1e3, 1e6, 1e9)
            .anyMatch(
                unit ->
                    Arrays.stream(first).allMatch(x -> x >= EARLIEST * unit && x < LATEST * unit));
  }

  /** Refuses a list whose columns are of types that cannot play their parts. */
  public void requireTypes(Meaning.Listing list) throws FormatException {
    Columns columns = list.columns();
    for (int k : List.of(columns.row(), columns.column())) {
      Field field = fields.get(k);
      if (!field.isNumeric() && !(list.kind() == ListKind.EDGES && field.holds() == Holds.TEXT)) {
        throw miscast(field, list.kind() == ListKind.EDGES ? "long or string" : "long");
      }
    }
    for (int k : List.of(columns.re(), columns.im())) {
      if (k != Columns.NONE && !fields.get(k).holdsValues()) {
        throw miscast(fields.get(k), "double");
      }
    }
  }

  private static FormatException miscast(Field field, String type) {
    return new FormatException(
        "the column " + field.quoted() + " does not hold numbers; cast it to " + type);
  }

  private Meaning indexedRows(List<Integer> vectors, Remarks remarks) throws FormatException {
    if (vectors.size() > 1) {
      throw new FormatException(
          "any of " + quoted(vectors) + " may hold the rows; select one of them and the index");
    }
    int named = Role.INDEX.among(fields);
    List<Integer> indices =
        named != Columns.NONE && fields.get(named).isNumeric()
            ? List.of(named)
            : where(field -> field.holds() == Holds.WHOLE_NUMBERS);
    if (indices.size() != 1) {
      throw new FormatException(
          indices.isEmpty()
              ? "the rows in "
                  + quoted(vectors)
                  + " have no order; add a column of whole numbers with each row's index"
              : "any of " + quoted(indices) + " may be the rows' index; name one of them 'row'");
    }
    List<Integer> unread = new ArrayList<>(where(field -> true));
    unread.removeAll(List.of(indices.get(0), vectors.get(0)));
    noteLeftOut(unread, remarks);
    return new Meaning.IndexedRows(indices.get(0), vectors.get(0));
  }

  /** The columns as the matrix's own. One at either end may label the rows. */
  public Meaning.Wide wide() throws FormatException {
    OptionalInt label =
        IntStream.of(0, fields.size() - 1).filter(k -> k >= 0 && labelsRows(k)).findFirst();
    List<Integer> entries = new ArrayList<>(where(field -> true));
    label.ifPresent(k -> entries.remove(Integer.valueOf(k)));
    List<Integer> misfits = entries.stream().filter(k -> !fields.get(k).holdsValues()).toList();
    if (entries.isEmpty() || !misfits.isEmpty()) {
      throw new FormatException(
          "a table must have the columns (row, column, value), or (src, dst) and perhaps a weight, or an index and a vector, or only numbers; but "
              + (misfits.isEmpty()
                  ? "it has no numbers"
                  : "of "
                      + quoted(where(field -> true))
                      + ", no numbers are in "
                      + quoted(misfits)));
    }
    return new Meaning.Wide(label, entries);
  }

  private boolean labelsRows(int column) {
    Field field = fields.get(column);
    return field.holds() == Holds.TEXT
        || field.holds() == Holds.TIMES
        || (field.isNumeric() && Role.UNNAMED_INDEX.isNamedBy(field.name()));
  }

  private void noteLeftOut(List<Integer> unread, Remarks remarks) {
    List<Integer> named = unread.stream().filter(k -> !fields.get(k).name().isEmpty()).toList();
    if (!named.isEmpty()) {
      remarks.accept("left out its columns " + quoted(named));
    }
  }

  private List<Integer> where(Predicate<Field> test) {
    return IntStream.range(0, fields.size()).filter(k -> test.test(fields.get(k))).boxed().toList();
  }

  private String quoted(List<Integer> columns) {
    return columns.stream()
            .limit(MOST_QUOTED)
            .map(k -> fields.get(k).quoted())
            .collect(Collectors.joining(", "))
        + (columns.size() > MOST_QUOTED ? " and more" : "");
  }
}
