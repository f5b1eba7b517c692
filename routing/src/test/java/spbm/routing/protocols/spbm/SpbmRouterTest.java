package spbm.routing.protocols.spbm;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.geo.Square;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.node.Counter;
import spbm.routing.node.GroupBits;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;

class SpbmRouterTest {
  private final TestMesh mesh = new TestMesh(SpbmRouter.PROTOCOL, 1);

  /**
   * 0 and 4 share the south-west quadrant, but the only way between them leaves it.
   *
   * <pre>
   *   1 -- 2 -- 3
   *  -|---------|- border
   *   0         4
   * </pre>
   */
  @Test
  void bothPartsOfASplitSquareAreServed() {
    Station west = mesh.add(50, 400).join(GROUP);
    mesh.add(50, 600);
    Station source = mesh.add(250, 700);
    mesh.add(450, 600);
    Station east = mesh.add(450, 400).join(GROUP);
    mesh.run(30);
    assertThat(source.node().memberTable())
        .extracting(row -> Square.name(row.square()))
        .containsExactly("2", "2");
    assertThat(framesToDeliver(source, west, east)).isEqualTo(3);
    assertThat(framesToDeliver(west, east)).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"0.15, true", "0.3, false", "0.45, true"})
  void aRelayThatStallsForAMomentLosesNoneOfAStream(double seconds, boolean feedback) {
    List<Station> chain = mesh.linkFeedback(feedback).chain(6);
    Station member = chain.get(5).join(GROUP);
    mesh.run(30);
    List<Integer> sent = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      if (i % 800 == 100) {
        chain.get(1 + i / 800).stall(seconds);
      }
      sent.add(chain.get(0).send(GROUP));
      mesh.run(0.01);
    }
    mesh.run(2);
    sent.removeAll(Set.copyOf(member.received()));
    assertThat(sent).as("missing").isEmpty();
    assertThat(member.received()).hasSize(4000);
  }

  @Test
  void aWholeSquareIsOneEntryFromAfar() {
    List<Station> chain = mesh.chain(5);
    GroupAddress other = GroupAddress.parse("239.9.9.9");
    chain.get(3).join(GROUP);
    chain.get(4).join(GROUP).join(other);
    mesh.run(30);
    assertThat(chain.get(0).node().memberTable())
        .singleElement()
        .satisfies(
            row -> {
              assertThat(Square.name(row.square())).isEqualTo("3");
              assertThat(row.groups()).isEqualTo(GroupBits.of(GROUP.bit(), other.bit()));
            });
    assertThat(framesToDeliver(chain.get(0), chain.get(3), chain.get(4))).isEqualTo(4);
  }

  @ParameterizedTest
  @CsvSource({"1000, 100", "16000, 7745"})
  void theGridTakesAtMostSixFramesAndIsQuietAtRest(int areaMetres, int cornerMetres) {
    mesh.set("area.size", areaMetres);
    for (int i = 0; i < 16; i++) {
      mesh.add(cornerMetres + 170 * (i % 4), cornerMetres + 170 * (i / 4));
    }
    List<Station> grid = mesh.stations();
    Station[] members = {grid.get(3).join(GROUP), grid.get(15).join(GROUP)};
    mesh.run(15);
    long before = mesh.total(Counter.CONTROL_FRAMES_SENT);
    mesh.run(60);
    assertThat(mesh.total(Counter.CONTROL_FRAMES_SENT) - before).isLessThanOrEqualTo(16 * 60 / 2);
    assertThat(framesToDeliver(grid.get(0), members)).isLessThanOrEqualTo(6);
  }

  @Test
  void aJoinFiveHopsAwayIsServedWithinASecondAndALeaveEndsTheTraffic() {
    List<Station> chain = mesh.set("area.size", 16_000).chain(6);
    mesh.run(20);
    chain.get(5).join(GROUP);
    mesh.run(0.5);
    assertThat(framesToDeliver(chain.get(0), chain.get(5))).isEqualTo(5);
    chain.get(5).leave(GROUP);
    mesh.run(0.5);
    assertThat(framesToDeliver(chain.get(0))).isZero();
  }

  /** A ring of ten: the relay is the short way from 0 to 2, and the other way takes eight hops. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStreamFindsTheLongWayRoundADeadRelayWithinASecond(boolean feedback) {
    mesh.linkFeedback(feedback);
    for (int i = 0; i < 10; i++) {
      mesh.add(500 + 350 * Math.cos(i * Math.PI / 5), 500 + 350 * Math.sin(i * Math.PI / 5));
    }
    List<Station> ring = mesh.stations();
    Station member = ring.get(2).join(GROUP);
    mesh.run(20);
    stream(ring.get(0), 1);
    ring.get(1).kill();
    stream(ring.get(0), 1);
    member.received().clear();
    List<Integer> sent = stream(ring.get(0), 20);
    assertThat(member.received()).containsAll(sent.subList(0, sent.size() - 1));
    assertThat(framesToDeliver(ring.get(0), member)).isEqualTo(8);
  }

  @Test
  void aLinkThatWorksOneWayIsNotUsed() {
    Station source = mesh.add(100, 100);
    mesh.add(200, 200);
    Station member = mesh.add(300, 100).join(GROUP);
    member.stopHearing(source);
    mesh.run(10);
    assertThat(framesToDeliver(source, member)).isEqualTo(2);
  }

  @Test
  void aDeadMemberDrawsFewFloodsAndIsForgotten() {
    List<Station> chain = mesh.chain(4);
    chain.get(3).join(GROUP);
    mesh.run(10);
    chain.get(3).kill();
    stream(chain.get(0), 15);
    assertThat(mesh.total(MembershipCounter.RESCUE_FLOODS)).isBetween(1L, 40L);
    assertThat(chain.get(0).node().memberTable()).isEmpty();
    assertThat(framesToDeliver(chain.get(0))).isZero();
  }

  @Test
  void aCrowdWithoutPositionsTakesTheTreeAndKeepsTablesSmall() {
    for (int i = 0; i < 64; i++) {
      mesh.add(100 * (i % 8), 100 * (i / 8)).unplace().join(GROUP);
    }
    mesh.run(20);
    List<Station> all = mesh.stations();
    assertThat(all.get(0).node().memberTable()).hasSizeBetween(32, 40);
    assertThat(framesToDeliver(all.get(0), all.subList(1, 64).toArray(Station[]::new)))
        .isLessThan(64 / 2);
  }

  @Test
  void otherAreaSettingsAreNamedAndStillServed() {
    Station source = mesh.add(100, 100);
    mesh.set("area.size", 5000).add(300, 100);
    Station member = mesh.set("area.size", 1000).add(500, 100).join(GROUP);
    mesh.run(5);
    assertThat(framesToDeliver(source, member)).isEqualTo(2);
    assertThat(source.node().warnings())
        .singleElement()
        .asString()
        .contains("02:00:00:00:00:02", "area");
  }

  @Test
  void noiseOnABorderSendsNoUpdates() {
    Station member = mesh.add(495, 100).join(GROUP);
    mesh.add(400, 100);
    mesh.run(10);
    long before = mesh.total(MembershipCounter.UPDATES_TRIGGERED);
    for (int second = 0; second < 20; second++) {
      member.moveTo(second % 2 == 0 ? 510 : 490, 100);
      mesh.run(1);
    }
    assertThat(mesh.total(MembershipCounter.UPDATES_TRIGGERED)).isEqualTo(before);
    member.moveTo(540, 100);
    mesh.run(0.2);
    assertThat(mesh.total(MembershipCounter.UPDATES_TRIGGERED)).isGreaterThan(before);
  }

  /** Sends 50 packets a second. */
  private List<Integer> stream(Station source, int seconds) {
    List<Integer> sent = new ArrayList<>();
    while (sent.size() < 50 * seconds) {
      sent.add(source.send(GROUP));
      mesh.run(0.02);
    }
    return sent;
  }

  /** Sends one packet, checks that each member gets it once, and gives its data frames. */
  private long framesToDeliver(Station source, Station... members) {
    long before = mesh.total(Counter.DATA_FRAMES_SENT);
    int packet = source.send(GROUP);
    mesh.run(0.3);
    for (Station member : members) {
      assertThat(member.received()).containsOnlyOnce(packet);
    }
    return mesh.total(Counter.DATA_FRAMES_SENT) - before;
  }
}
