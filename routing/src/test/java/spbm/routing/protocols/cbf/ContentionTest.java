package spbm.routing.protocols.cbf;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import spbm.routing.distance.Budget;
import spbm.routing.geo.Position;
import spbm.routing.membership.Targets;
import spbm.routing.membership.Tiers;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/** The contention alone, with the members' positions known to the source. */
class ContentionTest {
  private final List<Station> members = new ArrayList<>();

  @ParameterizedTest
  @EnumSource
  void theBestPlacedNodeForwardsAndTheLastHopSilencesItsRivals(Scheme scheme) {
    TestMesh mesh = mesh(scheme);
    Station source = mesh.add(100, 500);
    Station near = mesh.add(200, 500);
    Station best = mesh.add(340, 500);
    Station rival = mesh.add(450, 500);
    member(mesh, 550, 500);
    assertDelivered(mesh, source);
    assertThat(dataFrames(source, near, best, rival)).containsExactly(1L, 0L, 1L, 0L);
    assertThat(mesh.total(CbfCounter.CBF_RETRIES)).isZero();
  }

  /** The two relays do not hear each other. */
  @ParameterizedTest
  @CsvSource({"BASIC, 2", "AREA, 1", "SELECT, 1"})
  void onlyBasicSuppressionDuplicates(Scheme scheme, long relays) {
    TestMesh mesh = mesh(scheme);
    Station source = mesh.add(100, 500);
    Station north = mesh.add(240, 650);
    Station south = mesh.add(220, 350);
    mesh.add(400, 500);
    member(mesh, 640, 500);
    assertDelivered(mesh, source);
    assertThat(dataFrames(north, south).stream().filter(frames -> frames > 0))
        .hasSize((int) relays);
  }

  @ParameterizedTest
  @EnumSource
  void oneFrameServesAllDestinationsUntilTheirWaysPart(Scheme scheme) {
    TestMesh mesh = mesh(scheme);
    List<Station> trunk = List.of(mesh.add(10, 500), mesh.add(210, 500), mesh.add(410, 500));
    mesh.add(560, 650);
    mesh.add(560, 350);
    member(mesh, 700, 800);
    member(mesh, 700, 200);
    assertDelivered(mesh, trunk.get(0));
    assertThat(dataFrames(trunk.get(0), trunk.get(1))).containsExactly(1L, 1L);
  }

  @ParameterizedTest
  @EnumSource
  void aRetryMendsALostFrame(Scheme scheme) {
    TestMesh mesh = mesh(scheme);
    List<Station> chain = mesh.chain(2);
    Station member = member(mesh, 410, 10);
    chain.get(1).stopHearing(chain.get(0));
    int packet = chain.get(0).send(GROUP);
    mesh.run(0.01);
    chain.get(1).mend(chain.get(0));
    mesh.run(1);
    assertThat(member.received()).containsExactly(packet);
    assertThat(mesh.total(CbfCounter.CBF_DEAD_ENDS)).isZero();
  }

  @Test
  void aForwarderThatWasNotHeardConfirmsInPlaceOfForwardingAgain() {
    TestMesh mesh = mesh(Scheme.BASIC);
    List<Station> chain = mesh.chain(2);
    member(mesh, 410, 10);
    chain.get(0).stopHearing(chain.get(1));
    chain.get(0).send(GROUP);
    mesh.run(0.05);
    chain.get(0).mend(chain.get(1));
    mesh.run(1);
    assertThat(dataFrames(chain.get(0), chain.get(1))).containsExactly(2L, 1L);
    assertThat(mesh.total(CbfCounter.CBF_DEAD_ENDS)).isZero();
  }

  @ParameterizedTest
  @EnumSource
  void aVoidIsReportedOnceAndThenForgotten(Scheme scheme) {
    TestMesh mesh = mesh(scheme);
    List<Station> chain = mesh.chain(2);
    member(mesh, 900, 10);
    chain.get(0).send(GROUP);
    mesh.run(30);
    assertThat(chain.get(1).count(Counter.DROP_NO_ROUTE)).isEqualTo(1);
    assertThat(mesh.total(CbfCounter.CBF_DEAD_ENDS)).isEqualTo(1);
    assertThat(chain).allMatch(each -> each.node().tableEntries() == 0);
  }

