package spbm.position;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import spbm.position.nmea.Nmea;

/**
 * Compares with gpsd on real receivers. The folder SPBM_NMEA_LOGS holds each log as NAME.nmea, and
 * what gpsd made of it as NAME.fixes.csv: time of day (empty while gpsd had no date), lat, lon.
 */
@EnabledIfEnvironmentVariable(named = "SPBM_NMEA_LOGS", matches = ".+")
class ReceiverLogsTest {
  private static final double TOLERANCE_DEGREES = 0.000002;

  @TestFactory
  Stream<DynamicTest> agreesWithGpsd() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(System.getenv("SPBM_NMEA_LOGS")))) {
      List<Path> logs = files.filter(file -> file.toString().endsWith(".nmea")).sorted().toList();
      assertThat(logs).isNotEmpty();
      return logs.stream()
          .map(log -> DynamicTest.dynamicTest(log.getFileName().toString(), () -> compare(log)));
    }
  }

  private static void compare(Path log) throws IOException {
    List<String> ours = Nmea.rows(Files.readAllBytes(log));
    List<String> listed =
        Files.readAllLines(Path.of(log.toString().replaceFirst("nmea$", "fixes.csv")));
    List<String> theirs = listed.subList(1, listed.size());
    assertThat(theirs)
        .filteredOn(row -> !row.startsWith(","))
        .filteredOn(
            row ->
                ours.stream().noneMatch(our -> our.startsWith(row.split(",")[0]) && near(our, row)))
        .as("epochs that we miss")
        .isEmpty();
    assertThat(ours)
        .filteredOn(our -> theirs.stream().noneMatch(row -> near(our, row)))
        .as("places that gpsd does not list")
        .isEmpty();
  }

  private static boolean near(String one, String other) {
    String[] a = one.split(",");
    String[] b = other.split(",");
    return Stream.of(1, 2)
        .allMatch(
            i ->
                Math.abs(Double.parseDouble(a[i]) - Double.parseDouble(b[i])) <= TOLERANCE_DEGREES);
  }
}
