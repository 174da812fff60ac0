package shatter.formats;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shatter.blockmatrix.BadInputException;

/** One table as a DataFrame, as Parquet and as parts of CSV. */
class TableTest extends OnSpark {
  private SparkSession session;

  @Override
  SparkConf settings() {
    return new SparkConf()
        .set("spark.sql.codegen.wholeStage", "false")
        .set("spark.sql.codegen.factoryMode", "NO_CODEGEN");
  }

  @BeforeAll
  void startSql() {
    context.hadoopConfiguration().reloadConfiguration();
    session = SparkSession.builder().getOrCreate();
  }

  /** In two partitions, as the context has two cores. */
  private Dataset<Row> frame(String columns, String rows) {
    return session.sql("select * from values " + rows + " as t(" + columns + ")");
  }

  private String parquet(Dataset<Row> frame) {
    String path = folder.resolve("parquet").toString();
    frame.write().mode("overwrite").parquet(path);
    return path;
  }

  private List<MatrixSource> typed(Dataset<Row> frame, ReadOptions options) {
    return List.of(
        MatrixFiles.detect(frame, options).alone(),
        MatrixFiles.open(context, parquet(frame), options));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          Row, Column, Value, x | (0L, 1, 1.5, 7), (1L, 0, -2.0, 7), (0L, 1, 0.25, 7) | 0 1.75 / -2 0 |
          j, i, x | (1, 1, 3F), (1, 2, 4F) | 3 0 / 4 0 |
          row, column, real, imag | (0, 0, 2D, 0D), (1, 1, 3D, -0D) | 2 0 / 0 3 |
          src, dst, count, ts | ('oak', 'a "b', 2, 1300000000), ('a "b', 'elm', 3, 1300000001) | 0 3 0 / 0 0 0 / 2 0 0 | a "b/elm/oak
          src, dst | (9007199254740993L, 10L), (10L, 9007199254740992L) | 0 1 0 / 0 0 0 / 1 0 0 | 10/9007199254740992/9007199254740993
          src, dst, rate | ('1', '2', '0.5'), ('2', '3', '1e1'), ('3', '1', '2') | 0 0.5 0 / 0 0 10 / 2 0 0 | 1/2/3
          _c0, _c1, _c2 | (0, 1, 2.5), (1, 0, 3.5), (1, 1, 1), (0, 0, 7) | 7 2.5 / 3.5 1 |
          a, b, c | (1.5, 2, 3), (4, 5, 6), (7, 8, 9) | 1.5 2 3 / 4 5 6 / 7 8 9 |
          id, a, b | (1, 3, 4), (0, 1, 2) | 1 2 / 3 4 |
          state, off, up | ('up', 3, 4), ('off', 1, 2) | 1 2 / 3 4 |
          """)
  void readsEveryCarrierAlike(String columns, String rows, String expected, String labels) {
    Dataset<Row> frame = frame(columns, rows);
    ReadOptions square = DEFAULTS.withSquare();
    String parts = folder.resolve("csv").toString();
    frame.write().option("header", true).csv(parts);
    List<MatrixSource> sources = new ArrayList<>(typed(frame, square));
    sources.add(MatrixFiles.open(context, parts, square));
    for (MatrixSource source : sources) {
      same(matrix(expected), read(source));
      assertEquals(labels == null ? "" : labels, ListTest.names(source));
    }
  }

  @Test
  void placesVectorsAndArraysAtTheirIndices() {
    StructType schema =
        new StructType()
            .add("label", "long")
            .add("features", SQLDataTypes.VectorType())
            .add("id", "int");
    List<Row> rows =
        List.of(
            RowFactory.create(7L, Vectors.sparse(3, new int[] {2}, new double[] {5}), 2),
            RowFactory.create(7L, Vectors.dense(1, 2, 3), 0),
            RowFactory.create(7L, Vectors.sparse(3, new int[0], new double[0]), 3),
            RowFactory.create(7L, Vectors.dense(4, 0, 6), 1));
    for (MatrixSource source : typed(session.createDataFrame(rows, schema).coalesce(1), DEFAULTS)) {
      same(matrix("1 2 3 / 4 0 6 / 0 0 5 / 0 0 0"), read(source));
      assertEquals(List.of(), source.warnings());
    }
    Dataset<Row> arrays = frame("k, entries", "(3, array(4, 5, 6)), (1, array(1, 2, 3))");
    for (MatrixSource source : typed(arrays, DEFAULTS)) {
      same(matrix("1 2 3 / 0 0 0 / 4 5 6"), read(source));
      mentions(source.warnings().get(0), "lacks 1", "index 2");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      textBlock =
          """
          row, column, value | (0, 0, 1D), (1, 1, null) | 'value' has a null
          row, column, value | (0, 0, 'one') | 'value' does not hold numbers
          row, column, value | (0.5, 0, 1) | whole numbers
          a, b, c | (0, 'x', 0) | no numbers are in 'b'
          id, v | (0, array(1, 2)), (0, array(3, 4)) | index 0 is given twice
          id, v | (0, array(1, 2)), (1, array(3)) | 1 entries, not 2
          id, v | (0, array(1, null)) | 'v' has a null
          v | (array(1, 2)) | have no order
          """)
  void refusesTablesThatAreNoMatrix(String columns, String rows, String naming) {
    Dataset<Row> frame = frame(columns, rows);
    refuses(parquet(frame), naming);
    BadInputException refusal =
        assertThrows(
            BadInputException.class, () -> read(MatrixFiles.detect(frame, DEFAULTS).alone()));
    mentions(refusal.getMessage(), "the DataFrame", naming);
  }

  @Test
  void warnsOfEntriesWithoutAnIndexZero() {
    Dataset<Row> frame = frame("row, column, real, imag", "(1, 1, 1D, 2F)");
    List<MatrixSource> unsaid = typed(frame, DEFAULTS);
    same(matrix("0 0 / 0 1", "0 0 / 0 2"), read(unsaid.get(0)));
    unsaid.forEach(source -> mentions(source.warnings().get(0), "--index-base"));
    for (MatrixSource source : typed(frame, DEFAULTS.withIndexBase(1))) {
      same(matrix("1", "2"), read(source));
      assertEquals(List.of(), source.warnings());
    }
  }

  @Test
  void joinsPartsOfTextInTheOrderOfTheirNumbers() throws IOException {
    file("_SUCCESS", "");
    file("a-0.csv", "u;v\n");
    file("a-1.csv", "");
    file("a-2.csv", "\ufeffu;v\r\n1,5;2");
    file("a-9.csv.gz", Samples.gzip("u;v\n3;4\n5;6\n".getBytes(StandardCharsets.UTF_8)));
    file("a-10.csv", "u;v\n7;8\n");
    same(matrix("1.5 2 / 3 4 / 5 6 / 7 8"), read(folder.toString(), DEFAULTS.withPartBytes(3)));
    same(matrix("1.5 2 / 7 8"), read(folder + "/a-*.csv"));
    file("a-10.csv", "u;v\n7;8\n9;x\n");
    refuses(folder.toString(), "('a-10.csv'), line 3", "'x'");
    refuses(folder + "/b-*.csv", "no such file");
  }

  @Test
  void refusesPartsThatAreNotOfOneTable() throws IOException {
    file("0.csv", "src,dst\na,b\n");
    file("1.csv", "dst,src\na,b\n");
    refuses(folder.toString(), "'1.csv' has another header");
    file("1.csv", new byte[] {0, 0, 0, 1});
    refuses(folder.toString(), "'1.csv' in it is no part");
    Files.createDirectory(folder.resolve("src=a"));
    refuses(folder.toString(), "partitioned by 'src'");
  }
}
