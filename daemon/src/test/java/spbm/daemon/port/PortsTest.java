package spbm.daemon.port;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Poller;
import spbm.daemon.tap.TapDevice;
import spbm.daemon.tap.TapPort;
import spbm.routing.node.Counter;
import spbm.routing.node.Counters;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.UdpPackets;
import spbm.routing.wire.Writer;

/** A flooding node between its two ports, over a kernel in memory. */
class PortsTest {
  private static final GroupAddress GROUP = GroupAddress.parse("239.1.1.1");
  private static final byte[] BULK = UdpPackets.ipv4(0x0a00_0001, GROUP, 0, new byte[1000]);
  private static final byte[] VOICE = UdpPackets.ipv4(0x0a00_0001, GROUP, 46, new byte[100]);

  private final Side near = new Side(2);
  private final Side far = new Side(4);

  @Test
  void sendingRelayingAndDeliveringAllocateNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    // The first rounds grow buffers, and the JVM itself allocates when it compiles a method.
    long leastBytes = Long.MAX_VALUE;
    for (int round = 0; round < 4; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 500; i++) {
        near.capture(BULK);
        far.kernel.fillSlot(near.kernel.last);
        far.turn(Poller.READABLE);
      }
      leastBytes = Math.min(leastBytes, threads.getCurrentThreadAllocatedBytes() - before);
    }

    assertThat(List.of(near.kernel.sent, far.kernel.sent, far.kernel.delivered)).containsOnly(2000);
    assertThat(leastBytes).isZero();
  }

  @Test
  void whileTheRadioIsFullVoiceOvertakesWhatWaits() {
    near.kernel.roomFrames = 0;
    for (int i = 0; i < 50; i++) {
      near.capture(BULK);
    }
    near.capture(VOICE);
    assertThat(near.radio.ready()).isFalse();
    assertThat(near.kernel.watchedEvents & Poller.WRITABLE).isNotZero();

    // The frame that met the full radio goes first.
    near.kernel.roomFrames = 2;
    near.turn(Poller.WRITABLE);
    assertThat(near.kernel.last.length()).isLessThan(200);

    near.kernel.roomFrames = 100;
    near.turn(Poller.WRITABLE);
    assertThat(near.kernel.sent).isEqualTo(51);
    assertThat(near.kernel.watchedEvents).isEqualTo(Poller.READABLE);
  }

  @Test
  void theDriversStatusReachesTheNode() {
    near.capture(BULK);
    Bytes.put(near.kernel.last.array(), 0, 6, 4);
    assertThat(near.radio.reportsFailures()).isFalse();

    near.kernel.waitingFlags = MemoryShim.ACKNOWLEDGED;
    near.hear(near.kernel.last, Poller.FAULTED);
    assertThat(near.radio.reportsFailures()).isTrue();
    assertThat(near.node.node().counters().get(Counter.UNICASTS_FAILED)).isZero();

    near.kernel.waitingFlags = MemoryShim.UNACKNOWLEDGED;
    near.hear(near.kernel.last, Poller.FAULTED);
    assertThat(near.node.node().counters().get(Counter.UNICASTS_FAILED)).isOne();
  }

  @Test
  void aFrameBetweenOthersIsNotHeard() {
    near.capture(BULK);
    Bytes.put(near.kernel.last.array(), 0, 6, 6);
    far.hear(near.kernel.last, Poller.READABLE);

    assertThat(far.node.node().counters().get(Counter.FRAMES_RECEIVED)).isZero();

    Bytes.put(near.kernel.last.array(), 0, 6, 4);
    far.hear(near.kernel.last, Poller.READABLE);
    assertThat(far.node.node().counters().get(Counter.FRAMES_RECEIVED)).isOne();
  }

  @Test
  void aTtlOfZeroStaysOnTheHost() {
    byte[] hostOnly = BULK.clone();
    hostOnly[8] = 0;
    near.capture(hostOnly);

    assertThat(near.kernel.sent).isZero();
    assertThat(near.counters.get(PortCounter.SUPPRESSED_TTL_ZERO)).isOne();
  }

  private static final class Side {
    final MemoryShim kernel = new MemoryShim();
    final Counters counters = new Counters();
    final Poller poller = new Poller(kernel);
    final RadioPort radio = new RadioPort(kernel, poller, 0, 0x88b5, counters);
    final HostPort host;
    final MeshNode node;
    long nowNanos;

    Side(long id) {
      Settings settings =
          DaemonSettings.defaults()
              .with("interface", "wlan0", "test")
              .with("protocol", "flood", "test")
              .with("flood.jitter", 0, "test");
      TapDevice device = TapDevice.open(kernel, settings);
      host = new TapPort(kernel, settings, device, counters, (groups, now) -> {}, serving -> {});
      node = new MeshNode(id, settings, new SplittableRandom(id), radio, host);
      radio.attach(new InterfaceState(1, true, 1500, true, id));
      node.start(0);
      node.setGroups(0, List.of(GROUP));
    }

    void capture(byte[] packet) {
      kernel
          .waiting
          .clear()
          .u48(0x0100_5e01_0101L)
          .u48(2)
          .u16(0x0800)
          .bytes(packet, 0, packet.length);
      host.receive(nowNanos, node);
      turn(0);
    }

    void hear(Writer frame, int events) {
      kernel.waiting.clear().bytes(frame);
      turn(events);
    }

    void turn(int events) {
      nowNanos += 50_000;
      kernel.events = events;
      poller.await(0);
      host.advance(nowNanos);
      radio.serve(nowNanos, node);
      node.advance(nowNanos);
      radio.flush();
      host.flush();
    }
  }
}
