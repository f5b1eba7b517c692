package spbm.routing.protocols.flood;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import org.junit.jupiter.api.Test;
import spbm.routing.node.Counter;
import spbm.routing.testing.TestMesh;

class FloodRouterTest {
  private final TestMesh mesh = new TestMesh(FloodRouter.PROTOCOL, 1);

  @Test
  void everyNodeRepeatsOnceAndOnlyMembersDeliver() {
    var chain = mesh.chain(5);
    chain.get(4).join(GROUP);
    int packet = chain.get(0).send(GROUP);
    mesh.run(1);
    assertThat(chain.get(4).received()).containsExactly(packet);
    assertThat(chain.get(2).received()).isEmpty();
    assertThat(mesh.total(Counter.DATA_FRAMES_SENT)).isEqualTo(5);
  }

  @Test
  void theHopLimitEndsAFlood() {
    var chain = mesh.set("mesh.hop_limit", 2).chain(4);
    chain.forEach(station -> station.join(GROUP));
    int packet = chain.get(0).send(GROUP);
    mesh.run(1);
    assertThat(chain.get(2).received()).containsExactly(packet);
    assertThat(chain.get(3).received()).isEmpty();
    assertThat(chain.get(2).count(Counter.DROP_HOP_LIMIT)).isEqualTo(1);
  }
}
