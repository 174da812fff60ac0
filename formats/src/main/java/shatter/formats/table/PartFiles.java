package shatter.formats.table;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import shatter.formats.exchange.Remarks;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Location;

/** Finds the files that hold one table together, as Spark, Dask or Arrow write them. */
public final class PartFiles {
  private static final Set<String> NOT_PLAIN = Set.of("_temporary", "_delta_log", ".hoodie");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** A file's name has at most this many characters, and so a number in it no more digits. */
  private static final int LONGEST_NAME = 255;

  private PartFiles() {}

  /**
   * The data files among these and in their partitions, by name. Numbers in names are compared as
   * numbers, so that part 10 follows part 9. Hidden and empty files are left out.
   *
   * @param place any location with the settings that reach the files
   */
  public static Map<String, Bytes> of(Location place, List<FileStatus> found, Remarks remarks)
      throws FormatException {
    Map<String, Bytes> files = new HashMap<>();
    long folders = found.stream().map(file -> file.getPath().getParent()).distinct().count();
    for (FileStatus status : found) {
      Path path = status.getPath();
      add(files, folders > 1 ? path.toUri().getPath() : path.getName(), place, status, remarks);
    }
    if (files.isEmpty()) {
      throw new FormatException("it is a folder without any file to read");
    }
    Map<String, Bytes> ordered = new LinkedHashMap<>();
    files.keySet().stream()
        .map(name -> Map.entry(padded(name) + "/" + name, name))
        .sorted(Map.Entry.comparingByKey())
        .forEach(name -> ordered.put(name.getValue(), files.get(name.getValue())));
    return ordered;
  }

  private static String padded(String name) {
    return DIGITS
        .matcher(name)
        .replaceAll(n -> "0".repeat(Math.max(0, LONGEST_NAME - n.group().length())) + n.group());
  }

  private static void add(
      Map<String, Bytes> files, String path, Location place, FileStatus status, Remarks remarks)
      throws FormatException {
    String name = status.getPath().getName();
    Location location = new Location(status.getPath().toUri(), place.settings());
    if (NOT_PLAIN.contains(name)) {
      throw new FormatException(
          "it holds '"
              + name
              + "', so it is unfinished, or a table whose files are not all current; write it out as plain Parquet");
    }
    if (name.startsWith(".") || (name.startsWith("_") && !name.contains("="))) {
      return;
    }
    if (status.isDirectory()) {
      requirePartition(name);
      remarks.accept("read all its partitions as one table; name a subfolder to read only that");
      for (FileStatus inner : location.list()) {
        add(files, path + "/" + inner.getPath().getName(), place, inner, remarks);
      }
    } else if (status.getLen() > 0) {
      files.put(path, location.bytes(status.getLen()));
    }
  }

  private static void requirePartition(String folder) throws FormatException {
    if (!folder.contains("=")) {
      throw notAPart(folder);
    }
    String column = folder.substring(0, folder.indexOf('='));
    if (Stream.of(
            Role.ROW, Role.COLUMN, Role.VALUE, Role.IMAGINARY, Role.SOURCE, Role.TARGET, Role.INDEX)
        .anyMatch(role -> role.isNamedBy(column))) {
      throw new FormatException(
          "it is partitioned by "
              + FormatException.quote(column)
              + ", so its files lack that column; write it without partitionBy, or pass it as a DataFrame");
    }
  }

  /** The refusal of something that is no part of the table around it. */
  public static FormatException notAPart(String name) {
    return new FormatException(
        FormatException.quote(name)
            + " in it is no part of a table; name one matrix file, or parts that are all Parquet or all delimited text, plain or in gzip or bzip2");
  }
}
