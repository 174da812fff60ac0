package shatter.formats;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.Tiling;

class ParquetTest extends OnSpark {
  private static final Dense STORED =
      matrix("1 2 3 / 4 5 6 / 7 8 9", "-1 0 0.5 / 0 0 0 / 0 1e300 0");
  private static final List<String> STORED_FILES =
      List.of("_matrix.json", "part-00000.parquet", "part-00001.parquet");

  private SparkSession session;

  @Override
  SparkConf settings() {
    return new SparkConf().set("spark.sql.codegen.wholeStage", "false");
  }

  @BeforeAll
  void startSql() {
    context.hadoopConfiguration().reloadConfiguration();
    session = SparkSession.builder().getOrCreate();
  }

  private String table(String columns, String rows) {
    String path = folder.resolve("table").toString();
    session
        .sql("select * from values " + rows + " as t(" + columns + ")")
        .write()
        .mode("overwrite")
        .parquet(path);
    return path;
  }

  private String storedSample() throws IOException {
    for (String name : STORED_FILES) {
      file(name, Samples.resource("version-1.parquet/" + name));
    }
    return folder.toString();
  }

  /** The sample must never be written anew: it stands for the folders that users already have. */
  @Test
  void readsTheStoredSampleOfVersionOne() throws IOException {
    same(STORED, read(storedSample()));
  }

  @Test
  void plainSparkReadsTheTiles() {
    Dense a = awkward(300, 5, false, new Random(1));
    String path = folder.resolve("a.parquet").toString();
    write(a, path, new Tiling(400, 1, 1));
    Dense found = Dense.zeros(300, 5, false);
    // The query that the manual gives.
    String query =
        "SELECT t.row + k % t.rows AS row, t.column + k DIV t.rows AS column, value FROM parquet.`"
            + path
            + "` t LATERAL VIEW posexplode(t.real) AS k, value";
    for (Row entry : session.sql(query).collectAsList()) {
      found.set(entry.getInt(0), (int) entry.getLong(1), entry.getDouble(2), 0);
    }
    same(a, found);
  }

  @Test
  void refusesFoldersThatAreIncompleteOrOfLaterVersions() throws IOException {
    String path = storedSample();
    refuses(path + "/part-00000.parquet", "whole folder");
    file("part-00001.parquet", Samples.resource("version-1.parquet/part-00000.parquet"));
    refuses(path, "'part-00001.parquet' does not hold the tiles");
    Files.delete(folder.resolve("part-00001.parquet"));
    refuses(path, "'part-00001.parquet' is missing");
    file("_matrix.json", "{\"format\": \"shatter-tiles\", \"formatVersion\": 2}");
    refuses(path, "version 2");
  }

  /** Pages have checksums, so a damaged folder of tiles that is still read must be the same. */
  @Test
  void damageGivesMatrixOrRefusal() throws IOException {
    String written = table("row, column, value", "(0, 1, 1.5D), (1, 0, -2D)");
    byte[] entries;
    try (Stream<Path> files = Files.list(Path.of(written))) {
      entries =
          Files.readAllBytes(
              files
                  .filter(f -> f.toString().endsWith(".parquet"))
                  .max(Path::compareTo)
                  .orElseThrow());
    }
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < Integer.getInteger("shatter.test.damages", 20); trial++) {
      String tiles = storedSample();
      String name = STORED_FILES.get(1 + trial % 2);
      file(name, Samples.damaged(Samples.resource("version-1.parquet/" + name), random));
      Optional<Dense> found = attempt(tiles, DEFAULTS);
      found.ifPresent(matrix -> same(STORED, matrix));
      String table = file("entries", Samples.damaged(entries, random));
      refused += found.isEmpty() ? 1 : 0;
      refused += attempt(table, DEFAULTS.withIndexBase(0)).isEmpty() ? 1 : 0;
    }
    assertTrue(refused > 0);
  }
}
