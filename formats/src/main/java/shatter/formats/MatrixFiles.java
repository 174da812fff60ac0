package shatter.formats;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import shatter.blockmatrix.BadInputException;
import shatter.blockmatrix.distributed.DistributedMatrix;
import shatter.formats.delimited.TableWriter;
import shatter.formats.frame.FrameTable;
import shatter.formats.market.MarketWriter;
import shatter.formats.numpy.NpyWriter;
import shatter.formats.parquet.TileFolder;
import shatter.formats.parquet.TileWriter;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Location;
import shatter.formats.storage.Staging;
import shatter.formats.storage.StorageFailure;
import shatter.formats.table.Meaning;
import shatter.formats.table.Schema;

/** Reads and writes matrices on any Hadoop file system. */
public final class MatrixFiles {
  private static final String FRAME = "the DataFrame";

  private MatrixFiles() {}

  /**
   * Tells the file's format and reads its shape. For delimited text, lists and Parquet tables that
   * takes a Spark job; other formats are only listed.
   *
   * @throws BadInputException if the file is missing, unreadable, ambiguous or broken
   */
  public static MatrixSource open(JavaSparkContext context, String path, ReadOptions options) {
    return detect(context, path, options).alone();
  }

  /** As {@link #open}, but a list's rows can still be numbered together with another's. */
  public static OpenedFile detect(JavaSparkContext context, String path, ReadOptions options) {
    Location location = locate(context, path);
    Detection detection = new Detection(context, path, options);
    List<FileStatus> matches = matches(location, path);
    return matches.isEmpty()
        ? detection.open(location, status(location, path))
        : detection.open(location, matches);
  }

  /** The same for a DataFrame, which is read as its Parquet files would be. */
  public static OpenedFile detect(Dataset<Row> frame, ReadOptions options) {
    JavaSparkContext context =
        JavaSparkContext.fromSparkContext(frame.sparkSession().sparkContext());
    return new Detection(context, FRAME, options).open(new FrameTable(frame));
  }

  /**
   * Checks that a DataFrame's columns are those of a list, which takes no job.
   *
   * @throws BadInputException if they are not
   */
  public static void requireList(Dataset<Row> frame) {
    Schema schema = new FrameTable(frame).schema();
    try {
      Optional<Meaning.Listing> list = schema.namedList();
      if (list.isEmpty()) {
        throw new FormatException(
            "it must have the columns (row, column, value) or (row, column, real, imag), but has "
                + FormatException.quote(String.join(", ", frame.columns())));
      }
      schema.requireTypes(list.get());
    } catch (FormatException e) {
      throw e.in(FRAME);
    }
  }

  /** What the path matches if it is a glob, and not a file's own name. */
  private static List<FileStatus> matches(Location location, String path) {
    try {
      FileSystem system = location.fileSystem();
      if (!path.matches("(?s).*[*?\\[{].*") || system.exists(location.path())) {
        return List.of();
      }
      FileStatus[] matches = system.globStatus(location.path());
      return matches == null ? List.of() : List.of(matches);
    } catch (IllegalArgumentException noGlob) {
      return List.of();
    } catch (IOException e) {
      if (String.valueOf(e.getMessage()).startsWith("Illegal file pattern")) {
        return List.of();
      }
      throw StorageFailure.orBadInput("cannot read " + path, e);
    }
  }

  private static Location locate(JavaSparkContext context, String path) {
    try {
      // Hadoop takes all that precedes a colon for a scheme, as in run-12:30.npy.
      boolean bareColon = path.matches("(?s)[^/]*:(?!/).*");
      return Location.of(new Path(bareColon ? "./" + path : path), context.hadoopConfiguration());
    } catch (IllegalArgumentException | UnsupportedFileSystemException e) {
      throw new BadInputException(
          "'" + path + "' is not a path that can be read: " + e.getMessage(), e);
    } catch (IOException e) {
      throw StorageFailure.orBadInput("cannot read " + path, e);
    }
  }

  private static FileStatus status(Location location, String path) {
    try {
      return location.fileSystem().getFileStatus(location.path());
    } catch (FileNotFoundException e) {
      String where =
          path.equals(location.uri().getPath()) ? "" : " (looked for " + location.path() + ")";
      throw new BadInputException(path + ": no such file" + where, e);
    } catch (AccessControlException e) {
      throw new BadInputException(path + ": permission denied", e);
    } catch (IOException e) {
      throw StorageFailure.orBadInput("cannot read " + path, e);
    }
  }

  /**
   * Writes a matrix. The target appears whole or not at all, and one that is already there is
   * replaced only then. The text formats shuffle the matrix once; the others do not. A single file
   * streams through the driver, and a Parquet folder does not.
   *
   * @throws BadInputException if the target is a folder that holds something else than a matrix
   * @throws StorageFailure if the file system fails
   */
  public static void write(DistributedMatrix matrix, Path target, OutputFormat format) {
    write(matrix, target, format, false);
  }

  /** The same for a target that nobody sees until the caller moves it. It may be left half done. */
  public static void writeInPlace(DistributedMatrix matrix, Path target, OutputFormat format) {
    write(matrix, target, format, true);
  }

  private static void write(
      DistributedMatrix matrix, Path target, OutputFormat format, boolean inPlace) {
    try {
      Location location = Location.of(target, matrix.cluster().context().hadoopConfiguration());
      if (!inPlace) {
        requireReplaceable(location, target);
      }
      try (Staging staging = inPlace ? Staging.inPlace(location) : new Staging(location)) {
        staging.commit(
            switch (format) {
              case NPY -> NpyWriter.write(matrix, staging);
              case MTX -> MarketWriter.write(matrix, staging);
              case CSV -> TableWriter.write(matrix, staging);
              case PARQUET -> TileWriter.write(matrix, staging);
            });
      }
    } catch (IOException e) {
      throw new StorageFailure("cannot write " + target, e);
    } catch (Exception | FSError e) { // Spark throws checked exceptions that it does not declare.
      StorageFailure.throwIfOfDisk("cannot write " + target, e);
      throw e;
    }
  }

  private static void requireReplaceable(Location location, Path target) throws IOException {
    FileSystem system = location.fileSystem();
    if (system.exists(location.path())
        && system.getFileStatus(location.path()).isDirectory()
        && system.listStatus(location.path()).length > 0
        && !TileFolder.isAt(location)) {
      throw new BadInputException(
          target + ": this folder is not a matrix that Shatter wrote, so it is not replaced");
    }
  }
}
