package shatter.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static shatter.jobs.Ended.shatter;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --digits}, from the text of the input to that of the result. */
class DigitsTest {
  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private BigDecimal firstValue() throws IOException {
    return new BigDecimal(
        Files.readAllLines(out().resolve("eigenvalues.csv")).get(1).split(",")[0]);
  }

  @Test
  void aLongInputGivesLongValuesAndVectorsInSeveralFiles() throws IOException {
    Path a = file("a.csv", "0,0.1\n1/30,0\n");
    Ended ended = shatter("eig", a, "--unperturbed", "--digits", 20, "-o", out()).expect(0);
    assertEquals(
        0,
        firstValue().pow(2).multiply(new BigDecimal(300)).subtract(BigDecimal.ONE).doubleValue(),
        1e-19);
    assertTrue(Tables.names(out()).containsAll(List.of("eigenvectors.npy", "eigenvectors_2.npy")));
    JsonNode report = Tables.report(out());
    assertEquals(20, report.get("digits").asInt());
    assertTrue(report.get("bits").asInt() > 66, report::toString);
    assertTrue(ended.err().contains("round " + report.get("rounds") + " with"), ended.err());
  }

  @Test
  void aCountTakesEveryDigitOfAnEntryAndTheBoundaryAsTyped() throws IOException {
    Path a =
        file(
            "a.mtx",
            """
            %%MatrixMarket matrix coordinate real general
            2 2 4
            1 1 0.1000000000000000000000001
            2 2 1e15
            2 2 -999999999999999.9000000000000000000000001
            1 2 7
            """);
    Ended ended = shatter("count", a, "--select", "re>0.1", "--digits", 30).expect(0);
    assertEquals("1", ended.out().strip());
  }

  @Test
  void refusesWhatItCannotDo() {
    for (String digits : List.of("0", "101", "many")) {
      assertTrue(
          shatter("eigvals", "a.csv", "--digits", digits, "-o", out())
              .expect(2)
              .err()
              .contains("from 1 to 100"));
    }
    shatter("eig", "a.csv", "--digits=20", "--method=paper", "--tolerance=1e-6", "-o", out())
        .refused("--digits");
  }
}
