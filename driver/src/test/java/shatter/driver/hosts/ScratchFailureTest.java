package shatter.driver.hosts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.apache.spark.SparkException;
import org.apache.spark.executor.ShuffleWriteMetrics;
import org.apache.spark.storage.TimeTrackingOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@EnabledOnOs(OS.LINUX)
class ScratchFailureTest {
  @Test
  void aFullDiskIsAHostsOwnOnlyIfSparkWasWritingToIt() throws IOException {
    try (OutputStream full = new FileOutputStream("/dev/full")) {
      OutputStream shuffle = new TimeTrackingOutputStream(new ShuffleWriteMetrics(), full);
      IOException ofShuffle = assertThrows(IOException.class, () -> shuffle.write(1));
      assertEquals(
          Optional.of("No space left on device"),
          ScratchFailure.in(new SparkException("Job aborted", ofShuffle)));
      IOException ofResult = assertThrows(IOException.class, () -> full.write(1));
      assertEquals(
          Optional.empty(), ScratchFailure.in(new SparkException("Job aborted", ofResult)));
    }
  }
}
