package shatter.formats;

import static shatter.formats.Samples.ascii;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shatter.blockmatrix.distributed.Tiling;
import shatter.formats.storage.Limits;

class ArchiveTest extends OnSpark {
  private static final byte[] MARKET =
      ascii("%%MatrixMarket matrix array real general\n2 2\n1\n3\n2\n4\n");

  private String packed(String kind, Map<String, byte[]> files) throws IOException {
    return file(
        "a",
        switch (kind) {
          case "tar" -> Samples.tar(files);
          case "tar.gz" -> Samples.gzip(Samples.tar(files));
          default -> Samples.zip(kind.equals("zip"), files);
        });
  }

  @Test
  void passesOverTheAttributesThatAMacAddsToAZip() throws IOException {
    String array = folder.resolve("a.npy").toString();
    write(matrix("1 2 / 3 4"), array, new Tiling(2, 1, 1));
    byte[] npy = Files.readAllBytes(folder.resolve("a.npy"));
    for (byte[] content : List.of(npy, MARKET)) {
      String name = content.length == npy.length ? "a.npy" : "a.mtx";
      String path = packed("zip", Map.of(name, content, "__MACOSX/._a.npy", new byte[9]));
      same(matrix("1 2 / 3 4"), read(path));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"tar", "tar.gz", "zip", "stored zip"})
  void findsTheMatrixAmongItsCompanions(String kind) throws IOException {
    String folder = "x".repeat(120) + "/flow/";
    String path =
        packed(
            kind,
            Map.of(
                folder + "flow.mtx",
                MARKET,
                folder + "flow_b.mtx.gz",
                Samples.gzip(ascii("5\n6\n")),
                folder + "README.txt",
                ascii("words"),
                "__MACOSX/._flow.mtx",
                new byte[9]));
    same(matrix("1 2 / 3 4"), read(path));
    mentions(notes(path), "--variable");
    same(matrix("5 / 6"), read(path, DEFAULTS.withVariable("flow_b")));
    refuses(path, DEFAULTS.withVariable("mass"), "no file 'mass'");
  }

  @Test
  void passesTheVariableOnToAMemberThatHasSeveral() throws IOException {
    String path = packed("zip", Map.of("a.m", ascii("K = [1 2]; M = [3 4];")));
    same(matrix("3 4"), read(path, DEFAULTS.withVariable("M")));
    path = packed("tar", Map.of("a.mat", Samples.resource("earliest.h5")));
    refuses(path, DEFAULTS.withVariable("absent"), "('a.mat')", "no variable");
  }

  @Test
  void refusesWithMemberAndCause() throws IOException {
    refuses(packed("zip", Map.of("k.mtx", MARKET, "m.mtx", MARKET)), "'k.mtx', 'm.mtx'");
    refuses(packed("zip", Map.of("README", MARKET)), "no matrix file");
    refuses(
        packed("tar.gz", Map.of("d/k.mtx", Arrays.copyOf(MARKET, MARKET.length - 2))),
        "('d/k.mtx'), line 5",
        "cut short");
    refuses(
        packed("zip", Map.of("b.tar", Samples.tar(Map.of("k.mtx", MARKET)))), "within an archive");
    byte[] two = Samples.tar(Map.of("k.mtx", MARKET, "m.mtx", MARKET));
    refuses(file("a", Arrays.copyOf(two, 1024)), "cut short");
    refuses(file("a", Arrays.copyOf(two, 1540)), "cut short");
  }

  @Test
  void refusesFromTheHeaderWhatUnpacksPastALimit() throws IOException {
    byte[] huge = header(TarConstants.LF_NORMAL, Limits.DECOMPRESSED_BYTES);
    refuses(file("a", Samples.gzip(huge)), "unpacks to more than the limit");
    byte[] name = header(TarConstants.LF_GNUTYPE_LONGNAME, 2 << 20);
    refuses(file("a", Samples.join(name, new byte[2 << 20])), "limit of 1 MiB");
  }

  private static byte[] header(byte type, long size) throws IOException {
    TarArchiveEntry entry = new TarArchiveEntry("k.mtx", type);
    entry.setSize(size);
    byte[] header = new byte[512];
    entry.writeEntryHeader(header, ZipEncodingHelper.getZipEncoding("UTF-8"), true);
    return header;
  }
}
