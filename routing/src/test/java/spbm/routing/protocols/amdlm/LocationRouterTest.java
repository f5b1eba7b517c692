package spbm.routing.protocols.amdlm;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.geographic.ForwardingCounter;
import spbm.routing.node.Metric;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;

/** Unless a test says otherwise, a node stands near the centre of each of the 64 squares. */
class LocationRouterTest {
  private TestMesh mesh = new TestMesh(LocationRouter.AMDLM, 1);

  @Test
  void aFirstJoinUpdatesFourServersOnEachLevelAndANearbyOneOnlyFour() {
    fill();
    assertThat(cost(LocationCounter.LOCATION_JOIN_UPDATES, () -> at(0, 0).join(GROUP)))
        .isEqualTo(12);
    assertThat(cost(LocationCounter.LOCATION_JOIN_UPDATES, () -> at(1, 1).join(GROUP)))
        .isEqualTo(4);
    assertThat(cost(LocationCounter.LOCATION_LEAVE_UPDATES, () -> at(0, 0).leave(GROUP)))
        .isEqualTo(4);
    assertThat(cost(LocationCounter.LOCATION_LEAVE_UPDATES, () -> at(1, 1).leave(GROUP)))
        .isEqualTo(12);
  }

  @Test
  void mdlmTellsAllSixteenServersOfAFirstJoin() {
    mesh = new TestMesh(LocationRouter.MDLM, 1);
    fill();
    assertThat(cost(LocationCounter.LOCATION_JOIN_UPDATES, () -> at(0, 0).join(GROUP)))
        .isEqualTo(16);
    assertReaches(at(7, 7), at(0, 0));
  }

  @ParameterizedTest
  @CsvSource({"1, 8", "2, 16", "4, 24"})
  void aMoveUpdatesEightServersOnEachLevelThatItCrosses(int column, int updates) {
    fill();
    Station member = mesh.add(125 * column - 20, 30).join(GROUP);
    mesh.run(10);
    assertThat(
            cost(LocationCounter.LOCATION_MOVE_UPDATES, () -> member.moveTo(125 * column + 20, 30)))
        .isEqualTo(updates);
    assertReaches(at(7, 7), member);
  }

  @Test
  void theNearestNodeStandsInForEmptySquares() {
    var chain = mesh.set("area.size", 16_000).chain(6);
    chain.get(5).join(GROUP);
    mesh.run(10);
    assertThat(mesh.total(LocationCounter.LOCATION_STAND_INS)).isPositive();
    assertReaches(chain.get(0), chain.get(5));
  }

  @ParameterizedTest(name = "dies: {0}")
  @ValueSource(booleans = {true, false})
  void aServerOutlivesItsNodeWithoutAnyRefresh(boolean dies) {
    mesh.set("amdlm.refresh_interval", 100);
    fill();
    mesh.run(50);
    Station member = mesh.add(10, 10);
    Station sender = mesh.add(990, 990);
    mesh.run(55);
    member.join(GROUP);
    mesh.run(1);
    Station server = runnerOf("server 4");
    if (dies) {
      server.kill();
    } else {
      server.moveTo(100, 400);
    }
    mesh.run(5);
    assertReaches(sender, member);
  }

  @Test
  void aLostJoinIsMadeGoodByTheNextRefresh() {
    fill();
    Station member = at(0, 0);
    mesh.linkFeedback(false).stations().forEach(other -> other.stopHearing(member));
    member.join(GROUP);
    mesh.run(0.2);
    mesh.stations().forEach(member::mend);
    at(7, 7).send(GROUP);
    mesh.run(6);
    assertThat(member.received()).isEmpty();
    assertReaches(at(7, 7), member);
  }

  @Test
  void aJoinGoesAnotherWayWhenItsNextHopHasGone() {
    fill();
    at(1, 1).kill();
    at(0, 0).join(GROUP);
    mesh.run(0.2);
    assertThat(at(0, 0).count(ForwardingCounter.REROUTED)).isPositive();
    assertReaches(at(7, 7), at(0, 0));
  }

  private void fill() {
    for (int row = 0; row < 8; row++) {
      for (int column = 0; column < 8; column++) {
        mesh.add(62 + 125 * column + row, 62 + 125 * row + column);
      }
    }
    mesh.run(6);
  }

  private Station at(int column, int row) {
    return mesh.stations().get(8 * row + column);
  }

  private Station runnerOf(String note) {
    return mesh.stations().stream()
        .filter(each -> each.node().memberTable().stream().anyMatch(row -> row.note().equals(note)))
        .findFirst()
        .orElseThrow();
  }

  private long cost(Metric metric, Runnable action) {
    long before = mesh.total(metric);
    action.run();
    mesh.run(1);
    return mesh.total(metric) - before;
  }

  private void assertReaches(Station sender, Station member) {
    int packet = sender.send(GROUP);
    mesh.run(1);
    assertThat(member.received()).containsExactly(packet);
  }
}
