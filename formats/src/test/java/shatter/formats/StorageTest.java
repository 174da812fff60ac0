package shatter.formats;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.Cluster;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.blockmatrix.distributed.Tiling;
import shatter.formats.exchange.Assembly;
import shatter.formats.exchange.Shape;
import shatter.formats.exchange.Slabs;
import shatter.formats.exchange.Tiles;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.DecodedBytes;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;
import shatter.formats.storage.Location;

class StorageTest extends OnSpark {
  private static final Tiling TILING = new Tiling(4, 2, 2);

  private List<String> listing() throws IOException {
    try (Stream<java.nio.file.Path> all = Files.walk(folder)) {
      return all.skip(1).map(path -> folder.relativize(path).toString()).sorted().toList();
    }
  }

  @Test
  void writesReplacesAndReadsEveryFormatOnHdfs() throws IOException {
    Dense a = awkward(40, 30, true, new Random(1));
    context.hadoopConfiguration().reloadConfiguration();
    // Small blocks, so that reads cross them.
    context.hadoopConfiguration().setLong("dfs.blocksize", 4096);
    Configuration settings = new Configuration();
    settings.setLong("dfs.namenode.fs-limits.min-block-size", 512);
    try (MiniDFSCluster hdfs = new MiniDFSCluster.Builder(settings, folder.toFile()).build()) {
      String home = hdfs.getURI() + "/with space";
      write(matrix("1"), home + "/a.npy", TILING);
      for (OutputFormat format : OutputFormat.values()) {
        write(a, home + "/a." + format.extension(), TILING);
        same(a, read(home + "/a." + format.extension(), DEFAULTS.withPartBytes(20_000)));
      }
      assertEquals(
          OutputFormat.values().length, hdfs.getFileSystem().listStatus(new Path(home)).length);
      try (OutputStream out = hdfs.getFileSystem().create(new Path("/a.h5"))) {
        out.write(Samples.resource("latest.h5"));
      }
      same(
          Hdf5Test.fixture(true), read(hdfs.getURI() + "/a.h5", DEFAULTS.withVariable("deflated")));
    }
  }

  @Test
  void leavesNothingButTheTarget() throws IOException {
    for (String name : List.of("a.npy", "a.npy", "a.mtx", "a.parquet", "a.parquet")) {
      write(matrix("1 2"), folder.resolve(name).toString(), TILING);
    }
    assertEquals(
        List.of(
            "a.mtx",
            "a.npy",
            "a.parquet",
            "a.parquet/_matrix.json",
            "a.parquet/part-00000.parquet"),
        listing());
  }

  @Test
  void writesTheBytesThatOtherProgramsExpect() throws IOException {
    Dense a = matrix("1 2 / 3 4", "0.5 0 / -1 0");
    for (String name : List.of("a.npy", "a.mtx", "a.csv")) {
      write(a, folder.resolve(name).toString(), TILING);
    }
    String header = "\u0093NUMPY\1\0v\0{'descr': '<c16', 'fortran_order': True, 'shape': (2, 2), }";
    assertArrayEquals(
        Samples.join(
            Samples.ascii(header + " ".repeat(127 - header.length()) + "\n"),
            Samples.doubles(ByteOrder.LITTLE_ENDIAN, 1, 0.5, 3, -1, 2, 0, 4, 0)),
        Files.readAllBytes(folder.resolve("a.npy")));
    assertEquals(
        "%%MatrixMarket matrix array complex general\n2 2\n1.0 0.5\n3.0 -1.0\n2.0 0.0\n4.0 0.0\n",
        Files.readString(folder.resolve("a.mtx")));
    assertEquals(
        "1.0+0.5j,2.0+0.0j\n3.0-1.0j,4.0+0.0j\n", Files.readString(folder.resolve("a.csv")));
  }

  @Test
  void failedWriteKeepsTheEarlierFile() throws IOException {
    String path = file("a.npy", "earlier");
    try (Cluster cluster = new Cluster(context, TILING)) {
      DistributedMatrix lost = cluster.distribute(matrix("1 2"));
      context.getPersistentRDDs().values().forEach(pieces -> pieces.unpersist(true));
      assertThrows(
          SparkException.class, () -> MatrixFiles.write(lost, new Path(path), OutputFormat.NPY));
    }
    assertEquals(List.of("a.npy"), listing());
    assertEquals("earlier", Files.readString(folder.resolve("a.npy")));
  }

