package shatter.formats.archive;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import shatter.formats.numpy.NpzFile;
import shatter.formats.storage.BlockStream;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.BytesChannel;
import shatter.formats.storage.DecodedBytes;
import shatter.formats.storage.FormatException;
import shatter.formats.storage.Limits;

/**
 * Lists the files in an archive. Nothing is unpacked to disk, so a member's name is never a path
 * that is written to, and links are not followed.
 */
public final class Archive {
  /** What may lie between two members of a tar file. The library holds such headers in memory. */
  private static final int HEADER_BYTES = 1 << 20;

  private Archive() {}

  /** The members of a zip file. Each is checked against its checksum as it is read. */
  // The builder that replaces this constructor is missing from early Spark 3.5 releases.
  @SuppressWarnings("deprecation")
  public static List<Member> zip(Bytes file) throws IOException {
    List<Member> members = new ArrayList<>();
    try (SeekableByteChannel channel = BytesChannel.open(file);
        ZipFile zip = new ZipFile(channel)) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        if (!entry.isDirectory()
            && !entry.isUnixSymlink()
            && !NpzFile.isAppleDouble(entry.getName())) {
          Bytes stored = file.range(entry.getDataOffset(), entry.getCompressedSize());
          boolean deflated = entry.getMethod() == ZipEntry.DEFLATED;
          Bytes bytes = new NpzFile.Member(stored, deflated, entry.getCrc()).checked();
          boolean readable =
              !entry.getGeneralPurposeBit().usesEncryption()
                  && (deflated || entry.getMethod() == ZipEntry.STORED);
          String objection =
              readable ? "" : "it is encrypted, or compressed by a method other than deflate";
          members.add(new Member(entry.getName(), bytes, entry.getSize(), objection));
        }
      }
    } catch (IOException | RuntimeException e) {
      throw FormatException.from(e);
    }
    requireRoom(members.size());
    return members;
  }

  /** The members of a tar file. One that is compressed streams through the driver once. */
  public static List<Member> tar(Bytes file) throws IOException {
    List<Member> members = new ArrayList<>();
    try (Headers in = new Headers(file.open(0));
        TarArchiveInputStream tar = new TarArchiveInputStream(in, "UTF-8")) {
      for (int count = 1; tar.getNextEntry() != null; count++) {
        TarArchiveEntry entry = tar.getCurrentEntry();
        requireRoom(count);
        if (!entry.isCheckSumOK()) {
          throw new FormatException("this tar archive is damaged before byte " + in.position);
        }
        if (file.length().isEmpty()) {
          DecodedBytes.requireWithinLimit(in.position + entry.getSize());
        }
        if (entry.isFile() && !entry.isSymbolicLink() && !entry.isLink()) {
          String objection = entry.isSparse() ? "it is a sparse file; unpack the archive" : "";
          members.add(
              new Member(
                  entry.getName(),
                  file.range(in.position, entry.getSize()),
                  entry.getSize(),
                  objection));
        }
        in.dataEnd = in.position + entry.getSize();
      }
      // A whole archive ends in blocks of zeros, which the library does not insist on.
      if (in.position - in.dataEnd < 2L * tar.getRecordSize()) {
        throw new FormatException("this tar archive is cut short at byte " + in.position);
      }
      if (file.length().isEmpty()) {
        in.dataEnd = Long.MAX_VALUE;
        in.transferTo(OutputStream.nullOutputStream());
      }
    } catch (IOException | RuntimeException e) {
      throw FormatException.from(e);
    }
    return members;
  }

  private static void requireRoom(int members) throws FormatException {
    if (members > Limits.VARIABLES) {
      throw new FormatException("it holds more than the limit of " + Limits.VARIABLES + " files");
    }
  }

  /** Counts the bytes of a tar file, and refuses headers without end. */
  private static final class Headers extends BlockStream {
    long position;
    long dataEnd;

    Headers(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] into, int at, int wanted) throws IOException {
      if (position - HEADER_BYTES > dataEnd) {
        throw new FormatException(
            "this tar archive has a header of more than the limit of 1 MiB, after byte " + dataEnd);
      }
      int read = in.read(into, at, wanted);
      position += Math.max(0, read);
      return read;
    }

    @Override
    public long skip(long wanted) throws IOException {
      long skipped = in.skip(wanted);
      position += skipped;
      return skipped;
    }
  }
}
