package spbm.daemon.tap;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import spbm.routing.node.Timers;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.UdpPackets;

class LoopGuardTest {
  private static final int FAR = 0x0a00_0001;
  private static final int OWN = 0x0a00_0002;

  private final LoopGuard guard = new LoopGuard();

  @Test
  void knowsADeliveredPacketWithAnotherIdOrAnotherSourceForAWhile() {
    guard.onDelivered(0, packet(FAR, 7, "hello"));

    assertThat(guard.wasDelivered(Timers.SECOND, packet(FAR, 8, "hello"))).isTrue();
    assertThat(guard.wasDelivered(Timers.SECOND, packet(OWN, 7, "hello"))).isTrue();

    for (int second = 2; second < 12; second++) {
      guard.onDelivered(second * Timers.SECOND, packet(FAR, second, "other"));
    }
    assertThat(guard.wasDelivered(12 * Timers.SECOND, packet(FAR, 7, "hello"))).isFalse();
    assertThat(guard.wasDelivered(12 * Timers.SECOND, packet(OWN, 7, "hello"))).isFalse();
  }

  @Test
  void letsAProgramSendWhatAnotherNodeHasJustSent() {
    guard.onDelivered(0, packet(FAR, 7, "hello"));
    guard.onDelivered(0, packet(FAR, 0, "hello"));

    assertThat(guard.wasDelivered(0, packet(OWN, 8, "hello"))).isFalse();
    assertThat(guard.wasDelivered(0, packet(OWN, 0, "hello"))).isFalse();
    assertThat(guard.wasDelivered(0, packet(OWN, 7, "hallo"))).isFalse();
  }

  private static IpPacket packet(int source, int id, String text) {
    byte[] payload = text.getBytes(StandardCharsets.US_ASCII);
    byte[] bytes = UdpPackets.ipv4(source, GroupAddress.parse("239.1.1.1"), 0, payload);
    Bytes.put(bytes, 4, 2, id);
    IpPacket packet = new IpPacket();
    assertThat(packet.wrap(bytes, 0, bytes.length)).isTrue();
    return packet;
  }
}
