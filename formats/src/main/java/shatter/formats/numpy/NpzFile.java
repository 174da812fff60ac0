package shatter.formats.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import shatter.formats.array.Variables;
import shatter.formats.exchange.Faults;
import shatter.formats.exchange.StoredMatrix;
import shatter.formats.storage.BlockStream;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.BytesChannel;
import shatter.formats.storage.Compression;
import shatter.formats.storage.DecodedBytes;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;

/** A zip archive of .npy arrays. */
public final class NpzFile {
  private static final String SUFFIX = ".npy";

  private NpzFile() {}

  /** Opens the named array, or the only matrix. */
  public static StoredMatrix open(Bytes file, @Nullable String variable, Consumer<String> notes)
      throws IOException {
    Map<String, Member> members = members(file);
    if (members.keySet().containsAll(List.of("format", "shape", "data"))) {
      if (variable != null) {
        notes.accept("it holds one sparse matrix, so --variable was not used");
      }
      Map<String, NpyArray> arrays = new HashMap<>();
      for (Map.Entry<String, Member> member : members.entrySet()) {
        arrays.put(member.getKey(), NpyArray.read(member.getValue().checked()));
      }
      return new SparseNpz(arrays, notes).matrix();
    }
    Variables variables = new Variables();
    for (Map.Entry<String, Member> entry : members.entrySet()) {
      Member member = entry.getValue();
      NpyArray array = NpyArray.read(member.inParallel() ? member.stored() : member.checked());
      Optional<String> objection = array.objection();
      if (objection.isPresent()) {
        variables.addOther(entry.getKey(), objection.get());
      } else {
        List<Long> sides = array.dimensions();
        variables.addMatrix(
            entry.getKey(),
            sides.get(0),
            sides.get(1),
            () -> verified(array.matrix(notes), member));
      }
    }
    return variables.choose(variable, notes);
  }

  /** Whether a zip's member holds only the attributes that macOS keeps of another. */
  public static boolean isAppleDouble(String path) {
    return path.startsWith("__MACOSX/") || path.startsWith("._") || path.contains("/._");
  }

  /** Tasks that read only their own pieces never meet the checksum, so one more task checks it. */
  private static StoredMatrix verified(StoredMatrix matrix, Member member) {
    if (!member.inParallel()) {
      return matrix;
    }
    return new StoredMatrix(
        matrix.shape(),
        cluster -> {
          Faults faults = new Faults(cluster.context());
          cluster
              .context()
              .parallelize(List.of(0), 1)
              .foreach(
                  only -> {
                    try (InputStream in = member.checked().open(0)) {
                      in.transferTo(OutputStream.nullOutputStream());
                    } catch (IOException e) {
                      faults.report(0, e);
                    }
                  });
          faults.throwFirst();
          return matrix.loader().load(cluster);
        });
  }

  // The builder that replaces this constructor is missing from early Spark 3.5 releases.
  @SuppressWarnings("deprecation")
  private static Map<String, Member> members(Bytes file) throws IOException {
    Map<String, Member> members = new LinkedHashMap<>();
    boolean spreadsheet = false;
    try (SeekableByteChannel channel = BytesChannel.open(file);
        ZipFile zip = new ZipFile(channel)) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        String name = entry.getName();
        spreadsheet |= name.startsWith("xl/") || name.equals("content.xml");
        if (name.endsWith(SUFFIX) && !isAppleDouble(name)) {
          boolean deflated = entry.getMethod() == ZipEntry.DEFLATED;
          if (entry.getGeneralPurposeBit().usesEncryption()
              || (!deflated && entry.getMethod() != ZipEntry.STORED)) {
            throw new FormatException(
                FormatException.quote(name)
                    + " is encrypted, or compressed by a method other than deflate");
          }
          Bytes stored = file.range(entry.getDataOffset(), entry.getCompressedSize());
          members.put(
              name.substring(0, name.length() - SUFFIX.length()),
              new Member(stored, deflated, entry.getCrc()));
        }
      }
    } catch (IOException | RuntimeException e) {
      throw FormatException.from(e);
    }
    if (members.isEmpty()) {
      throw new FormatException(
          spreadsheet
              ? "it is a spreadsheet workbook; save the sheet as CSV"
              : "it is a zip archive without NumPy arrays; unpack it, and name the matrix file");
    }
    return members;
  }

  /** A file within a zip archive, as it is stored. */
  public record Member(Bytes stored, boolean deflated, long checksum) implements Serializable {
    boolean inParallel() {
      return !deflated && stored.length().isPresent();
    }

    /** The member's bytes, which fail at their end if they do not match the checksum. */
    public Bytes checked() {
      return new DecodedBytes(
          stored,
          raw ->
              new BlockStream(deflated ? Compression.inflate(raw, true) : raw) {
                private final CRC32 sum = new CRC32();

                @Override
                public int read(byte[] into, int at, int wanted) throws IOException {
                  int read = in.read(into, at, wanted);
                  sum.update(into, at, Math.max(0, read));
                  if (read < 0 && sum.getValue() != checksum) {
                    throw new FormatException("the file is damaged: a member fails its checksum");
                  }
                  return read;
                }
              },
          deflated ? Limits.DECOMPRESSED_BYTES : Long.MAX_VALUE);
    }
  }
}
