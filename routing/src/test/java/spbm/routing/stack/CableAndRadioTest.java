package spbm.routing.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import spbm.routing.node.Counter;
import spbm.routing.protocols.spbm.SpbmRouter;
import spbm.routing.testing.TestMedium;
import spbm.routing.testing.TestMesh;

/** Two nodes with a radio and a cable between them, and 20 packets a second, on a made-up clock. */
class CableAndRadioTest {
  private static final int PER_SECOND = 20;

  private final TestMesh mesh = new TestMesh(SpbmRouter.PROTOCOL, 1);
  private final TestMesh.Station sender = mesh.add(10, 10);
  private final TestMesh.Station member = mesh.add(110, 10);
  private final TestMedium cable = mesh.cable(sender, member);

  @BeforeEach
  void settle() {
    member.join(GROUP);
    mesh.run(10);
  }

  @Test
  void packetsTakeTheCableLeaveItWithoutLossAndReturnToIt() {
    List<Integer> sent = stream(2);
    assertThat(sender.count(Counter.DATA_FRAMES_SENT)).isEqualTo(sent.size());
    assertThat(cable.dataFrames()).isEqualTo(sent.size());

    cable.setCarrier(false);
    sent.addAll(stream(1));
    assertThat(member.received()).isEqualTo(sent);

    cable.setCarrier(true);
    stream(10);
    int before = cable.dataFrames();
    stream(1);
    assertThat(cable.dataFrames() - before).isEqualTo(PER_SECOND);
  }

  @Test
  void aTunnelThatFallsSilentLeavesAGapOfLessThanASecond() {
    stream(2);
    cable.setSilent(true);
    int before = member.received().size();
    stream(1);
    assertThat(member.received()).hasSizeGreaterThan(before);
    assertThat(stream(1)).isSubsetOf(member.received());
    assertThat(member.received()).doesNotHaveDuplicates();
  }

  private List<Integer> stream(int seconds) {
    List<Integer> sent = new ArrayList<>();
    while (sent.size() < seconds * PER_SECOND) {
      sent.add(sender.send(GROUP));
      mesh.run(1.0 / PER_SECOND);
    }
    return sent;
  }
}
