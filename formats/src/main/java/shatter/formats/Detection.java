package shatter.formats;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import shatter.blockmatrix.BadInputException;
import shatter.formats.archive.Archive;
import shatter.formats.archive.Member;
import shatter.formats.array.Variables;
import shatter.formats.exchange.Remarks;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.exchange.Symmetry;
import shatter.formats.exchange.Triangle;
import shatter.formats.hdf5.Hdf5File;
import shatter.formats.matlab.Level4File;
import shatter.formats.matlab.Level5File;
import shatter.formats.numpy.NpyArray;
import shatter.formats.numpy.NpzFile;
import shatter.formats.parquet.ParquetTable;
import shatter.formats.parquet.TileFolder;
import shatter.formats.petsc.PetscFile;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.Compression;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Location;
import shatter.formats.table.NumeralTable;
import shatter.formats.table.PartFiles;
import shatter.formats.table.Table;
import shatter.formats.text.Encodings;

/** Tells a file's format from its content, then from its extension, and hands it to its reader. */
final class Detection {
  private static final int HEAD_BYTES = 512;
  private static final int TAR_MAGIC_OFFSET = 257;
  private static final String NUMPY_OR_WORKBOOK = "(?s).*\\.npy|xl/.*|content\\.xml";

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
          "Octave-1-", "it is in Octave's own binary format; save it with -v7 or -text",
          "version https://git-lfs", "it is a Git LFS pointer; fetch the file with git lfs pull");

  private final JavaSparkContext context;
  private final Remarks notes = new Remarks();
  private ReadOptions options;

  /** What to call the file in a message; for an archive, with the member that is read. */
  private String name;

  private boolean inArchive;

  /** The files of text that were joined, if any were. */
  private @Nullable TextParts parts;

  /** Whether the format heeds --symmetric by itself, though it is no list. */
  private boolean mirrors;

  Detection(JavaSparkContext context, String name, ReadOptions options) {
    this.context = context;
    this.name = name;
    this.options = options;
  }

  private interface Opening {
    Content run() throws IOException;
  }

  /** Opens the file or folder. A detection opens one thing, once. */
  OpenedFile open(Location location, FileStatus status) {
    return opened(
        () -> {
          if (!status.isDirectory()) {
            return file(location.path().getName(), location.bytes(status.getLen()));
          }
          return TileFolder.isAt(location)
              ? Content.of(TileFolder.open(location))
              : parts(location, List.of(location.list()));
        });
  }

  /** Opens what a glob has matched, as the parts of one table. */
  OpenedFile open(Location glob, List<FileStatus> matches) {
    return opened(() -> parts(glob, matches));
  }

  OpenedFile open(Table table) {
    return opened(() -> table(table));
  }

  private OpenedFile opened(Opening opening) {
    try {
      Content content = opening.run();
      Symmetry symmetry = options.symmetry;
      if (symmetry != null
          && options.mirrors()
          && content instanceof Content.Sized sized
          && !mirrors) {
        notes.accept("it is no list, so it is mirrored only if one of its triangles is zero");
        content = new Content.Sized(Triangle.mirrored(sized.matrix(), symmetry), sized.mayBeList());
      }
      return new OpenedFile(name, content, notes, options, this::refusal);
    } catch (IOException e) {
      throw refusal(FormatException.from(e));
    }
  }

  private BadInputException refusal(FormatException fault) {
    return parts == null ? fault.in(name) : parts.refusal(context, fault, name);
  }

  private Content parts(Location place, List<FileStatus> found) throws IOException {
    Map<String, Bytes> files = PartFiles.of(place, found, notes);
    if (ParquetTable.recognizes(files.values().iterator().next())) {
      return table(new ParquetTable(context, files));
    }
    TextParts joined = new TextParts(files, options.table());
    parts = joined;
    if (files.size() > 1) {
      notes.accept("read its " + files.size() + " files as one table, in the order of their names");
    }
    return new TextDetection(context, joined.refine(options), joined.text(), "csv", notes)
        .delimited(new ArrayList<>());
  }

  private Content table(Table table) throws FormatException {
    return new TableDetection(NumeralTable.of(table), options, notes).open();
  }

  private Content file(String file, Bytes stored) throws IOException {
    Bytes bytes = Compression.unwrap(stored);
    String head = head(bytes);
    if (head.isEmpty()) {
      throw new FormatException("the file is empty");
    }
    if (head.startsWith("PK\3\4") || head.startsWith("PK\5\6")) {
      List<Member> members = Archive.zip(bytes);
      return members.stream().anyMatch(member -> member.path().matches(NUMPY_OR_WORKBOOK))
          ? Content.of(NpzFile.open(bytes, options.variable, notes))
          : member(members);
    }
    if (head.startsWith("PAR1") && !isText(head)) {
      return table(new ParquetTable(context, Map.of(file, bytes)));
    }
    Nastran.refuse(bytes);
    Optional<StoredMatrix> binary = binary(bytes, head);
    if (binary.isPresent()) {
      return Content.of(binary.get());
    }
    if (head.startsWith("ustar", TAR_MAGIC_OFFSET) && !isText(head)) {
      return member(Archive.tar(bytes));
    }
    refuseForeign(head);
    Bytes text = Encodings.asciiCompatible(bytes);
    String extension = extension(file);
    if (!isText(text)) {
      boolean named = Set.of("npy", "npz", "mat", "h5", "hdf5", "parquet").contains(extension);
      throw new FormatException(
          named
              ? "it does not start as a ." + extension + " file does, so it is damaged or misnamed"
              : "it is neither text, an archive, nor a NumPy, MATLAB, HDF5, PETSc or Parquet file");
    }
    return new TextDetection(context, options, text, extension, notes).open();
  }

  private Optional<StoredMatrix> binary(Bytes bytes, String head) throws IOException {
    if (head.startsWith(NpyArray.MAGIC)) {
      return Optional.of(NpyArray.read(bytes).matrix(notes));
    }
    Variables variables;
    if (Level5File.recognizes(head)) {
      variables = Level5File.variables(bytes);
    } else if (PetscFile.recognizes(bytes)) {
      mirrors = true;
      variables =
          PetscFile.variables(
              bytes, Optional.ofNullable(options.symmetry), options.partBytes, notes);
    } else if (!head.startsWith("ustar", TAR_MAGIC_OFFSET) && Hdf5File.recognizes(bytes)) {
      // HDF5 may start at byte 512, where the first member of a tar file does.
      variables = Hdf5File.variables(bytes, head, options.hdf5Order, notes);
    } else if (Level4File.recognizes(bytes)) {
      variables = Level4File.variables(bytes);
    } else {
      return Optional.empty();
    }
    return Optional.of(variables.choose(options.variable, notes));
  }

  private Content member(List<Member> members) throws IOException {
    if (inArchive) {
      throw new FormatException("it is an archive within an archive; unpack the outer one");
    }
    inArchive = true;
    Member member = Member.choose(members, options.variable, notes);
    name += " (" + FormatException.quote(member.path()) + ")";
    if (options.variable != null && member.isCalled(options.variable)) {
      options = options.withoutVariable();
    }
    return file(member.name(), member.open());
  }

  private static void refuseForeign(String head) throws FormatException {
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

  static boolean isText(Bytes bytes) throws IOException {
    return isText(head(bytes));
  }

  private static boolean isText(String head) {
    return head.indexOf('\0') < 0;
  }

  private static String extension(String file) {
    String name = file.toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2)$", "");
    return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1) : "";
  }
}
