package shatter.blockmatrix.io;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaSparkContext;
import shatter.blockmatrix.io.delimited.TableFile;
import shatter.blockmatrix.io.exchange.StoredMatrix;
import shatter.blockmatrix.io.harwell.HarwellBoeingFile;
import shatter.blockmatrix.io.hdf5.Hdf5File;
import shatter.blockmatrix.io.market.MarketFile;
import shatter.blockmatrix.io.matlab.Level4File;
import shatter.blockmatrix.io.matlab.Level5File;
import shatter.blockmatrix.io.numpy.NpyArray;
import shatter.blockmatrix.io.numpy.NpzFile;
import shatter.blockmatrix.io.parquet.EntryTable;
import shatter.blockmatrix.io.parquet.TileFolder;
import shatter.blockmatrix.io.storage.Bytes;
import shatter.blockmatrix.io.storage.Compression;
import shatter.blockmatrix.io.storage.FormatException;
import shatter.blockmatrix.io.storage.Location;
import shatter.blockmatrix.io.text.Encodings;

/** Tells a file's format from its content, then from its extension, and hands it to its reader. */
record Detection(JavaSparkContext context, ReadOptions options, Consumer<String> notes) {
  private static final int HEAD_BYTES = 512;
  private static final int TAR_MAGIC_OFFSET = 257;

  /** How some files start that are not read, and what to do with them. */
  private static final Map<String, String> ADVICE =
      Map.of(
          "\u00fd7zXZ", "it is compressed with xz; unpack it, or use gzip or bzip2",
          "(\u00b5/\u00fd", "it is compressed with zstd; unpack it, or use gzip or bzip2",
          "7z\u00bc\u00af", "it is a 7-Zip archive; unpack it",
          "\u001f\u008b", "it is compressed twice; unpack it",
          "\u00d0\u00cf\u0011\u00e0", "it is an Excel workbook; save the sheet as CSV",
          "X\n\0\0\0", "it is an R object; save it with write.csv",
          "RDX", "it is an R workspace; save the matrix with write.csv",
          "Octave-1-", "it is in Octave's own binary format; save it with -v7",
          "version https://git-lfs", "it is a Git LFS pointer; fetch the file with git lfs pull");

  StoredMatrix open(Location location, FileStatus status) throws IOException {
    if (status.isDirectory()) {
      return TileFolder.isAt(location)
          ? TileFolder.open(location)
          : EntryTable.open(context, EntryTable.filesIn(location), options.indexBase, notes);
    }
    Bytes bytes = Compression.unwrap(location.bytes(status.getLen()));
    String head = head(bytes);
    if (head.isEmpty()) {
      throw new FormatException("the file is empty");
    }
    if (head.startsWith(NpyArray.MAGIC)) {
      return NpyArray.read(bytes).matrix(notes);
    }
    if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
      return NpzFile.open(bytes, options.variable, notes);
    }
    if (head.startsWith("PAR1") && !isText(head)) {
      return EntryTable.open(
          context, Map.of(location.path().getName(), bytes), options.indexBase, notes);
    }
    if (Level5File.recognizes(head)) {
      return Level5File.variables(bytes).choose(options.variable, notes);
    }
    if (Hdf5File.recognizes(bytes)) {
      return Hdf5File.variables(bytes, head, options.hdf5Order, notes)
          .choose(options.variable, notes);
    }
    if (Level4File.recognizes(bytes)) {
      return Level4File.variables(bytes).choose(options.variable, notes);
    }
    refuseForeign(head);
    return text(Encodings.asciiCompatible(bytes), extension(location));
  }

  private StoredMatrix text(Bytes text, String extension) throws IOException {
    if (!isText(head(text))) {
      boolean named = Set.of("npy", "npz", "mat", "h5", "hdf5", "parquet").contains(extension);
      throw new FormatException(
          named
              ? "it does not start as a ." + extension + " file does, so it is damaged or misnamed"
              : "it is neither text nor a NumPy, MATLAB, HDF5 or Parquet file");
    }
    if (HarwellBoeingFile.recognizes(text)) {
      return HarwellBoeingFile.open(text, notes);
    }
    if (options.textFormat != ReadOptions.TextFormat.CSV || MarketFile.hasBanner(text)) {
      Optional<StoredMatrix> market =
          MarketFile.open(text, hint(extension), options.partBytes, notes);
      if (market.isPresent()) {
        return market.get();
      }
    }
    if (options.textFormat == ReadOptions.TextFormat.MTX) {
      throw new FormatException("it starts with neither a Matrix Market banner nor a size line");
    }
    if (options.textFormat == null && extension.matches("hb|rb|[rcpi][suhzr][ae]")) {
      return HarwellBoeingFile.open(text, notes);
    }
    return TableFile.open(context, text, options.table(), options.partBytes, notes);
  }

  private MarketFile.Hint hint(String extension) {
    if (options.textFormat == ReadOptions.TextFormat.MTX
        || Set.of("mtx", "mm").contains(extension)) {
      return MarketFile.Hint.MARKET;
    }
    return Set.of("csv", "tsv", "txt", "dat").contains(extension)
        ? MarketFile.Hint.TABLE
        : MarketFile.Hint.NONE;
  }

  private static void refuseForeign(String head) throws FormatException {
    if (head.startsWith("ustar", TAR_MAGIC_OFFSET) && !isText(head)) {
      throw new FormatException("it is a tar archive; unpack it, and name the matrix file");
    }
    for (Map.Entry<String, String> known : ADVICE.entrySet()) {
      if (head.startsWith(known.getKey())) {
        throw new FormatException(known.getValue());
      }
    }
  }

  /** The first bytes, one character each. */
  private static String head(Bytes bytes) throws IOException {
    return new String(bytes.read(0, HEAD_BYTES), StandardCharsets.ISO_8859_1);
  }

  private static boolean isText(String head) {
    return head.indexOf('\0') < 0;
  }

  private static String extension(Location location) {
    String name =
        location.path().getName().toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2)$", "");
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }
}
