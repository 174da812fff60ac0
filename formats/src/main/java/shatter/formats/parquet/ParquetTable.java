package shatter.formats.parquet;

import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.formats.exchange.Remarks;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;
import shatter.formats.table.Field;
import shatter.formats.table.Field.Holds;
import shatter.formats.table.PartFiles;
import shatter.formats.table.Records;
import shatter.formats.table.RowVector;
import shatter.formats.table.Table;

/** Parquet files as one table, whose row groups are the parts. The driver reads their footers. */
public final class ParquetTable implements Table {
  /** How Spark stores one of its ML vectors. */
  private static final List<String> VECTOR = List.of("type", "size", "indices", "values");

  private final JavaSparkContext context;
  private final List<Group> groups = new ArrayList<>();
  private final int files;
  private List<Field> fields = List.of();

  private record Group(String name, Bytes bytes, int number, long recordsBefore)
      implements Serializable {}

  /**
   * Opens the files in this order. If their columns differ, those of the widest are the table's.
   */
  public ParquetTable(JavaSparkContext context, Map<String, Bytes> files) throws IOException {
    this.context = context;
    this.files = files.size();
    for (Map.Entry<String, Bytes> file : files.entrySet()) {
      if (!recognizes(file.getValue())) {
        throw PartFiles.notAPart(file.getKey());
      }
      try (ParquetInput input = new ParquetInput(file.getKey(), file.getValue())) {
        if (input.schema().getFieldCount() > fields.size()) {
          fields = fieldsOf(input.schema());
        }
        long before = 0;
        for (int group = 0; group < input.groups(); before += input.rows(group++)) {
          if (input.rows(group) > 0) {
            groups.add(new Group(file.getKey(), file.getValue(), group, before));
          }
        }
      }
    }
    if (fields.stream().map(Field::name).toList().containsAll(TileFolder.FIELDS.subList(0, 5))) {
      throw new FormatException(
          "it holds tiles, which are read only as a whole folder with its " + Description.FILE);
    }
    if (groups.isEmpty()) {
      throw new FormatException("the table has no entries");
    }
  }

  /** Whether the file starts as Parquet does. */
  public static boolean recognizes(Bytes file) throws IOException {
    return new String(file.read(0, 4), StandardCharsets.ISO_8859_1).equals("PAR1");
  }

  private static List<Field> fieldsOf(MessageType schema) {
    return schema.getFields().stream().map(type -> new Field(type.getName(), holds(type))).toList();
  }