  @Test
  void neverReplacesSomeoneElsesFolder() throws IOException {
    Files.createDirectory(folder.resolve("a.parquet"));
    file("a.parquet/thesis.tex", "text");
    assertThrows(
        BadInputException.class,
        () -> write(matrix("1"), folder.resolve("a.parquet").toString(), TILING));
    assertEquals(List.of("a.parquet", "a.parquet/thesis.tex"), listing());
  }

  @Test
  void tellsTheFormatByContentThroughCompression() throws IOException {
    Dense a = matrix("1 2 / 3 4");
    same(a, read(file("[12:30] *.csv", Samples.bzip2(Samples.npyDoubles("2, 2", 1, 2, 3, 4)))));
    same(
        a,
        read(
            file(
                "a.npy",
                Samples.join(
                    Samples.gzip(Samples.ascii("1,2\n3")), Samples.gzip(Samples.ascii(",4\n"))))));
  }

  @Test
  void saysWhatToDoWithFilesThatAreNotRead() throws IOException {
    refuses(folder.resolve("absent.mtx").toString(), "no such file");
    refuses(folder.toString(), "without any file");
    refuses(file("a", ""), "empty");
    file("b", new byte[] {1, 0, 0, 0});
    refuses(folder.toString(), "'b' in it is no part of a table");
    refuses(
        file("a.xlsx", Samples.zip(true, Map.of("xl/workbook.xml", new byte[1]))),
        "save the sheet as CSV");
    refuses(
        file("a.tar.gz", Samples.gzip(Samples.ascii("a" + "\0".repeat(256) + "ustar"))),
        "cut short");
    refuses(file("a.xz", Samples.ascii("\u00fd7zXZ\0")), "xz");
    refuses(file("a.npy", new byte[99]), "does not start as a .npy");
  }

  @Test
  void refusesTextPastTheLimits() throws IOException {
    byte[] endless = new byte[Limits.LINE_BYTES + 1];
    Arrays.fill(endless, (byte) '1');
    refuses(file("a.csv", Samples.join(Samples.ascii("1\n"), endless)), "line 2", "32 MiB");
    String comments = ("#" + " ".repeat(1 << 20) + "\n").repeat(18);
    refuses(file("a.csv", comments), "no number", "16 MiB");
    refuses(file("a.gz", Samples.gzip(Samples.ascii("1.5\n" + comments))), "comments", "16 MiB");
  }

  @Test
  void stopsDecompressingAtTheLimit() throws IOException {
    byte[] packed = Samples.gzip(new byte[1000]);
    Bytes bytes =
        Location.of(new Path(file("a.gz", packed)), context.hadoopConfiguration())
            .bytes(packed.length);
    assertEquals(
        1000,
        new DecodedBytes(bytes, java.util.zip.GZIPInputStream::new, 1000).read(0, 2000).length);
    Bytes limited = new DecodedBytes(bytes, java.util.zip.GZIPInputStream::new, 999);
    mentions(
        assertThrows(FormatException.class, () -> limited.read(0, 2000)).reason(),
        "limit of 999 bytes");
  }

  @Test
  void tilesAndSlabsAssembleToTheSameMatrix() {
    Dense a = awkward(13, 9, true, new Random(2));
    Cluster other = new Cluster(context, new Tiling(6, 1, 2));
    try (DistributedMatrix placed = new Cluster(context, TILING).distribute(a);
        Slabs rows = Slabs.ofRows(placed);
        DistributedMatrix fromTiles =
            Assembly.fromBlocks(other, Shape.of(placed), "tiles", Tiles.of(placed));
        DistributedMatrix fromSlabs =
            Assembly.fromBlocks(other, Shape.of(placed), "slabs", rows.blocks())) {
      same(a, fromTiles.toDense());
      same(a, fromSlabs.toDense());
      Shape small = new Shape(12, 9, true);
      mentions(
          assertThrows(
                  BadInputException.class,
                  () -> Assembly.fromBlocks(other, small, "tiles", Tiles.of(placed)))
              .getMessage(),
          "tiles: row 13 is outside this 12×9 matrix");
    }
  }
}
