package shatter.formats;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import shatter.formats.storage.Bytes;
import shatter.formats.storage.FormatException;

/** Recognizes Nastran's files, which are not read, so as to say how they are converted. */
final class Nastran {
  /** Bulk data may start with pages of comments. */
  private static final int HEAD_BYTES = 1 << 16;

  private static final Pattern CARDS =
      Pattern.compile("(?im)^(DMIG?\\*?[ \\t,]++[A-Z]\\w*+[ \\t,]++\\d|BEGIN BULK|\\$TITLE += )");

  /** OUTPUT4 as text: columns, rows, form, type, the name, and perhaps a Fortran format. */
  private static final Pattern OUTPUT4_TEXT =
      Pattern.compile(
          "(?i)(?:[ \\d-]{8}|[ \\d-]{16}){2} {7}\\d {7}[1-4][A-Z][\\w ]{0,7}(1P,|\\r|\\n)");

  /** The same in one Fortran record of 24 bytes, in either byte order. */
  private static final Pattern OUTPUT4_BINARY =
      Pattern.compile("(?s)(\\x18\\x00{3}|\\x00{3}\\x18).{16}[A-Z][\\w ]{7}\\1");

  private Nastran() {}

  static void refuse(Bytes file) throws IOException {
    String head = new String(file.read(0, HEAD_BYTES), StandardCharsets.ISO_8859_1);
    if (OUTPUT4_TEXT.matcher(head).lookingAt() || OUTPUT4_BINARY.matcher(head).lookingAt()) {
      throw refusal("OUTPUT4", "read_op4");
    }
    if (head.lastIndexOf("NASTRAN FORT TAPE ID CODE", 200) >= 0) {
      throw refusal("OUTPUT2", "read_op2");
    }
    if (head.indexOf('\0') < 0 && CARDS.matcher(head).find()) {
      throw refusal("punch or bulk data", "read_bdf(path, punch=True).dmig[NAME].get_matrix()[0]");
    }
  }

  private static FormatException refusal(String kind, String reader) {
    return new FormatException(
        "it is a Nastran "
            + kind
            + " file, which is not read; load the matrix with pyNastran's "
            + reader
            + ", and save it with scipy.io.mmwrite");
  }
}
