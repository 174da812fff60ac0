package shatter.formats.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.BytesChannel;
import shatter.formats.storage.FormatException;
import shatter.formats.table.Records;

/** One Parquet file, read column by column, with the checksums of its pages verified. */
final class ParquetInput implements Closeable {
  private final String name;
  private final ParquetFileReader reader;

  /** Something that calls the Parquet library. */
  @FunctionalInterface
  interface Call<T> {
    T run() throws IOException;
  }

  ParquetInput(String name, Bytes bytes) throws IOException {
    this.name = name;
    SeekableByteChannel channel = BytesChannel.open(bytes);
    ParquetReadOptions options = ParquetReadOptions.builder().usePageChecksumVerification().build();
    try {
      this.reader = guarded(name, () -> ParquetFileReader.open(new Source(channel), options));
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /**
   * Names the file in whatever fault the call meets. A damaged length shows as a lack of memory.
   */
  static <T> T guarded(String name, Call<T> call) throws FormatException {
    try {
      return call.run();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      throw new FormatException(
          "in " + FormatException.quote(name) + ", " + FormatException.from(e).reason());
    }
  }

  MessageType schema() {
    return reader.getFileMetaData().getSchema();
  }

  int groups() {
    return reader.getRowGroups().size();
  }

  long rows(int group) {
    return reader.getRowGroups().get(group).getRowCount();
  }

  /** Reads some top-level fields of a row group that is not empty. */
  List<Column> read(int group, List<String> fields) throws FormatException {
    return guarded(
        name,
        () -> {
          List<Type> types = fields.stream().map(field -> schema().getType(field)).toList();
          MessageType wanted = new MessageType(schema().getName(), types);
          reader.setRequestedSchema(wanted);
          PageReadStore pages = reader.readRowGroup(group);
          ColumnReadStoreImpl store =
              new ColumnReadStoreImpl(
                  pages,
                  new DummyRecordConverter(wanted).getRootConverter(),
                  wanted,
                  reader.getFileMetaData().getCreatedBy());
          List<Column> columns = new ArrayList<>();
          for (ColumnDescriptor column : wanted.getColumns()) {
            columns.add(
                new Column(
                    column,
                    emptyLevel(wanted, column.getPath()),
                    store.getColumnReader(column),
                    pages.getPageReader(column).getTotalValueCount()));
          }
          return columns;
        });
  }

  /** The definition level of an empty list, which is that of what holds the repeated field. */
  private static int emptyLevel(MessageType schema, String[] path) {
    for (int depth = 1; depth <= path.length; depth++) {
      String[] above = Arrays.copyOf(path, depth);
      if (schema.getType(above).isRepetition(Type.Repetition.REPEATED)) {
        return schema.getMaxDefinitionLevel(above) - 1;
      }
    }
    return -1;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  /** The cells of one column of a row group, in order. */
  static final class Column {
    private final ColumnDescriptor descriptor;
    private final ColumnReader values;
    private final PrimitiveType.PrimitiveTypeName type;
    private final @Nullable LogicalTypeAnnotation meaning;
    private final int emptyLevel;
    private long left;

    private Column(ColumnDescriptor descriptor, int emptyLevel, ColumnReader values, long count) {
      this.emptyLevel = emptyLevel;
      this.descriptor = descriptor;
      this.values = values;
      this.type = descriptor.getPrimitiveType().getPrimitiveTypeName();
      this.meaning = descriptor.getPrimitiveType().getLogicalTypeAnnotation();
      this.left = count;
    }

    /** Whether the next number belongs to the same row as the last, in a column of lists. */
    boolean continuesList() {
      return left > 0 && values.getCurrentRepetitionLevel() > 0;
    }

    /** The name of the top-level field that it belongs to. */
    String field() {
      return descriptor.getPath()[0];
    }

    private void requireCell() throws FormatException {
      if (left-- <= 0 || values.getCurrentDefinitionLevel() < descriptor.getMaxDefinitionLevel()) {
        throw new FormatException(Records.hasNull(field()));
      }
    }

    void skipNull() {
      left--;
      values.consume();
    }

    /** The numbers of one row of a column of lists. */
    double[] nextList() throws FormatException {
      if (left > 0 && values.getCurrentDefinitionLevel() == emptyLevel) {
        skipNull();
        return new double[0];
      }
      DoubleStream.Builder list = DoubleStream.builder();
      do {
        list.add(next());
      } while (continuesList());
      return list.build().toArray();
    }

    String nextText() throws FormatException {
      boolean decimal = meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
      if (type == PrimitiveType.PrimitiveTypeName.FLOAT
          || type == PrimitiveType.PrimitiveTypeName.DOUBLE
          || type == PrimitiveType.PrimitiveTypeName.BOOLEAN) {
        return Double.toString(next());
      }
      requireCell();
      String text =
          switch (type) {
            case INT32, INT64 -> scaled(digits()).toString();
            default ->
                decimal
                    ? scaled(new BigInteger(values.getBinary().getBytes())).toString()
                    : values.getBinary().toStringUsingUTF8();
          };
      values.consume();
      return text;
    }

    private BigInteger digits() {
      if (type == PrimitiveType.PrimitiveTypeName.INT32) {
        int bits = values.getInteger();
        return BigInteger.valueOf(isUnsigned() ? Integer.toUnsignedLong(bits) : bits);
      }
      long bits = values.getLong();
      return isUnsigned() ? new BigInteger(Long.toUnsignedString(bits)) : BigInteger.valueOf(bits);
    }

    double next() throws FormatException {
      requireCell();
      double value =
          switch (type) {
            case DOUBLE -> values.getDouble();
            case FLOAT -> values.getFloat();
            case BOOLEAN -> values.getBoolean() ? 1 : 0;
            case INT32 ->
                integer(
                    isUnsigned()
                        ? Integer.toUnsignedLong(values.getInteger())
                        : values.getInteger());
            case INT64 -> integer(values.getLong());
            default -> decimal(new BigInteger(values.getBinary().getBytes()));
          };
      values.consume();
      return value;
    }

    private boolean isUnsigned() {
      return meaning instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation integer
          && !integer.isSigned();
    }

    private double integer(long bits) {
      if (meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation) {
        return decimal(BigInteger.valueOf(bits));
      }
      return bits < 0 && isUnsigned()
          ? Double.parseDouble(Long.toUnsignedString(bits))
          : (double) bits;
    }

    private double decimal(BigInteger digits) {
      return scaled(digits).doubleValue();
    }

    private BigDecimal scaled(BigInteger digits) {
      int scale =
          meaning instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation decimal
              ? decimal.getScale()
              : 0;
      return new BigDecimal(digits, scale);
    }
  }

  private record Source(SeekableByteChannel channel) implements InputFile {
    @Override
    public long getLength() throws IOException {
      return channel.size();
    }

    @Override
    public SeekableInputStream newStream() {
      return new DelegatingSeekableInputStream(Channels.newInputStream(channel)) {
        @Override
        public long getPos() throws IOException {
          return channel.position();
        }

        @Override
        public void seek(long position) throws IOException {
          channel.position(position);
        }
      };
    }

    @Override
    public String toString() {
      return "it";
    }
  }
}
