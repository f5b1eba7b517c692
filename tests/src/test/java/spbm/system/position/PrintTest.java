package spbm.system.position;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.system.harness.SystemTest;

/** spbm-positiond on its own: --print, and the inputs that it refuses. */
@SystemTest
class PrintTest {
  @TempDir Path folder;

  @Test
  void printsAFileOrAPipeAsCsv() throws IOException {
    String log =
        Walks.epoch(1, 0, 0, true)
            + Walks.epoch(2, 0, 0, false)
            + Walks.epoch(3, 0, -11091.3, true);
    Files.writeString(folder.resolve("log"), log);
    for (String source : List.of("log", "-")) {
      assertThat(
              run(
                      source.equals("-") ? log : "",
                      "--nmea",
                      source,
                      "--print",
                      "--origin",
                      Walks.ORIGIN)
                  .out())
          .isEqualTo(
              """
              time_of_day,lat,lon,x,y
              12:00:01.000,-33.450000000,-70.660000000,5555,5555
              12:00:03.000,-33.550000000,-70.660000000,,
              """);
    }
  }

  @Test
  void dropsALineThatIsLongerThanItsMemory() {
    String script =
        "{ printf '$GPGGA,'; head -c 40M /dev/zero | tr '\\0' 1; cat; } |"
            + " SPBM_JAVA_OPTS=-Xmx16m \"$0\" --nmea - --print";
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-c", script, DistPrograms.path("spbm-positiond"));
    assertThat(Commands.run(shell, Walks.epoch(1, 0, 0, true)).out()).hasLineCount(2);
  }

  @Test
  void writesEveryPointOfATrackWhoseTimesRepeat() throws IOException {
    String point = "<trkpt lat='1' lon='%d'><time>2024-05-07T09:30:00Z</time></trkpt>";
    Files.writeString(
        folder.resolve("a.gpx"), ("<gpx>" + point + point + "</gpx>").formatted(2, 3));
    assertThat(run("", "--gpx", "a.gpx", "--print").out()).hasLineCount(3);
  }

  @Test
  void saysWhyThereAreNoRows() throws IOException {
    String started = "$GNTXT,01,01,02,receiver started*0B\r\n";
    Files.writeString(folder.resolve("started"), started);
    assertThat(run("", "--nmea", "started", "--print").err()).contains("binary mode");
    assertThat(run(started, "--nmea", "-", "--print").err()).contains("no position sentence");
    assertThat(run(Walks.epoch(1, 0, 0, false), "--nmea", "-", "--print").err())
        .contains("never had a fix");
  }

  @Test
  void refusesBadInputInOneLine() throws IOException {
    Files.writeString(folder.resolve("notes"), "Lunch was $12, coffee $3.\n");
    Files.writeString(folder.resolve("cut.gpx"), "<gpx>\n<trk><trkseg><trkpt lat=");
    // Major number 60 is reserved for experiments, so this device has no driver.
    Commands.check("mknod", folder.resolve("tty").toString(), "c", "60", "0");
    assertRefused(1, "notes holds no NMEA", "--nmea", "notes");
    assertRefused(1, "cut.gpx:2: not valid GPX", "--gpx", "cut.gpx");
    assertRefused(1, "cannot read tty: ", "--nmea", "tty", "--print");
    assertRefused(1, "no such file", "--nmea", "mistyped.nmea");
    assertRefused(2, "is no place", "--fixed", "49,5 8,4");
  }

  private void assertRefused(int exitCode, String cause, String... arguments) {
    Commands.Result result = run("", arguments);
    assertThat(result.err()).hasLineCount(1).contains(cause);
    assertThat(result.out()).isEmpty();
    assertThat(result.exitCode()).isEqualTo(exitCode);
  }

  private Commands.Result run(String input, String... arguments) {
    List<String> words = new ArrayList<>(List.of(DistPrograms.path("spbm-positiond")));
    words.addAll(List.of("--control", "no-socket"));
    words.addAll(List.of(arguments));
    return Commands.run(new ProcessBuilder(words).directory(folder.toFile()), input);
  }
}
