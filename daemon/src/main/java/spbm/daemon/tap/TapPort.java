package spbm.daemon.tap;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;
import spbm.daemon.kernel.ProcFiles;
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
import spbm.routing.settings.Settings;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/**
 * The mesh as one more station on the host's link: it reads the Ethernet frames that the host
 * sends, and writes those that the host should receive. The {@link TapDevice} decides which link
 * that is.
 */
public final class TapPort implements HostPort {
  /** How many frames the kernel holds for the daemon. The largest datagram takes 45. */
  static final int QUEUE_FRAMES = 4096;

  private static final int RECEIVE_SLOTS = 32;

  private final Shim shim;
  private final TapDevice device;
  private final int descriptor;
  private final Counters counters;
  private final CarriedGroups carried;
  private final IpReassembly reassembly;
  private final Lan lan;
  private final LoopGuard loopGuard = new LoopGuard();
  private final Batch incoming = new Batch(RECEIVE_SLOTS);
  private final Batch outgoing = new Batch(2);
  private final byte[] frame = new byte[Batch.SLOT_BYTES];
  private final Writer header = new Writer();
  private final IpFragments fragments = new IpFragments(this::collectFragment);
  private final long droppedBefore;
  private final @Nullable WholeLink link;
  private TapDevice.Ends ends = new TapDevice.Ends(0, 0, 0, 1500);
  private @Nullable MeshNode lastNode;
  private long nowNanos;

  /**
   * @param lanGroups is told, with the time, which groups other hosts on the link want
   * @param servingLan is told whether this node is the gateway that serves them
   */
  public TapPort(
      Shim shim,
      Settings settings,
      TapDevice device,
      Counters counters,
      ObjLongConsumer<List<GroupAddress>> lanGroups,
      Consumer<Boolean> servingLan) {
    this.shim = shim;
    this.device = device;
    this.counters = counters;
    descriptor = device.descriptor();
    counters.register(TapCounter.values());
    carried = new CarriedGroups(settings);
    reassembly = new IpReassembly(counters);
    droppedBefore = ProcFiles.droppedOnSending(device.name());
    RadioEdge edge = device.edge();
    link =
        edge != null && DaemonSettings.carriesMoreThanMulticast(settings)
            ? new WholeLink(settings, edge, device.hostName(), counters, this::collect)
            : null;
    Lan.Output output = new LanOutput(lanGroups, servingLan);
    lan =
        settings.get(DaemonSettings.LAN_BRIDGE).isEmpty()
            ? new Guests(carried, counters, output)
            : new Gateway(carried, counters, output);
  }

  @Override
  public String interfaceName() {
    return device.hostName();
  }

  @Override
  public int descriptor() {
    return descriptor;
  }

  @Override
  public void attach(InterfaceState radio) {
    ends = device.ends(radio);
    lan.attach(radio.address(), ends);
    if (link != null) {
      link.attach(radio);
    }
  }

  @Override
  public void attach(MeshNode node) {
    if (link != null) {
      link.attach(node);
    }
  }

  @Override
  public void readAddresses() {
    if (link != null) {
      link.readAddresses();
    }
  }

  @Override
  public void advance(long newNanos) {
    nowNanos = newNanos;
    lan.advance(nowNanos);
    if (link != null) {
      link.advance(nowNanos, lan.isServing());
    }
  }

  @Override
  public void receive(long nowNanos, @Nullable MeshNode node) {
    lastNode = node;
    int count = shim.tapRead(descriptor, incoming.address());
    if (count < 0) {
      // The descriptor would stay readable for ever, and the loop would spin.
      throw new PortGoneException(
          "someone deleted the TAP interface " + device.name() + "; start spbmd again");
    }
    for (int i = 0; i < count; i++) {
      int length = incoming.copy(i, frame);
      if (incoming.isCutShort(i)) {
        counters.increment(PortCounter.DROP_CAPTURE_CUT_SHORT);
      } else if (length >= Ethernet.HEADER_BYTES) {
        onFrame(length, node);
      }
    }
  }

