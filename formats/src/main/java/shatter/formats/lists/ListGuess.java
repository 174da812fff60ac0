package shatter.formats.lists;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import shatter.formats.delimited.CellNumber;
import shatter.formats.delimited.Cells;
import shatter.formats.delimited.Delimiter;
import shatter.formats.delimited.Sample;
import shatter.formats.delimited.TableOptions;
import shatter.formats.exchange.Remarks;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;
import shatter.formats.table.Columns;
import shatter.formats.table.Field;
import shatter.formats.table.ListKind;
import shatter.formats.table.Meaning;
import shatter.formats.table.Schema;
import shatter.formats.text.Encodings;
import shatter.formats.text.LineReader;
import shatter.formats.text.TextPart;

/** Judges from its first lines whether a text is a list, and how that is laid out. */
public final class ListGuess {
  /** No list has more cells to a line. */
  private static final int WIDEST = 32;

  /** Titles and the header lie within this many lines. */
  private static final int TOP_LINES = 20;

  /** Abaqus puts a space between two pairs and none within one. */
  private static final Pattern ABAQUS_LINE =
      Pattern.compile(" *+-?\\d++,\\d++, ++-?\\d++,\\d++, ++-?\\d\\.\\d++[eE][-+]\\d++ *");

  private static final Pattern ABAQUS_KEYWORD = Pattern.compile("(?i)\\*[^*].*(scale|unsym).*");
  private static final Pattern ATTRIBUTES = Pattern.compile("\\S++ \\S++ \\{.*\\} *");

  private final Bytes text;
  private final TableOptions options;
  private final Delimiter delimiter;
  private final boolean attributes;
  private final List<Row> rows = new ArrayList<>();
  private final List<String> comments = new ArrayList<>();
  private final GraphKind graph;
  private final Optional<Meaning.Listing> header;
  private final int top;

  /** A sampled line, cut short if it is wider than any list. */
  private record Row(Sample.Line line, List<String> cells) {
    String text() {
      return Encodings.decode(line.bytes(), 0, line.bytes().length);
    }

    int width() {
      return cells.size();
    }

    double number(int k) {
      CellNumber number = new CellNumber();
      return k < width() && number.parse(cells.get(k)) ? number.re() : Double.NaN;
    }

    boolean isNumber(int k) {
      return !Double.isNaN(number(k));
    }

    boolean isWhole(int k) {
      return number(k) == Math.rint(number(k));
    }

    /** Whether the cell is words, rather than a number that is misspelled or missing. */
    boolean isName(int k) {
      return k < width() && Cells.isName(cells.get(k));
    }
  }

  /** Reads a sample of the text. */
  public ListGuess(Bytes text, TableOptions options) throws IOException {
    this.text = text;
    this.options = options;
    Sample sample = Sample.read(text, Objects.requireNonNullElse(options.skipLines(), 0));
    Sample.Line last = sample.lines().get(sample.lines().size() - 1);
    attributes = ATTRIBUTES.matcher(new Row(last, List.of()).text()).matches();
    delimiter =
        options.delimiter() != null
            ? options.delimiter()
            : attributes ? Delimiter.SPACE : sample.delimiter();
    for (Sample.Line line : sample.lines()) {
      Cells cells = line.cells(delimiter, WIDEST);
      int width = attributes ? Math.min(2, cells.width()) : cells.width();
      rows.add(new Row(line, IntStream.range(0, width).mapToObj(cells::text).toList()));
    }
    int line = headerLine();
    header = line < 0 ? Optional.empty() : schema(headerCells(line), line + 1).namedList();
    top = line + 1;
    readComments(rows.get(top < rows.size() ? top : 0).line().number());
    graph = GraphKind.of(comments);
  }

