package spbm.daemon.tap;

import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.daemon.control.ControlPlane;
import spbm.daemon.port.HostPort;
import spbm.daemon.port.IpFragments;
import spbm.daemon.port.PortCounter;
import spbm.daemon.port.PortGoneException;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.Batch;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.node.CarriedGroups;
import spbm.routing.node.Counters;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Writer;

/**
 * Captures and delivers through a TAP interface. With {@code lan.bridge} the interface is a port of
 * that bridge, and local programs are hosts of the LAN.
 */
public final class TapPort implements HostPort {
  private static final int RECEIVE_SLOTS = 32;
  private static final int MTU = 1500;

  private final Shim shim;
  private final ControlPlane plane;
  private final Counters counters;
  private final String tapName;
  private final String hostName;
  private final int descriptor;
  private final CarriedGroups carried;
  private final IpReassembly reassembly;
  private final @Nullable Gateway gateway;
  private final Batch incoming = new Batch(RECEIVE_SLOTS);
  private final Batch outgoing = new Batch(2);
  private final byte[] frame = new byte[Batch.SLOT_BYTES];
  private final Writer header = new Writer();
  private final IpFragments fragments = new IpFragments(this::collectFragment);
  private @Nullable MeshNode lastNode;
  private long address;
  private long nowNanos;

  /** Makes the interface, and brings it up. */
  public TapPort(Shim shim, Settings settings, ControlPlane plane) {
    this.shim = shim;
    this.plane = plane;
    counters = plane.counters();
    counters.register(TapCounter.values());
    carried = new CarriedGroups(settings);
    reassembly = new IpReassembly(counters);
    String name = settings.get(DaemonSettings.TAP_NAME);
    String bridge = settings.get(DaemonSettings.LAN_BRIDGE);
    hostName = bridge.isEmpty() ? name : bridge;
    tapName = name;
    descriptor = TapSetup.open(shim, settings);
    gateway = bridge.isEmpty() ? null : new Gateway(carried, counters, new GatewayOutput());
  }

  @Override
  public String interfaceName() {
    return hostName;
  }

  @Override
  public int descriptor() {
    return descriptor;
  }

  @Override
  public void attach(InterfaceState radio) {
    address = Ethernet.gatewayAddress(radio.address());
    if (gateway != null) {
      gateway.setNode(radio.address());
    }
  }

  @Override
  public void receive(long nowNanos, @Nullable MeshNode node) {
    lastNode = node;
    advance(nowNanos);
    int count = shim.tapRead(descriptor, incoming.address());
    if (count < 0) {
      // The descriptor would stay readable for ever, and the loop would spin.
      throw new PortGoneException("someone deleted the TAP interface; start spbmd again");
    }
    for (int i = 0; i < count; i++) {
      int length = incoming.copy(i, frame);
      if (incoming.isCutShort(i)) {
        counters.increment(PortCounter.DROP_CAPTURE_CUT_SHORT);
      } else if (length >= Ethernet.HEADER_BYTES && (frame[0] & 1) != 0) {
        take(length, node);
      }
    }
  }

  @Override
  public void deliver(IpPacket ip) {
    if (isOnStandby()) {
      counters.increment(TapCounter.SUPPRESSED_LAN_STANDBY);
      return;
    }
    Ethernet.begin(
        header,
        Ethernet.addressOf(ip.groupHigh(), ip.groupLow()),
        address,
        ip.groupHigh() == 0 ? Ethernet.IPV4 : Ethernet.IPV6);
    fragments.split(ip, MTU);
  }

  @Override
  public void flush(long nowNanos) {
    advance(nowNanos);
    writeOut();
  }

  @Override
  public long nextWakeNanos() {
    return gateway == null ? Timers.NEVER : gateway.nextWakeNanos();
  }

  @Override
  public void close() {
    if (gateway != null) {
      gateway.leave();
      writeOut();
    }
    shim.close(descriptor);
    TapSetup.release(tapName);
  }

  private void advance(long newNanos) {
    nowNanos = newNanos;
    if (gateway != null) {
      gateway.advance(nowNanos);
    }
  }

  private void take(int length, @Nullable MeshNode node) {
    if (gateway != null) {
      gateway.onFrame(frame, length);
    }
    IpPacket ip = Ethernet.isFromGateway(frame) ? null : reassembly.take(nowNanos, frame, length);
    if (ip == null || !carried.includes(ip.groupHigh(), ip.groupLow())) {
      return;
    } else if (isOnStandby()) {
      counters.increment(TapCounter.SUPPRESSED_LAN_STANDBY);
    } else if (node == null) {
      counters.increment(PortCounter.DROP_RADIO_SEND);
    } else {
      node.onLocalPacket(nowNanos, ip.array(), ip.offset(), ip.length());
    }
  }

  private boolean isOnStandby() {
    return gateway != null && !gateway.isServing();
  }

  private void collectFragment(
      byte[] ipHeader, int ipHeaderBytes, byte[] body, int offset, int bodyBytes) {
    header.truncate(Ethernet.HEADER_BYTES);
    collect(header.bytes(ipHeader, 0, ipHeaderBytes), body, offset, bodyBytes);
  }

  private void collect(Writer start, byte[] body, int offset, int bodyBytes) {
    if (!outgoing.hasRoomFor(start.length() + bodyBytes)) {
      writeOut();
    }
    outgoing.add(start.array(), start.length(), body, offset, bodyBytes);
  }

  private void writeOut() {
    for (int first = 0; first < outgoing.size(); ) {
      int written = shim.tapWrite(descriptor, outgoing.address(), first, outgoing.size() - first);
      if (written <= 0) {
        counters.increment(PortCounter.DROP_DELIVERY);
      }
      first += Math.max(written, 1);
    }
    outgoing.clear();
  }

  private final class GatewayOutput implements Gateway.Output {
    @Override
    public void write(Writer whole) {
      collect(whole, whole.array(), 0, 0);
    }

    @Override
    public void setGroups(List<GroupAddress> groups) {
      plane.setLanGroups(nowNanos, groups);
    }

    @Override
    public void setServing(boolean serving) {
      plane.setServingLan(serving);
    }

    /** The node is known from the last frame, and a rival's hellos keep that fresh. */
    @Override
    public boolean hasNeighbours() {
      return lastNode != null && lastNode.node().neighbours().size() > 0;
    }
  }
}
