package spbm.routing.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.node.Counter;
import spbm.routing.stack.Protocols;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.GroupAddress;

class FlowTableTest {
  private TestMesh mesh = new TestMesh(Protocols.named("flood"), 1);

  @Test
  void eachNodeCountsAPacketOnceAndItsOwnAirtime() {
    List<Station> chain = mesh.chain(3);
    chain.get(1).join(GROUP);
    send(chain.get(0), GROUP, 12);
    for (Station station : chain) {
      FlowRate rate = rates(station).get(0);
      assertThat(rate.key())
          .isEqualTo(
              new FlowRate.Key(chain.get(0).id(), GroupAddress.ipv4(0x0a000001), GROUP, 5000));
      assertThat(rate.packetsPerSecond()).isCloseTo(20, withinPercentage(3));
      assertThat(rate.kbitPerSecond()).isCloseTo(160, withinPercentage(3));
      // A broadcast of 1,000 bytes with its headers takes 8.7 ms at 1 Mbit/s.
      assertThat(rate.airtimeShare()).isCloseTo(20 * 0.0087, withinPercentage(3));
    }
    assertThat(chain.get(1).node().flows().active().get(0).previousHop())
        .isEqualTo(chain.get(0).id());

    mesh.run(11);
    assertThat(rates(chain.get(0))).isEmpty();
  }

  @Test
  void aSourceCountsAPacketOnceThoughItsRouterNumbersItAnew() {
    mesh = new TestMesh(Protocols.named("spbm"), 1);
    List<Station> chain = mesh.chain(3);
    chain.get(2).join(GROUP);
    mesh.run(10);
    send(chain.get(0), GROUP, 12);
    for (Station station : chain) {
      assertThat(rates(station).get(0).packetsPerSecond()).isCloseTo(20, withinPercentage(3));
    }
    assertThat(rates(chain.get(1)).get(0).airtimeShare()).isPositive();
  }

  @Test
  void aRelayNamesTheFlowThatFillsItsAir() {
    List<Station> pair = mesh.chain(2);
    send(pair.get(0), GROUP, 2);
    assertThat(pair.get(1).node().flows().warnings()).isEmpty();
    for (int i = 0; i < 200; i++) {
      pair.get(0).send(GROUP, 1400);
      mesh.run(0.02);
    }
    assertThat(pair.get(1).node().flows().warnings())
        .singleElement()
        .asString()
        .contains("10.0.0.1 to 239.1.1.1 port 5000 fills the air", "node 02:00:00:00:00:01");
  }

  @Test
  void flowsBeyondTheTableAreStillCarried() {
    List<Station> pair = mesh.chain(2);
    GroupAddress last = GroupAddress.ipv4(0xef000000 + 2 * FlowTable.LIMIT);
    pair.get(1).join(last);
    for (int i = 1; i <= 2 * FlowTable.LIMIT; i++) {
      pair.get(0).send(GroupAddress.ipv4(0xef000000 + i));
      mesh.run(0.001);
    }
    mesh.run(1);
    assertThat(rates(pair.get(0))).hasSize(FlowTable.LIMIT);
    assertThat(pair.get(1).received()).hasSize(1);
    assertThat(mesh.total(Counter.DROP_TABLE_FULL)).isZero();
  }

  @Test
  void aLimitHoldsItsGroupAtTheSourceAndNoOther() {
    GroupAddress other = GroupAddress.parse("239.1.1.2");
    List<Station> pair = mesh.set("groups.limit", GROUP + " = 40").chain(2);
    pair.get(1).join(GROUP).join(other);
    send(pair.get(0), GROUP, 10);
    // Five packets a second, and a burst of one second's.
    assertThat(pair.get(1).received()).hasSize(55);
    assertThat(pair.get(0).count(Counter.DROP_RATE_LIMIT)).isEqualTo(145);
    send(pair.get(0), other, 10);
    assertThat(pair.get(1).received()).hasSize(255);
  }

  @ParameterizedTest
  @ValueSource(strings = {"239.1.1.1", "239.1.1.1=fast", "239.1.1.1=0", "10.0.0.1=5", "=5"})
  void aBadLimitIsRefusedByName(String limit) {
    assertThatThrownBy(() -> mesh.set("groups.limit", limit)).hasMessageContaining("groups.limit");
  }

  /** Twenty packets of 1,000 bytes a second. */
  private void send(Station source, GroupAddress group, int seconds) {
    for (int i = 0; i < 20 * seconds; i++) {
      source.send(group, 972);
      mesh.run(0.05);
    }
  }

  private List<FlowRate> rates(Station station) {
    station.node().advance(mesh.nowNanos());
    return station.node().flows().rates();
  }
}
