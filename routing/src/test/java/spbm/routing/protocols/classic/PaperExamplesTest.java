package spbm.routing.protocols.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Destinations;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Node;
import spbm.routing.settings.Settings;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.Reader;
import spbm.routing.wire.UdpPackets;

/** The worked examples of the SPBM paper's section III. */
class PaperExamplesTest {
  private final TestMesh mesh = new TestMesh(ClassicRouter.PROTOCOL, 1);

  @Test
  void tableOneWithGroupOneGivesSquare2Square41AndNode23() {
    Destinations destinations = new Destinations();
    tableOne().subdivide(Square.ROOT, 1, destinations);
    assertThat(destinations).hasToString("[square 41, square 2, node 00:00:00:00:00:17]");
  }

  @Test
  void square44IsTheUnionOfThreeNodesAndThreeSquares() {
    assertThat(tableOne().aggregate(Square.parse("44"))).isEqualTo(bits("01110101"));
  }

  /** A sends to C, E and F. B splits square 4, and D splits square 44. */
  @Test
  void figureTwoRefinesTheDestinationsOnTheWay() {
    Station a = in("234", 30, 30);
    Station toB = in("243", 0, 0);
    Station nearB = in("244", 0, 0);
    Station b = in("422", 0, 0);
    Station c = in("432", -20, 0).join(GROUP);
    Station d = in("442", 0, -30);
    Station toD = in("424", 0, 0);
    Station e = in("441", 0, 30).join(GROUP);
    Station f = in("444", 0, 0).join(GROUP);
    mesh.run(60);
    Map<Station, List<String>> routes = new HashMap<>();
    mesh.tap(
        sent -> {
          if (sent.data()) {
            routes.computeIfAbsent(sent.from(), any -> new ArrayList<>()).addAll(route(sent));
          }
        });
    int packet = a.send(GROUP);
    mesh.run(1);
    assertThat(List.of(a, toB, nearB))
        .allSatisfy(each -> assertThat(routes.get(each)).isIn(null, List.of("square 4")));
    assertThat(routes.get(b)).containsExactlyInAnyOrder("square 43", "square 44");
    assertThat(routes.get(toD)).containsExactly("square 44");
    assertThat(routes.get(d)).containsExactlyInAnyOrder("square 441", "square 444");
    assertThat(routes).doesNotContainKeys(c, e, f);
    assertThat(List.of(c, e, f)).allMatch(each -> each.received().equals(List.of(packet)));
  }

  @Test
  void shortTimeoutsAreRareAndAllLieWithinTheSpread() {
    LevelSchedule schedule = new LevelSchedule(Settings.defaults(ClassicSettings.ALL), 3);
    assertThat(schedule.timeoutNanos(0, 0) / 1e9).isBetween(4.999, 5.001);
    assertThat(schedule.timeoutNanos(0, 0.1) / 1e9).isGreaterThan(6);
    assertThat(schedule.timeoutNanos(2, 1) / 1e9).isBetween(27.999, 28.001);
  }

  /** n f0 (1 + 4 (1 - q^L) / (1 - q)) frames a second, which needs timer suppression. */
  @Test
  void controlTrafficFollowsTheFormula() {
    for (int i = 0; i < 64; i++) {
      mesh.add(60 + 125 * (i % 8), 60 + 125 * (i / 8));
    }
    mesh.run(240);
    long frames =
        mesh.total(ClassicCounter.CLASSIC_ANNOUNCES_SENT)
            + mesh.total(ClassicCounter.CLASSIC_UPDATES_SENT)
            + mesh.total(ClassicCounter.CLASSIC_UPDATES_REPEATED);
    assertThat(frames / (240 * 64 / 6.0 * 8)).isBetween(0.85, 1.1);
    assertThat(mesh.stations()).allMatch(each -> each.node().memberTable().size() == 9);
  }

  private MemberTables tableOne() {
    Node node = in("442", 0, 0).node().node();
    MemberTables tables = new MemberTables(node, new LevelSchedule(node.settings(), 3));
    String rows =
        "1 00011100,2 01000100,3 10100010,41 01010000,42 00010101,43 00100100,"
            + "441 00000100,443 00010000,444 00100100";
    for (String row : rows.split(",", -1)) {
      String[] cells = row.split(" ", -1);
      tables.putSquare(Square.parse(cells[0]), bits(cells[1]));
    }
    tables.putMember(14, Square.parse("442"), bits("00000001"));
    tables.putMember(23, Square.parse("442"), bits("01000100"));
    tables.putMember(51, Square.parse("442"), bits("00000100"));
    return tables;
  }

  private Station in(String square, double eastMetres, double northMetres) {
    long centre = Square.centre(Square.parse(square));
    return mesh.add(
        Position.x(centre) * 1000.0 / Position.UNITS + eastMetres,
        Position.y(centre) * 1000.0 / Position.UNITS + northMetres);
  }

  private static GroupBits bits(String vector) {
    return GroupBits.of(IntStream.range(0, 8).filter(i -> vector.charAt(i) == '1').toArray());
  }

  /** A route ends where the IP packet starts, and follows its own length. */
  private static List<String> route(TestMesh.Transmission sent) {
    byte[] bytes = sent.bytes();
    int end = bytes.length - 64 - UdpPackets.IPV4_PAYLOAD_OFFSET;
    int length = 1;
    while (Bytes.u16(bytes, end - length - 2) != length) {
      length += 5;
    }
    Destinations list = new Destinations();
    list.read(new Reader().wrap(bytes, end - length, length), sent.from().node().node().area());
    return IntStream.range(0, list.size()).mapToObj(i -> list.get(i).toString()).toList();
  }
}