  private static Holds holds(Type field) {
    if (!field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED)) {
      List<ColumnDescriptor> leaves = new MessageType("field", field).getColumns();
      boolean array =
          leaves.size() == 1
              && leaves.get(0).getMaxRepetitionLevel() == 1
              && new Field("", holdsEach(leaves.get(0).getPrimitiveType())).isNumeric();
      return array || (leaves.size() == VECTOR.size() && isVector(field))
          ? Holds.VECTORS
          : Holds.OTHER;
    }
    return holdsEach(field.asPrimitiveType());
  }

  private static boolean isVector(Type field) {
    return !field.isPrimitive()
        && field.asGroupType().getFields().stream().map(Type::getName).toList().equals(VECTOR);
  }

  private static Holds holdsEach(PrimitiveType cell) {
    LogicalTypeAnnotation meaning = cell.getLogicalTypeAnnotation();
    if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal) {
      return decimal.getScale() > 0 ? Holds.NUMBERS : Holds.WHOLE_NUMBERS;
    }
    if (meaning instanceof LogicalTypeAnnotation.StringLogicalTypeAnnotation
        || meaning instanceof LogicalTypeAnnotation.EnumLogicalTypeAnnotation) {
      return Holds.TEXT;
    }
    if (meaning instanceof LogicalTypeAnnotation.TimestampLogicalTypeAnnotation
        || meaning instanceof LogicalTypeAnnotation.DateLogicalTypeAnnotation) {
      return Holds.TIMES;
    }
    if (meaning != null && !(meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation)) {
      return Holds.OTHER;
    }
    return switch (cell.getPrimitiveTypeName()) {
      case INT32, INT64 -> Holds.WHOLE_NUMBERS;
      case FLOAT, DOUBLE -> Holds.NUMBERS;
      case BOOLEAN -> Holds.BOOLEANS;
      case INT96 -> Holds.TIMES;
      // Impala and old writers do not mark their strings.
      case BINARY -> Holds.TEXT;
      case FIXED_LEN_BYTE_ARRAY -> Holds.OTHER;
    };
  }

  @Override
  public List<Field> fields() {
    return fields;
  }

  @Override
  public JavaRDD<Records.Part> parts(List<Integer> columns) {
    List<Field> chosen = columns.stream().map(fields::get).toList();
    List<Group> all = groups;
    return context
        .parallelize(IntStream.range(0, all.size()).boxed().toList(), all.size())
        .map(k -> () -> new GroupRecords(all.get(k), chosen));
  }

  @Override
  public void remarkOnOrder(Remarks remarks) {
    if (files > 1) {
      remarks.accept("its rows are in the order of the names of its " + files + " parts");
    }
  }

  private static final class GroupRecords implements Records {
    private final Group group;
    private final ParquetInput input;
    private final long records;

    /** For each chosen column, its leaves: four of an ML vector, and otherwise one. */
    private final List<List<ParquetInput.Column>> leaves;

    private long count;

    /** Something that calls the Parquet library for one cell. */
    private interface Cell<T> {
      T read() throws FormatException;
    }

    GroupRecords(Group group, List<Field> chosen) throws IOException {
      this.group = group;
      this.input = new ParquetInput(group.name(), group.bytes());
      this.records = input.rows(group.number());
      try {
        this.leaves = open(chosen);
      } catch (FormatException e) {
        input.close();
        throw e;
      }
    }

    private List<List<ParquetInput.Column>> open(List<Field> chosen) throws FormatException {
      MessageType schema = input.schema();
      for (Field field : chosen) {
        Field own =
            new Field(
                field.name(),
                schema.containsField(field.name())
                    ? holds(schema.getType(field.name()))
                    : Holds.OTHER);
        if (!own.equals(field) && !(own.isNumeric() && field.isNumeric())) {
          throw new FormatException(
              FormatException.quote(group.name())
                  + " has no column "
                  + FormatException.quote(field.name())
                  + " of the type that another part has");
        }
      }
      Map<String, List<ParquetInput.Column>> byName =
          input.read(group.number(), chosen.stream().map(Field::name).toList()).stream()
              .collect(Collectors.groupingBy(ParquetInput.Column::field));
      return chosen.stream().map(field -> byName.getOrDefault(field.name(), List.of())).toList();
    }

    @Override
    public boolean next() {
      return count++ < records;
    }

    @Override
    public double number(int k) throws FormatException {
      try {
        return leaves.get(k).get(0).next();
      } catch (FormatException | RuntimeException | OutOfMemoryError e) {
        throw fault(FormatException.from(e).reason());
      }
    }

    @Override
    public String text(int k) throws FormatException {
      return placed(leaves.get(k).get(0)::nextText);
    }

    @Override
    public RowVector vector(int k) throws FormatException {
      List<ParquetInput.Column> cell = leaves.get(k);
      return placed(
          () -> cell.size() == 1 ? RowVector.dense(cell.get(0).nextList()) : sparkVector(cell));
    }

    /** The type is 0 for a sparse vector. A dense one has nulls for its size and its indices. */
    private static RowVector sparkVector(List<ParquetInput.Column> cell) throws FormatException {
      if (cell.get(0).next() != 0) {
        cell.get(1).skipNull();
        cell.get(2).skipNull();
        return RowVector.dense(cell.get(3).nextList());
      }
      int size = (int) cell.get(1).next();
      int[] indices = Arrays.stream(cell.get(2).nextList()).mapToInt(at -> (int) at).toArray();
      double[] values = cell.get(3).nextList();
      if (indices.length != values.length) {
        throw new FormatException("a sparse vector's indices and values differ in number");
      }
      return RowVector.sparse(size, indices, values);
    }

    private <T> T placed(Cell<T> cell) throws FormatException {
      try {
        return cell.read();
      } catch (FormatException | RuntimeException | OutOfMemoryError e) {
        throw fault(FormatException.from(e).reason());
      }
    }

    @Override
    public String place() {
      return "record "
          + (group.recordsBefore() + count)
          + " of "
          + FormatException.quote(group.name());
    }

    @Override
    public void close() throws IOException {
      input.close();
    }
  }
}