  /** Keeps the first and the last comments above this line. */
  private void readComments(long end) throws IOException {
    try (LineReader lines = TextPart.whole(text).open()) {
      while (lines.next() && lines.number() < end) {
        String line = lines.text().strip();
        if (line.startsWith("#") || line.startsWith("%")) {
          comments.subList(Math.min(TOP_LINES, comments.size()), comments.size()).clear();
          comments.add(line);
        }
      }
    }
  }

  /** Columns of these names, with what the sampled rows from this one on hold. */
  private Schema schema(List<String> names, int first) {
    List<Row> body = rows.subList(first, rows.size());
    List<Field> fields = new ArrayList<>();
    for (String name : names) {
      int k = fields.size();
      boolean numbers = body.isEmpty() || body.get(0).isNumber(k);
      boolean words = !numbers && mostly(body, row -> row.isName(k));
      fields.add(
          new Field(
              name, numbers ? Field.Holds.NUMBERS : words ? Field.Holds.TEXT : Field.Holds.OTHER));
    }
    return new Schema(fields, k -> body.stream().mapToDouble(row -> row.number(k)).toArray());
  }

  private int headerLine() {
    int most = options.skipLines() == null ? TOP_LINES : 1;
    for (int k = 0; k < Math.min(most, rows.size()) && rows.get(k).width() <= WIDEST; k++) {
      if (Schema.ofNames(rows.get(k).cells()).namedList().isPresent()) {
        return k;
      }
      if (rows.get(k).width() == usualWidth() && !isTitle(k, ListKind.EDGES)) {
        break;
      }
    }
    return -1;
  }

  /** R's write.table leaves out the name of the column that counts the lines. */
  private List<String> headerCells(int line) {
    List<String> cells = new ArrayList<>(rows.get(line).cells());
    if (line + 1 < rows.size()
        && rows.get(line).line().bytes()[0] == '"'
        && rows.get(line + 1).width() == cells.size() + 1) {
      cells.add(0, "");
    }
    return cells;
  }

  /** The width of most of the later lines, which titles are unlikely to reach. */
  private int usualWidth() {
    int[] counts = new int[WIDEST + 2];
    rows.subList(rows.size() / 2, rows.size()).forEach(row -> counts[row.width()]++);
    return IntStream.range(0, counts.length)
        .reduce((a, b) -> counts[b] >= counts[a] ? b : a)
        .orElseThrow();
  }

  private int firstCell() {
    return Objects.requireNonNullElse(options.indexColumns(), 0);
  }

  /** The first line of entries in a list without a header that is known. */
  private int firstRow(ListKind kind) {
    int first = 0;
    while (options.skipLines() == null
        && first < Math.min(TOP_LINES, rows.size() - 1)
        && isTitle(first, kind)) {
      first++;
    }
    return first;
  }

  /** A first line with one bad cell must not pass for a title, and vanish. */
  private boolean isTitle(int k, ListKind kind) {
    Row row = rows.get(k);
    int first = firstCell();
    if (row.width() != usualWidth()) {
      // Nor must an edge that lacks its weight, or has a cell too many.
      boolean edge =
          kind == ListKind.EDGES && (row.width() == first + 2 || row.isNumber(first + 2));
      return row.isName(0) && !edge;
    }
    boolean names = IntStream.range(first, row.width()).allMatch(row::isName);
    boolean numbered =
        rows.stream().skip(k + 1L).allMatch(r -> r.isNumber(first) && r.isNumber(first + 1));
    return names && (kind != ListKind.EDGES || numbered || row.width() > first + 2);
  }

