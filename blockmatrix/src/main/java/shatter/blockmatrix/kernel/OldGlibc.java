package shatter.blockmatrix.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Lets the bundled libraries load on glibc 2.28, as on RHEL 8.
 *
 * <p>All that they take from glibc 2.29 are {@code exp}, {@code log} and {@code pow}. Every glibc
 * has those under its oldest version too, so an unpacked library is made to ask for that one. Only
 * one entry of its table of needed versions changes, and none of its code. The layout is that of
 * 64-bit little-endian ELF, in the Linux Standard Base's "Symbol Versioning".
 */
final class OldGlibc {
  private static final String NEEDED = "GLIBC_2.29";
  private static final String MATH = "libm.so.6";
  private static final int SHT_GNU_VERNEED = 0x6ffffffe;

  private OldGlibc() {}

  /** Whether a host's mathematical library is a glibc's that lacks the needed version. */
  static boolean isTooOld(Path libm) throws IOException {
    String content = Files.readString(libm, StandardCharsets.ISO_8859_1);
    return content.contains("GLIBC_2.") && !content.contains(NEEDED);
  }

  /**
   * Replaces the file in one step, since other JVMs may share it. Its length and its time stay, or
   * JavaCPP would unpack it again.
   */
  static void adapt(Path library) throws IOException {
    byte[] bytes = Files.readAllBytes(library);
    if (!relabel(ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN))) {
      return;
    }
    Path adapted = Files.createTempFile(library.toAbsolutePath().getParent(), ".shatter-", "");
    try {
      Files.write(adapted, bytes);
      Files.setPosixFilePermissions(adapted, Files.getPosixFilePermissions(library));
      Files.setLastModifiedTime(adapted, Files.getLastModifiedTime(library));
      Files.move(adapted, library, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(adapted);
    }
  }

  /** Gives the needed version the name and the hash of the oldest. False if it is not needed. */
  private static boolean relabel(ByteBuffer elf) {
    int sections = (int) elf.getLong(0x28); // e_shoff
    int sectionSize = elf.getShort(0x3a); // e_shentsize
    for (int k = 0; k < elf.getShort(0x3c); k++) { // e_shnum
      int section = sections + k * sectionSize;
      if (elf.getInt(section + 4) == SHT_GNU_VERNEED) {
        int strings = start(elf, sections + elf.getInt(section + 40) * sectionSize); // sh_link
        for (int file : chain(elf, start(elf, section))) {
          if (text(elf, strings + elf.getInt(file + 4)).equals(MATH)) { // vn_file
            return relabel(elf, versions(elf, file, strings));
          }
        }
      }
    }
    return false;
  }

  private static boolean relabel(ByteBuffer elf, List<Version> versions) {
    Version oldest = versions.stream().min(Comparator.comparingInt(Version::minor)).orElseThrow();
    for (Version version : versions) {
      if (version.name.equals(NEEDED)) {
        elf.putInt(version.at, elf.getInt(oldest.at)); // vna_hash
        elf.putInt(version.at + 8, elf.getInt(oldest.at + 8)); // vna_name
        return true;
      }
    }
    return false;
  }

  /** A version that is needed of one file, such as GLIBC_2.2.5, and where its entry stands. */
  private record Version(String name, int at) {
    int minor() {
      return Integer.parseInt(name.split("\\.", -1)[1]);
    }
  }

  private static List<Version> versions(ByteBuffer elf, int file, int strings) {
    return chain(elf, file + elf.getInt(file + 8)).stream() // vn_aux
        .map(at -> new Version(text(elf, strings + elf.getInt(at + 8)), at)) // vna_name
        .toList();
  }

  /** The entries of files and those of versions both end in the distance to the next, or zero. */
  private static List<Integer> chain(ByteBuffer elf, int first) {
    List<Integer> entries = new ArrayList<>(List.of(first));
    for (int at = first; elf.getInt(at + 12) != 0; ) {
      at += elf.getInt(at + 12);
      entries.add(at);
    }
    return entries;
  }

  private static int start(ByteBuffer elf, int section) {
    return (int) elf.getLong(section + 24); // sh_offset
  }

  private static String text(ByteBuffer elf, int from) {
    StringBuilder text = new StringBuilder();
    for (int at = from; elf.get(at) != 0; at++) {
      text.append((char) elf.get(at));
    }
    return text.toString();
  }
}