  @ParameterizedTest
  @EnumSource
  void aListTooLongForOneFrameIsSplit(Scheme scheme) {
    TestMesh mesh = mesh(scheme);
    List<Station> chain = mesh.chain(2);
    for (int i = 0; i < 50; i++) {
      member(mesh, 400 + i, 10);
    }
    assertDelivered(mesh, chain.get(0));
    assertThat(mesh.total(Counter.DROP_MALFORMED) + mesh.total(CbfCounter.CBF_DEAD_ENDS)).isZero();
  }

  @Test
  void aBurstPastTheLimitIsCounted() {
    TestMesh mesh = mesh(Scheme.BASIC);
    Station source = mesh.add(10, 10);
    member(mesh, 900, 10);
    for (int i = 0; i < 2100; i++) {
      source.send(GROUP);
    }
    assertThat(source.node().tableEntries()).isEqualTo(2048);
    assertThat(source.count(Counter.DROP_TABLE_FULL)).isEqualTo(52);
  }

  @ParameterizedTest
  @CsvSource({"240, 0, TRIANGLE", "210, 120, TRIANGLE", "20, 100, LEFT", "150, -150, RIGHT"})
  void theZonesLieAheadAndToEitherSide(int east, int north, Zone expected) {
    long holder = Position.of(1000, 1000);
    long node = Position.of(1000 + east, 1000 + north);
    assertThat(Zone.values())
        .filteredOn(zone -> zone.admits(holder, Position.of(5000, 1000), node, 250))
        .containsExactly(Zone.ANYWHERE, expected);
  }

  private TestMesh mesh(Scheme scheme) {
    return new TestMesh(
        new Protocol("test", 99, true, CbfSettings.ALL, node -> new TestRouter(node, scheme)), 1);
  }

  private Station member(TestMesh mesh, double x, double y) {
    Station member = mesh.add(x, y).join(GROUP);
    members.add(member);
    return member;
  }

  private void assertDelivered(TestMesh mesh, Station source) {
    int packet = source.send(GROUP);
    mesh.run(2);
    assertThat(members).allSatisfy(each -> assertThat(each.received()).containsExactly(packet));
  }

  private static List<Long> dataFrames(Station... stations) {
    return Stream.of(stations).map(each -> each.count(Counter.DATA_FRAMES_SENT)).toList();
  }

  private final class TestRouter implements Router, DestinationLocator {
    private final Node node;
    private final Contention contention;

    TestRouter(Node node, Scheme scheme) {
      this.node = node;
      contention = new Contention(node, scheme, this);
    }

    @Override
    public void start() {}

    @Override
    public void onLocalPacket(DataPacket packet) {
      Targets list = new Targets();
      members.forEach(each -> list.add((int) each.id(), Tiers.NODE_TIER, Budget.FRESH));
      contention.send(packet, list);
    }

    @Override
    public void onData(Frame frame, DataPacket packet) {
      contention.onData(frame, packet);
      node.deliver(packet);
    }

    @Override
    public void onControl(Frame frame) {
      contention.onNotice(frame);
    }

    @Override
    public int ownMember() {
      return (int) node.id();
    }

    @Override
    public long positionOf(int member) {
      Station station = members.stream().filter(each -> (int) each.id() == member).findAny().get();
      return station.node().node().position();
    }

    @Override
    public int versionOf(int member) {
      return 0;
    }

    @Override
    public int hopsTo(int member) {
      return NO_WAY;
    }

    @Override
    public void refine(Targets in, DataPacket packet, Targets out) {
      out.copyFrom(in.member(0) == ownMember() ? new Targets() : in);
    }

    @Override
    public void onDeadEnd(Targets stranded, DataPacket packet) {
      node.count(Counter.DROP_NO_ROUTE);
    }

    @Override
    public int tableEntries() {
      return contention.tableEntries();
    }
  }
}