  /**
   * The kind of list that the text says it is: by its header, or by Abaqus's own spelling.
   *
   * @param mtx whether the file is named as Abaqus names its own
   */
  public Optional<ListKind> declared(boolean mtx) {
    if (header.isPresent()) {
      // Some columns of a square table may happen to be called source and target.
      Columns columns = header.get().columns();
      boolean table =
          Schema.ofNames(headerCells(top - 1)).mayNameAMatrix(columns)
              && isSquareBelowHeader(columns.others());
      return table ? Optional.empty() : Optional.of(header.get().kind());
    }
    if (isMarkedAsGraph()) {
      return Optional.of(ListKind.EDGES);
    }
    List<Row> body = rows.subList(firstRow(ListKind.ABAQUS), rows.size());
    boolean spelled = ABAQUS_LINE.matcher(body.get(0).text()).matches();
    return spelled || (mtx && !maybeSquare() && body.stream().allMatch(this::fitsAbaqus))
        ? Optional.of(ListKind.ABAQUS)
        : Optional.empty();
  }

  /** Whether its comments call it a graph, and it is not that graph's adjacency matrix. */
  public boolean isMarkedAsGraph() {
    int width = usualWidth();
    if (graph == GraphKind.UNSAID || width < ListKind.EDGES.fewest || width > ListKind.EDGES.most) {
      return false;
    }
    int first = firstRow(ListKind.ENTRIES);
    int side = rows.size() - first;
    boolean matrix =
        (side == width || side == width - 1)
            && (comments.stream().anyMatch(line -> line.matches("(?i).*\\bmatrix\\b.*"))
                || IntStream.range(0, side)
                    .allMatch(k -> rows.get(first + k).number(width - side + k) == 0));
    return !matrix || GraphKind.isKonect(comments) || commentedHeader().isPresent();
  }

  private boolean isSquareBelowHeader(List<Integer> others) {
    int width = usualWidth();
    int lines = rows.size() - top;
    boolean indexed = others.get(0) == 0;
    return (lines == width || (lines == width - 1 && indexed))
        && IntStream.range(width - lines, width).allMatch(rows.get(rows.size() - 1)::isNumber);
  }

  private boolean fitsAbaqus(Row row) {
    return row.width() == 5
        && IntStream.range(0, 4).allMatch(row::isWhole)
        && row.number(1) >= 1
        && row.number(3) >= 1;
  }

  /** The kind of list that the text would be, if it were known to be one. */
  public Optional<ListKind> plausible() {
    if (header.isPresent()) {
      return Optional.empty();
    }
    int width = usualWidth() - firstCell();
    if (attributes
        || (width >= ListKind.EDGES.fewest
            && width <= ListKind.EDGES.most
            && commentedHeader().isPresent())) {
      return Optional.of(ListKind.EDGES);
    }
    // A few bad lines are a list's faults, and are named when it is read.
    List<Row> body = rows.subList(firstRow(ListKind.ENTRIES), rows.size());
    if (width == 5 && mostly(body, this::fitsAbaqus)) {
      return Optional.of(ListKind.ABAQUS);
    }
    return (width == 3 || width == 4) && mostly(body, this::fitsEntries)
        ? Optional.of(ListKind.ENTRIES)
        : Optional.empty();
  }

  private static boolean mostly(List<Row> body, Predicate<Row> test) {
    return body.stream().filter(test.negate()).count() <= body.size() / 10;
  }

  private boolean fitsEntries(Row row) {
    return row.width() == usualWidth()
        && IntStream.range(firstCell(), firstCell() + 2)
            .allMatch(k -> row.isWhole(k) && row.number(k) >= 0);
  }

  /** The words of the last comment, if that is a header such as "# FromNodeId ToNodeId". */
  private Optional<List<String>> commentedHeader() {
    String last = comments.isEmpty() ? "" : comments.get(comments.size() - 1);
    List<String> names = List.of(last.replaceFirst("^[#%\\s]+", "").split("[\\s,;]+", WIDEST));
    return Schema.ofNames(names)
        .namedList()
        .filter(found -> found.kind() == ListKind.EDGES)
        .map(found -> names);
  }

  /** As {@link Schema#requireNoTimestamps}. */
  public void requireNoTimestamps() throws FormatException {
    schema(Collections.nCopies(usualWidth(), ""), firstRow(ListKind.ENTRIES))
        .requireNoTimestamps(firstCell());
  }