  @Override
  public void deliver(IpPacket ip) {
    if (!lan.isServing()) {
      counters.increment(TapCounter.SUPPRESSED_LAN_STANDBY);
    } else if (link != null && ip.isBroadcast()) {
      IpPacket restored = link.restoreBroadcast(ip);
      loopGuard.onDelivered(nowNanos, restored);
      write(restored, NodeId.BROADCAST);
    } else {
      loopGuard.onDelivered(nowNanos, ip);
      write(ip);
    }
  }

  @Override
  public void flush() {
    writeOut();
  }

  @Override
  public long nextWakeNanos() {
    return lan.nextWakeNanos();
  }

  /** Brings the count of frames that the kernel dropped up to date. */
  public void countOverruns() {
    long dropped = ProcFiles.droppedOnSending(device.name()) - droppedBefore;
    counters.set(PortCounter.DROP_CAPTURE_OVERRUN, Math.max(0, dropped));
  }

  @Override
  public void close() {
    lan.leave();
    writeOut();
    device.close();
  }

  private void onFrame(int length, @Nullable MeshNode node) {
    boolean own = Bytes.u48(frame, Ethernet.SOURCE) == ends.station();
    if (!own) {
      lan.onFrame(frame, length);
    }
    if (!own && link != null && link.takesUnicast(frame, length)) {
      return;
    } else if ((frame[0] & 1) == 0 || (!own && Ethernet.isFromGateway(frame))) {
      return;
    }
    IpPacket ip = reassembly.take(nowNanos, frame, length);
    if (ip != null && link != null && Bytes.u48(frame, 0) == NodeId.BROADCAST) {
      Broadcasts.mark(ip);
    }
    if (ip == null || !carried.includes(ip)) {
      return;
    } else if (ProbeAnswers.isProbe(ip)) {
      onProbe(ip, own);
    } else if (own || loopGuard.wasDelivered(nowNanos, ip)) {
      counters.increment(TapCounter.DROP_HOST_LOOP);
    } else {
      send(ip, node);
    }
  }

  private void send(IpPacket ip, @Nullable MeshNode node) {
    byte[] bytes = ip.array();
    if (bytes[ip.offset() + (bytes[ip.offset()] >> 4 == 4 ? 8 : 7)] == 0) {
      counters.increment(PortCounter.SUPPRESSED_TTL_ZERO);
    } else if (!lan.isServing()) {
      counters.increment(TapCounter.SUPPRESSED_LAN_STANDBY);
    } else if (node == null) {
      counters.increment(PortCounter.DROP_RADIO_SEND);
    } else {
      node.onLocalPacket(nowNanos, bytes, ip.offset(), ip.length());
    }
  }

  private void onProbe(IpPacket probe, boolean own) {
    if (ProbeAnswers.isQuestion(probe)) {
      counters.increment(TapCounter.PROBES_CAPTURED);
      ProbeAnswers.answer(probe);
      write(probe);
    } else if (own) {
      counters.increment(TapCounter.PROBES_RETURNED);
    }
  }

  private void write(IpPacket ip) {
    write(ip, Ethernet.addressOf(ip.groupHigh(), ip.groupLow()));
  }

  private void write(IpPacket ip, long to) {
    Ethernet.begin(header, to, ends.station(), Ethernet.typeOf(ip));
    fragments.split(ip, ends.mtu());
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

  private final class LanOutput implements Lan.Output {
    private final ObjLongConsumer<List<GroupAddress>> lanGroups;
    private final Consumer<Boolean> servingLan;

    LanOutput(ObjLongConsumer<List<GroupAddress>> lanGroups, Consumer<Boolean> servingLan) {
      this.lanGroups = lanGroups;
      this.servingLan = servingLan;
    }

    @Override
    public void write(Writer whole) {
      collect(whole, whole.array(), 0, 0);
    }

    @Override
    public void setGroups(List<GroupAddress> groups) {
      lanGroups.accept(groups, nowNanos);
    }

    @Override
    public void setServing(boolean serving) {
      servingLan.accept(serving);
    }

    /** The node is known from the last frame, and a rival's hellos keep that fresh. */
    @Override
    public boolean hasNeighbours() {
      return lastNode != null && lastNode.node().neighbours().size() > 0;
    }
  }
}
