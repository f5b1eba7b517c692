package spbm.routing.flows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.AirEstimate;
import spbm.routing.node.Counters;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.NodeId;

/** The flows that this node sends, relays or receives. Only a flow's first packet allocates. */
public final class FlowTable {
  public static final int LIMIT = 256;

  private static final long LIFETIME_NANOS = 2 * FlowMeter.PERIOD_NANOS;

  /** On a chain, three nodes that each send for this share of the time leave the air to nobody. */
  private static final double FILLING_SHARE = 0.3;

  private final Node node;

  /**
   * A flow that finds no room is carried all the same, so the refusal is no drop of the node's. The
   * least life keeps a crowd of flows from replacing each other with every packet.
   */
  private final SoftTable<FlowMeter> meters =
      new SoftTable<>(LIMIT, FlowMeter.PERIOD_NANOS, new Counters());

  private long fullUntilNanos;
  private long sender = NodeId.NONE;

  public FlowTable(Node node) {
    this.node = node;
  }

  /** Names the neighbour whose frame the Router is handed next. */
  public void setSender(long linkAddress) {
    sender = linkAddress;
  }

  public void onOriginated(DataPacket packet) {
    FlowMeter meter = meterOf(packet);
    if (meter != null) {
      meter.count(packet, node.nowNanos());
    }
  }

  public void onDelivered(DataPacket packet) {
    FlowMeter meter = meterOf(packet);
    if (meter != null) {
      meter.count(packet, node.nowNanos());
      meter.cameFrom(sender);
    }
  }

  public void onSent(DataPacket packet, long to) {
    FlowMeter meter = meterOf(packet);
    if (meter != null) {
      // An own packet was counted as it came, and the Router may have numbered it anew since.
      if (packet.origin() != node.id()) {
        meter.count(packet, node.nowNanos());
      }
      int bytes = DataPacket.HEADER_BYTES + packet.ip().length();
      meter.sent(to, AirEstimate.nanos(node, to, bytes), node.nowNanos());
    }
  }

  /** The flows of the last seconds, first those that take most air here. */
  public List<FlowMeter> active() {
    long nowNanos = node.nowNanos();
    meters.expire(nowNanos - LIFETIME_NANOS);
    List<FlowMeter> active = new ArrayList<>();
    for (int i = 0; i < meters.size(); i++) {
      if (meters.valueAt(i).rate(nowNanos).packetsPerSecond() > 0) {
        active.add(meters.valueAt(i));
      }
    }
    active.sort(Comparator.comparingDouble(meter -> -meter.rate(nowNanos).airtimeShare()));
    return active;
  }

  public List<FlowRate> rates() {
    List<FlowRate> rates = new ArrayList<>();
    for (FlowMeter meter : active()) {
      rates.add(meter.rate(node.nowNanos()));
    }
    return rates;
  }

  /** A line for each flow with which this node fills the air. Its text stays the same. */
  public List<String> warnings() {
    List<String> lines = new ArrayList<>();
    for (FlowRate flow : rates()) {
      if (flow.airtimeShare() >= FILLING_SHARE) {
        FlowRate.Key key = flow.key();
        lines.add(
            "the flow from %s to %s port %s fills the air; see spbmctl flows, or set groups.limit on node %s"
                .formatted(key.source(), key.group(), key.port(), NodeId.format(key.origin())));
      }
    }
    return lines;
  }

  private @Nullable FlowMeter meterOf(DataPacket packet) {
    IpPacket ip = packet.ip();
    if (ip.isNodeMessage()) {
      return null;
    }
    long hash = mix(mix(mix(packet.origin(), ip.sourceHigh()), ip.sourceLow()), ip.groupHigh());
    hash = mix(mix(hash, ip.groupLow()), ip.destinationPort());
    FlowMeter meter = meters.get(hash);
    return meter == null && node.nowNanos() >= fullUntilNanos ? add(hash, packet) : meter;
  }

  private @Nullable FlowMeter add(long hash, DataPacket packet) {
    IpPacket ip = packet.ip();
    GroupAddress source = new GroupAddress(ip.sourceHigh(), ip.sourceLow());
    GroupAddress group = new GroupAddress(ip.groupHigh(), ip.groupLow());
    FlowRate.Key key = new FlowRate.Key(packet.origin(), source, group, ip.destinationPort());
    FlowMeter meter = new FlowMeter(key, packet, node.nowNanos());
    if (meters.add(hash, meter, node.nowNanos())) {
      return meter;
    }
    fullUntilNanos = node.nowNanos() + FlowMeter.PERIOD_NANOS;
    return null;
  }

  private static long mix(long hash, long value) {
    long mixed = hash * 0x9e3779b97f4a7c15L;
    return (mixed ^ mixed >>> 29) + value;
  }
}
