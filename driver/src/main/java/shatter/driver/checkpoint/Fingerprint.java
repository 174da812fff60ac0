package shatter.driver.checkpoint;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import shatter.blockmatrix.Dense;
import shatter.blockmatrix.distributed.DistributedMatrix;

/** SHA-256 digests, in hexadecimal. */
final class Fingerprint {
  private Fingerprint() {}

  /** Of the entries as they are tiled, whatever file they came from. One job, no shuffle. */
  static String of(DistributedMatrix matrix) {
    return of(String.join("", matrix.pieces().map(Fingerprint::ofPiece).collect()));
  }

  static String of(String text) {
    return HexFormat.of().formatHex(sha256().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  private static String ofPiece(Dense piece) throws IOException {
    MessageDigest digest = sha256();
    PieceBytes.write(piece, new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    return HexFormat.of().formatHex(digest.digest());
  }

  private static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }
}
