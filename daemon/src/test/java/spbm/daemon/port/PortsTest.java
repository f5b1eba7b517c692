package spbm.daemon.port;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import spbm.daemon.driver.DriverReport;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Poller;
import spbm.daemon.tap.TapDevice;
import spbm.daemon.tap.TapPort;
import spbm.routing.node.Counter;
import spbm.routing.node.Counters;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;
import spbm.routing.node.LongMap;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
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
        far.hear(near.kernel.last, Poller.READABLE);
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
  void theDriversStatusIsTrustedFromItsFirstFailure() {
    LinkStatus status = near.node.node().linkStatus(0);
    near.capture(BULK);
    Bytes.put(near.kernel.last.array(), 0, 6, 4);

    near.kernel.waitingFlags = MemoryShim.ACKNOWLEDGED;
    near.hear(near.kernel.last, Poller.FAULTED);
    assertThat(status.reportsFailures()).isFalse();
    assertThat(near.node.node().counters().get(Counter.UNICASTS_FAILED)).isZero();

    near.kernel.waitingFlags = MemoryShim.UNACKNOWLEDGED;
    near.hear(near.kernel.last, Poller.FAULTED);
    assertThat(near.node.node().counters().get(Counter.UNICASTS_FAILED)).isOne();
    assertThat(status.reportsFailures()).isTrue();
  }

  @Test
  void aSettingKeepsTheDriverFromBeingAskedForStatus() {
    assertThat(near.kernel.askedForStatus).isTrue();
    assertThat(new Side(6, "link.acknowledgements", "wlan0=false").kernel.askedForStatus).isFalse();
  }

  @Test
  void onWiFiVoiceAloneGetsItsAccessCategory() {
    Side plain = new Side(6, "link.access_categories", "false");
    for (Side side : List.of(near, plain, far)) {
      if (side != far) {
        side.report(adHoc(9));
      }
      side.kernel.roomFrames = 0;
      List.of(BULK, VOICE, BULK, VOICE, BULK).forEach(side::capture);
      side.kernel.roomFrames = 5;
      side.turn(Poller.WRITABLE);
      assertThat(side.kernel.sent).isEqualTo(5);
      assertThat(side.kernel.sentAsVoice).isEqualTo(side == near ? 2 : 0);
    }
  }

  @Test
  void settingsStandInPlaceOfTheDriver() {
    near.report(adHoc(9));
    assertThat(near.radio.unicastKbit(9)).isEqualTo(54_000);
    assertThat(near.radio.unicastKbit(8)).isZero();

    Side halow = new Side(6, "link.type", "wlan0=halow", "link.broadcast_rate", "0.65");
    halow.report(DriverReport.wired(100_000));
    assertThat(halow.radio.type()).isEqualTo(LinkType.HALOW);
    assertThat(halow.radio.broadcastKbit()).isEqualTo(650);
    assertThat(halow.radio.unicastKbit(9)).isZero();

    Side tunnel = new Side(6, "link.unicast_rate", "2");
    tunnel.report(DriverReport.wired(100_000));
    assertThat(List.of(tunnel.radio.broadcastKbit(), tunnel.radio.unicastKbit(9)))
        .containsOnly(2000);
  }

  @Test
  void anInterfaceThatFailsToAttachIsNamedAndTriedAgain() {
    near.kernel.openResult = -12;
    near.ports.follow(0, 0, new InterfaceState(2, true, true, 1500, true, 2), near.node);
    assertThat(near.radio.hasCarrier()).isFalse();
    assertThat(near.ports.warnings()).singleElement().asString().contains("wlan0", "out of memory");

    near.kernel.openResult = 0;
    near.nowNanos = near.ports.nextWakeNanos();
    near.turn(0);
    assertThat(near.radio.hasCarrier()).isTrue();
    assertThat(near.ports.warnings()).isEmpty();
  }

  @Test
  void anInterfaceThatGoesWhileItIsAttachedIsNoTrouble() {
    near.kernel.bindResult = Errno.NO_DEVICE;
    near.ports.follow(0, 0, new InterfaceState(2, true, true, 1500, true, 2), near.node);
    assertThat(near.radio.hasCarrier()).isFalse();
    assertThat(near.ports.warnings()).isEmpty();
  }

  @Test
  void aRadioThatHearsNobodyCallsForItsTwin() {
    Side twin = new Side(2);
    near.nowNanos = 60_000_000_000L;
    near.report(adHoc(9));
    assertThat(near.kernel.sent).isZero();

    near.report(adHoc());
    assertThat(Bytes.u48(near.kernel.last.array(), 0)).isEqualTo(NodeId.BROADCAST);
    assertThat(Bytes.u48(near.kernel.last.array(), 6)).isNotEqualTo(2);
    far.hear(near.kernel.last, Poller.READABLE);
    twin.hear(near.kernel.last, Poller.READABLE);
    assertThat(far.node.warnings()).isEmpty();
    assertThat(twin.node.warnings()).singleElement().asString().contains("00:00:00:00:00:02");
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

  private static DriverReport adHoc(long... heard) {
    LongMap<DriverReport.Station> stations = new LongMap<>();
    for (long station : heard) {
      stations.put(station, new DriverReport.Station(54_000, -60));
    }
    return new DriverReport(DriverReport.Kind.AD_HOC, LinkType.OFDM, 0, stations, Double.NaN);
  }

  private static final class Side {
    final MemoryShim kernel = new MemoryShim();
    final Counters counters = new Counters();
    final Poller poller = new Poller(kernel);
    final RadioPorts ports;
    final RadioPort radio;
    final HostPort host;
    final MeshNode node;
    long nowNanos;

    Side(long id, String... assignments) {
      Settings settings =
          DaemonSettings.defaults()
              .with("interface", "wlan0", "test")
              .with("protocol", "flood", "test")
              .with("flood.jitter", 0, "test");
      for (int i = 0; i < assignments.length; i += 2) {
        settings = settings.with(assignments[i], assignments[i + 1], "test");
      }
      ports = new RadioPorts(kernel, poller, settings, counters);
      radio = ports.all().get(0);
      TapDevice device = TapDevice.open(kernel, settings);
      host = new TapPort(kernel, settings, device, counters, (groups, now) -> {}, serving -> {});
      node = new MeshNode(id, settings, new SplittableRandom(id), radio, host);
      ports.follow(0, 0, new InterfaceState(1, true, true, 1500, true, id), null);
      node.start(0);
      node.setGroups(0, List.of(GROUP));
    }

    void report(DriverReport report) {
      ports.onReport(nowNanos, 0, report, node);
      turn(0);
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
      kernel.events = events << 3 * RadioPorts.FIRST_TOKEN;
      poller.await(0);
      host.advance(nowNanos);
      ports.serve(nowNanos, node);
      node.advance(nowNanos);
      radio.flush();
      host.flush();
    }
  }
}