  /** Whether it has two cells to a line, and too many lines for a square. */
  public boolean hasOnlyPairs() {
    return usualWidth() - firstCell() == 2 && !maybeSquare();
  }

  /** Whether it is short enough to be a square table, perhaps below a row that counts columns. */
  public boolean maybeSquare() {
    int lines = rows.size() - firstRow(ListKind.ENTRIES);
    return lines <= usualWidth() + 1;
  }

  /** The first entry, if it is three whole numbers, as the size line of some lists is. */
  Optional<long[]> possibleSizes() {
    Row first = rows.get(firstRow(ListKind.ENTRIES));
    return header.isEmpty()
            && options.skipLines() == null
            && first.width() == 3
            && first.cells().stream().allMatch(cell -> cell.matches("\\d{1,18}"))
        ? Optional.of(first.cells().stream().mapToLong(Long::parseLong).toArray())
        : Optional.empty();
  }

  ListLayout layout(ListKind kind, Remarks notes) throws FormatException {
    if (header.isPresent() && kind != ListKind.ABAQUS) {
      Sample.Line line = rows.get(top - 1).line();
      if (top == rows.size()) {
        throw new FormatException(line.number(), "no entry follows this header");
      }
      // A part that starts within the header holds the lines that begin after it.
      TextPart below = line.rest();
      return new ListLayout(
          kind,
          new TextPart(text, below.start() + 1, Long.MAX_VALUE, line.number()),
          delimiter,
          headed(line.number(), notes),
          false,
          graph);
    }
    int first = firstRow(kind);
    for (Row title : rows.subList(0, first)) {
      if (kind == ListKind.ABAQUS && ABAQUS_KEYWORD.matcher(title.text()).matches()) {
        throw new FormatException(
            title.line().number(),
            "a keyword's SCALE FACTOR and TYPE=UNSYMMETRIC are not applied; give the matrix file as Abaqus wrote it");
      }
    }
    Row row = rows.get(first);
    long line = row.line().number();
    int cells = usualWidth() - firstCell();
    if (cells < kind.fewest || cells > kind.most) {
      throw new FormatException(
          line,
          "a line of "
              + kind.noun
              + " holds "
              + kind.cells
              + ", but this reads "
              + FormatException.quote(row.text().strip()));
    }
    if (first > 0) {
      notes.accept(
          "skipped what is above line "
              + line
              + " as a title or header; --skip-lines N overrules this");
    } else if (options.skipLines() == null
        && kind == ListKind.EDGES
        && cells == 2
        && row.isName(0)
        && !attributes) {
      notes.accept(
          "read line " + line + " as an edge; if it is a header, give --skip-lines " + line);
    }
    return new ListLayout(
        kind, row.line().rest(), delimiter, unheaded(kind, first, notes), attributes, graph);
  }

  private Columns headed(long line, Remarks notes) throws FormatException {
    try {
      return schema(headerCells(top - 1), top).settled(header.orElseThrow(), notes).columns();
    } catch (FormatException e) {
      throw new FormatException(line, e.reason());
    }
  }

  private Columns unheaded(ListKind kind, int first, Remarks notes) throws FormatException {
    int width = usualWidth();
    if (GraphKind.isKonect(comments)) {
      // Its third column is always the weight, and its fourth the time.
      return Columns.inOrder(ListKind.EDGES, firstCell(), width);
    }
    Optional<List<String>> names = commentedHeader().filter(words -> words.size() == width);
    if (names.isPresent() && kind == ListKind.EDGES && !attributes) {
      Schema named = schema(names.get(), first);
      return named.settled(named.namedList().orElseThrow(), notes).columns();
    }
    Schema unnamed = schema(Collections.nCopies(width, ""), first);
    return unnamed.inOrder(kind, firstCell(), notes).columns();
  }

  TableOptions options() {
    return options;
  }
}
