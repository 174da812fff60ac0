package shatter.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.security.AccessControlException;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class SessionSettingsTest {
  private static final String KEY = "fs.locked.key";

  /** The local disk under another scheme, for those who have the key. */
  public static final class Locked extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("locked:///");
    }

    @Override
    public void initialize(URI uri, Configuration settings) throws IOException {
      if (!"open".equals(settings.get(KEY))) {
        throw new AccessControlException("no key");
      }
      super.initialize(uri, settings);
    }
  }

  @Test
  void aSessionsOwnSettingsReachReadersAndWriters(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("a.csv"), "2.0,0.0\n0.0,4.0\n");
    InputMatrix input = InputMatrix.read("locked://" + folder + "/a.csv");
    try (SparkSession spark = SparkSession.builder().master("local[2]").getOrCreate()) {
      spark.conf().set("fs.locked.impl", Locked.class.getName());
      spark.conf().set("fs.locked.impl.disable.cache", "true");
      Eigensolver solver = Eigensolver.on(spark);
      Exception refusal =
          assertThrows(
              IllegalArgumentException.class, () -> solver.inverse(input, EigenOptions.defaults()));
      assertTrue(refusal.getMessage().contains("no key"), refusal.getMessage());

      spark.conf().set(KEY, "open");
      try (MatrixResult inverse = solver.inverse(input, EigenOptions.defaults())) {
        inverse.matrix().write("locked://" + folder + "/inverse.csv");
      }
      assertNull(spark.sparkContext().hadoopConfiguration().get(KEY));
    }
    assertEquals(
        0.5, Double.parseDouble(Files.readString(folder.resolve("inverse.csv")).split(",")[0]));
  }
}
