package spbm.position.gpx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.common.FailureException;
import spbm.common.place.Place;

class GpxFileTest {
  private static final String OVER_THE_DATE_LINE =
      """

      <?xml version="1.0" encoding="UTF-8"?>
      <gpx xmlns="http://www.topografix.com/GPX/1/1">
        <metadata><name>Über</name><time>2020-01-01T00:00:00Z</time></metadata>
        <wpt lat="1" lon="1"/>
        <trk>
          <trkseg><trkpt lat="-16.8" lon="179.999"><time>2024-12-31T23:59:55</time></trkpt></trkseg>
          <trkseg><trkpt lon="-179.999" lat="-16.8">
            <time>2025-01-01T12:00:05+12:00</time><extensions><x:time>late</x:time></extensions>
          </trkpt></trkseg>
        </trk>
        <rte><rtept lat="2" lon="2"/></rte>
      </gpx>
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "ISO-8859-1"})
  void readsTheTrackInAnyEncoding(String charset) throws IOException {
    Path file =
        Files.writeString(folder.resolve("a"), OVER_THE_DATE_LINE, Charset.forName(charset));
    assertThat(GpxFile.read(file))
        .containsExactly(
            new Track.Point(new Place(-16.8, 179.999), 86_395_000, 0),
            new Track.Point(new Place(-16.8, -179.999), 5000, 10_000));
  }

  @Test
  void walksBetweenPointsTheShortWayThenStaysOrLoops() throws IOException {
    List<Track.Point> points = read(OVER_THE_DATE_LINE);
    Place middle = new Place(-16.8, 180);
    assertThat(new Track(points, false).placeAt(5000).metresTo(middle)).isLessThan(0.1);
    assertThat(new Track(points, false).placeAt(15_000)).isEqualTo(points.get(1).place());
    assertThat(new Track(points, true).placeAt(15_000).metresTo(middle)).isLessThan(0.1);
  }

  @Test
  void aRouteWithNoTimesIsWalked() throws IOException {
    assertThat(read("<gpx><rte><rtept lat='0' lon='1'/><rtept lat='0' lon='1.001'/></rte></gpx>"))
        .extracting(point -> point.dueMillis() / 1000)
        .containsExactly(0L, 79L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "``|:1: not valid GPX",
        "$GPGGA,1|:1: not valid GPX",
        "<gpx><trkpt lat='1' lon='2'>|not valid GPX",
        "<kml><Point/></kml>|holds no GPX points",
        "<gpx><trkpt lat='1,5' lon='2'/></gpx>|lat is '1,5'",
        "<gpx><trkpt lat='1' lon='200'/></gpx>|lon is '200'",
        "<gpx><trkpt lat='1' lon='2'><time>1/2/24</time></trkpt></gpx>|time is '1/2/24'"
      })
  void namesWhatIsWrong(String text, String message) {
    assertRefused(text, message);
  }

  @Test
  void loadsNoExternalEntity() throws IOException {
    Path point = Files.writeString(folder.resolve("point"), "<trkpt lat='1' lon='2'/>");
    assertRefused(
        "<!DOCTYPE gpx [<!ENTITY e SYSTEM '" + point.toUri() + "'>]><gpx>&e;</gpx>",
        "not valid GPX");
    assertThat(
            read("<!DOCTYPE gpx SYSTEM '" + point.toUri() + "'><gpx><wpt lat='1' lon='2'/></gpx>"))
        .hasSize(1);
  }

  @Test
  void refusesWhatIsPastItsLimits() {
    assertRefused("<gpx><!--" + "x".repeat(2 * GpxFile.MAX_ITEM_CHARACTERS), "has over");
    assertRefused("<gpx>" + "<a>".repeat(200), "nest more than");
  }

  private void assertRefused(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(FailureException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("\n");
  }

  private List<Track.Point> read(String text) throws IOException {
    return GpxFile.read(Files.writeString(folder.resolve("track.gpx"), text));
  }
}
