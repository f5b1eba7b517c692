package spbm.position.gpx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.common.FailureException;
import spbm.common.place.Place;
import spbm.position.fix.Fix;
import spbm.position.xml.XmlTags;
import spbm.position.xml.XmlValues;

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

  private final List<String> log = new ArrayList<>();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "ISO-8859-1"})
  void readsTheTrackInAnyEncoding(String charset) throws IOException {
    Path file =
        Files.writeString(folder.resolve("a"), OVER_THE_DATE_LINE, Charset.forName(charset));
    assertThat(GpxFile.read(file, log::add))
        .extracting(Track.Point::fix)
        .containsExactly(
            new Fix(86_395_000, new Place(-16.8, 179.999)),
            new Fix(5000, new Place(-16.8, -179.999)));
    assertThat(log).isEmpty();
  }

  @Test
  void walksBetweenPointsTheShortWayThenStaysOrLoops() throws IOException {
    List<Track.Point> points = read(OVER_THE_DATE_LINE);
    Place middle = new Place(-16.8, 180);
    assertThat(new Track(points, false, log::add).walk().apply(5000).metresTo(middle))
        .isLessThan(0.1);
    assertThat(new Track(points, false, log::add).walk().apply(15_000))
        .isEqualTo(points.get(1).place());
    assertThat(new Track(points, true, log::add).walk().apply(15_000).metresTo(middle))
        .isLessThan(0.1);
  }

  /** The points are 111.3 m apart, which is 80 s on foot. A dash is a point without a time. */
  @ParameterizedTest
  @CsvSource({
    "- - -, 0 80 159, at 1.4 m/s",
    "7 7 7, 0 80 159, at 1.4 m/s",
    "0 0 10 10 20, 0 5 10 15 20, ''",
    "0 - - 30, 0 10 20 30, ''",
    "0 300 600, 0 300 600, ''",
    "-1715000000 0 2, 0 1 3, shortened",
    "0 5 7200 7205, 0 5 6 11, shortened",
    "0 5 -700 -695, 0 5 6 11, shortened",
    "20 15 0, 0 5 20, backwards",
    "0 0.001 0.002, 0 80 159, at 1.4 m/s"
  })
  void keepsTheTimesThatMakeSense(String times, String dueSeconds, String line) {
    List<Track.Point> points = new ArrayList<>();
    for (String time : times.split(" ")) {
      points.add(
          new Track.Point(
              new Place(0, 10 + points.size() * 0.001),
              time.equals("-") ? XmlValues.NO_TIME : Math.round(Double.parseDouble(time) * 1000)));
    }
    assertThat(
            Arrays.stream(Timetable.of(points, log::add))
                .mapToObj(millis -> Long.toString(Math.round(millis / 1000.0))))
        .containsExactly(dueSeconds.split(" "));
    assertLogged(line);
  }

  @Test
  void doesNotWalkToAPointOfZeros() throws IOException {
    List<Track.Point> points = read("<gpx><wpt lat='0' lon='0'/><wpt lat='49' lon='8'/></gpx>");
    assertThat(new Track(points, false, log::add).walk().apply(0)).isEqualTo(new Place(49, 8));
    assertLogged("points at 0, 0");
  }

  /** A is one point and B another. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "<gpx><name>Search & Rescue&nbsp;\1 I <3 <b's</name>AB</gpx>|",
        "<gpx><desc>a<br>b</p></p></p></desc>AB</gpx>|",
        "<gpx><!-- A --><desc><![CDATA[ A ]]]></desc>AB</gpx>|",
        "200 OK <?xml version='1.0'?><gpx>A</gpx><?xml version='1.0'?><gpx>B</gpx>\1\1|",
        "<gpx><trkpt lat='1.5' lon='2'><ele>4 B</gpx>|",
        "<GPX><g:TRKPT LAT = '1,5' lon=2 lat='9'/>B</GPX>|",
        "<gpx><trk>AB<trkpt lat='7|cut short",
        "<gpx>A<trkpt lat='' lon='NaN'/><trkpt/>B</gpx>|(points left out: 2)",
        "<gpx>A<trkpt lat='3' lon='4'><time>1/2/24</time></trkpt></gpx>|time is '1/2/24'",
        "<gpx>AB</gpx>A|follows </gpx>"
      })
  void readsPastFlawsAndNamesThoseThatLoseSomething(String text, String line) throws IOException {
    String whole =
        text.replaceAll("(?<![TLD])A(?=[B< ]|$)", "<trkpt lat='1.5' lon='2'></trkpt>")
            .replace("B", "<trkpt lat='3' lon='4'/>");
    assertThat(read(whole))
        .extracting(Track.Point::place)
        .containsExactly(new Place(1.5, 2), new Place(3, 4));
    assertLogged(line == null ? "" : line);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-05-07T09:30:00.500000000Z",
        "2024-05-07t11:30:00,5&#43;0200",
        "2024/5/7 9:30:00.5 UTC",
        "<![CDATA[ 2024-05-07T04:30:00.5-05 ]]>"
      })
  void readsEachSpellingOfATime(String time) throws IOException {
    assertThat(read("<gpx><wpt lat='1' lon='2'><time>" + time + "</time></wpt></gpx>"))
        .extracting(Track.Point::epochMillis)
        .containsExactly(1_715_074_200_500L);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "``|holds no GPX points",
        "$GPGGA,1|holds no GPX points",
        "<gpx><trk><trkpt lat='1' lo|:1: not valid GPX",
        "<kml><Point/></kml>|holds no GPX points",
        "<gpx><trkpt lat='1' lon='200'/></gpx>|lon is '200'"
      })
  void namesWhatIsWrong(String text, String message) {
    assertRefused(text, message);
  }

  @Test
  void loadsNoExternalEntity() throws IOException {
    Path point = Files.writeString(folder.resolve("point"), "<trkpt lat='1' lon='2'/>");
    assertRefused(
        "<!DOCTYPE gpx [<!ENTITY e SYSTEM '" + point.toUri() + "'>]><gpx>&e;</gpx>",
        "holds no GPX points");
    assertThat(
            read("<!DOCTYPE gpx SYSTEM '" + point.toUri() + "'><gpx><wpt lat='1' lon='2'/></gpx>"))
        .hasSize(1);
  }

  @Test
  void refusesWhatIsPastItsLimits() {
    assertRefused("<gpx><!--" + "x".repeat(2 * XmlTags.MAX_ITEM_CHARACTERS), "has over");
    assertRefused("<gpx>" + "<a>".repeat(200), "nest more than");
    assertRefused(
        "<gpx>" + "<wpt lat='1' lon='2'/>".repeat(GpxFile.MAX_POINTS + 1),
        "more than 500000 points");
  }

  private void assertLogged(String line) {
    assertThat(log).hasSize(line.isEmpty() ? 0 : 1).allMatch(each -> each.contains(line));
  }

  private void assertRefused(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(FailureException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("\n");
  }

  private List<Track.Point> read(String text) throws IOException {
    return GpxFile.read(Files.writeString(folder.resolve("track.gpx"), text), log::add);
  }
}
