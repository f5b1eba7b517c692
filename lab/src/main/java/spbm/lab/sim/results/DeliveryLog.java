package spbm.lab.sim.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.scenario.TrafficFlow;
import spbm.lab.sim.field.LinkGraph;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.UdpPackets;

/** Records who should have got each packet, and who did. */
public final class DeliveryLog {
  /** A good tree is costly to find, so it is found for about this many packets of a run. */
  private static final int TREE_SAMPLES = 64;

  public final List<Packet> packets = new ArrayList<>();
  public final DoubleSummaryStatistics goodTrees = new DoubleSummaryStatistics();
  public final DoubleSummaryStatistics neighbours = new DoubleSummaryStatistics();
  public long duplicates;
  public long hops;
  public long nonMemberFrames;

  /** Packets times the nodes that were neither their sender nor a member. */
  public long nonMembers;

  private final EventQueue agenda;
  private final LinkGraph topology;
  private final int nodeCount;
  private final int treeStride;
  private final Audience[] audiences;
  private final List<Double> joinLatencies = new ArrayList<>();

  /** Deliveries to nodes that joined while the packet was under way. */
  private final Set<Long> unexpected = new HashSet<>();

  /** The members of one group that are up. */
  private static final class Audience {
    final BitSet members = new BitSet();
    final BitSet everMembers = new BitSet();
    final long stopNanos;
    final int payloadBytes;
    final Map<Integer, Long> waitingSinceNanos = new TreeMap<>();
    int @Nullable [] snapshot;
    boolean flowing;
    long bytesBeforeStop;

    Audience(TrafficFlow flow) {
      stopNanos = EventQueue.nanos(flow.stop());
      payloadBytes = flow.get(ScenarioKeys.PAYLOAD);
    }
  }

  public DeliveryLog(Layout layout, EventQueue agenda, LinkGraph topology) {
    this.agenda = agenda;
    this.topology = topology;
    Scenario scenario = layout.scenario();
    nodeCount = layout.nodeCount();
    treeStride = (int) Math.max(1, Math.ceil(scenario.packetCount() / TREE_SAMPLES));
    audiences =
        layout.groups().stream().map(group -> new Audience(group.flow())).toArray(Audience[]::new);
  }

  /** The number that a simulated program wrote at the start of its payload, or -1. */
  public static int numberOf(IpPacket ip) {
    return ip.isNodeMessage() || ip.length() < UdpPackets.IPV4_PAYLOAD_OFFSET + Integer.BYTES
        ? -1
        : Bytes.i32(ip.array(), ip.offset() + UdpPackets.IPV4_PAYLOAD_OFFSET);
  }

  public void setListening(int group, int node, boolean listening) {
    Audience audience = audiences[group];
    if (audience.members.get(node) == listening) {
      return;
    }
    audience.members.set(node, listening);
    audience.snapshot = null;
    if (!listening) {
      audience.waitingSinceNanos.remove(node);
    } else {
      audience.everMembers.set(node);
      if (audience.flowing && agenda.nowNanos() < audience.stopNanos) {
        audience.waitingSinceNanos.put(node, agenda.nowNanos());
      }
    }
  }

  /** {@code round} counts this sender's packets to this group. */
  public Packet onSent(int sender, int group, long round, boolean opensSpurt) {
    Audience audience = audiences[group];
    audience.flowing = true;
    if (audience.snapshot == null) {
      audience.snapshot = audience.members.stream().toArray();
    }
    int[] members = audience.snapshot;
    Packet packet = new Packet(packets.size(), sender, group, agenda.nowNanos(), members, topology);
    packet.opensSpurt = opensSpurt;
    packets.add(packet);
    nonMembers += nodeCount - members.length - (audience.members.get(sender) ? 0 : 1);
    neighbours.accept(topology.meanNeighbours());
    if (round % treeStride == 0 && goodTrees.getCount() < 2 * TREE_SAMPLES) {
      goodTrees.accept(topology.goodTreeFrames(sender, members));
    }
    return packet;
  }

  public void onHeard(int number, int node) {
    if (number >= 0 && number < packets.size()) {
      Packet packet = packets.get(number);
      if (node != packet.sender() && !audiences[packet.group()].members.get(node)) {
        nonMemberFrames++;
      }
    }
  }

  public void onDelivered(int number, int node, int hopsTaken) {
    if (number < 0 || number >= packets.size()) {
      return;
    }
    Packet packet = packets.get(number);
    Audience audience = audiences[packet.group()];
    Map<Integer, Long> waiting = audience.waitingSinceNanos;
    Long joinedNanos = waiting.isEmpty() ? null : waiting.remove(node);
    if (joinedNanos != null) {
      joinLatencies.add((agenda.nowNanos() - joinedNanos) / 1e9);
    }
    int slot = packet.slotOf(node);
    if (slot < 0) {
      boolean first = node != packet.sender() && unexpected.add((long) number * nodeCount + node);
      duplicates += first ? 0 : 1;
    } else if (packet.arrivedAt(slot)) {
      duplicates++;
    } else {
      packet.arrive(slot, agenda.nowNanos());
      hops += hopsTaken;
      audience.bytesBeforeStop +=
          agenda.nowNanos() <= audience.stopNanos ? audience.payloadBytes : 0;
    }
  }

  /** Every node that has been a member of a group. */
  public IntStream everMembers(int group) {
    return audiences[group].everMembers.stream();
  }

  /** The payload that reached a group's members while its senders sent. */
  public long bytesBeforeStop(int group) {
    return audiences[group].bytesBeforeStop;
  }

  public int joinsUnserved() {
    return Arrays.stream(audiences).mapToInt(each -> each.waitingSinceNanos.size()).sum();
  }

  /** Seconds from a join to the first packet. One that is still waiting counts up to the stop. */
  public DoubleSummaryStatistics joinLatencies() {
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    joinLatencies.forEach(all::accept);
    for (Audience audience : audiences) {
      audience
          .waitingSinceNanos
          .values()
          .forEach(since -> all.accept((audience.stopNanos - since) / 1e9));
    }
    return all;
  }
}
