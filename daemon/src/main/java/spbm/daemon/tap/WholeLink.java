package spbm.daemon.tap;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.daemon.kernel.Subnets;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.InterfaceState;
import spbm.routing.node.Counters;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.unicast.Subnet;
import spbm.routing.unicast.Unicast;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;

/** What a {@link TapPort} needs for unicast and broadcasts: the node, and the host's subnets. */
final class WholeLink {
  private final Settings settings;
  private final RadioEdge edge;
  private final String hostName;
  private final boolean sharesTap;
  private final Counters counters;
  private final UnicastFrames.Output output;
  private final Broadcasts broadcasts = new Broadcasts();
  private volatile List<Subnet> subnets = List.of();
  private volatile List<Subnet> lans = List.of();
  private TapDevice.Ends ends = new TapDevice.Ends(0, 0, 0, 0);
  private @Nullable MeshNode node;
  private @Nullable UnicastFrames frames;
  private long nowNanos;

  WholeLink(
      Settings settings,
      RadioEdge edge,
      String hostName,
      Counters counters,
      UnicastFrames.Output output) {
    this.settings = settings;
    this.edge = edge;
    this.hostName = hostName;
    sharesTap = DaemonSettings.usesTap(settings);
    this.counters = counters;
    this.output = output;
  }

  void attach(InterfaceState radio) {
    ends = edge.ends(radio);
    if (frames != null) {
      frames.setEnds(ends);
    }
  }

  void attach(MeshNode fresh) {
    node = fresh;
    Unicast unicast = fresh.unicast();
    if (unicast != null) {
      frames = new UnicastFrames(unicast, ends, counters, output);
      unicast.setHost(frames);
    }
  }

  /**
   * Any thread may call this. A subnet that holds the radio's address is the mesh's, and no LAN.
   */
  void readAddresses() {
    subnets = Subnets.of(hostName);
    if (!settings.get(DaemonSettings.LAN_BRIDGE).isEmpty()) {
      List<Subnet> mesh = Subnets.of(settings.get(DaemonSettings.INTERFACE));
      lans =
          subnets.stream()
              .filter(lan -> mesh.stream().noneMatch(own -> lan.contains(own.address())))
              .toList();
    }
  }

  void advance(long newNanos, boolean servesLan) {
    nowNanos = newNanos;
    if (node != null && frames != null) {
      node.node().timers().setNow(nowNanos);
      frames.setLans(lans, servesLan);
    }
  }

  /** Where programs use a TAP interface, the radio's frames come among those of a whole LAN. */
  boolean takesUnicast(byte[] frame, int length) {
    boolean fromRadio = !sharesTap || Bytes.u48(frame, Ethernet.SOURCE) == ends.host();
    return frames != null && fromRadio && frames.onFrame(nowNanos, frame, length);
  }

  IpPacket restoreBroadcast(IpPacket packet) {
    return broadcasts.restore(packet, subnets);
  }
}
