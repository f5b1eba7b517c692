package spbm.routing.repair;

import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.node.Priority;
import spbm.routing.node.Timers;
import spbm.routing.wire.DataPacket;

/**
 * Numbers this node's packets flow by flow, so that a gap means a loss. A flow is one membership
 * bit at one priority. It has an epoch of its own, and takes a new one when its numbers run out.
 */
public final class Sequencer {
  private static final int NUMBERS = 1 << 16;
  private static final int FLOW_MASK = (1 << DataPacket.FLOW_BITS) - 1;

  /** Others forget a flow after a minute, so its numbers need not go on either. */
  private static final long IDLE_NANOS = 60 * Timers.SECOND;

  private final Node node;
  private final LongMap<OwnFlow> flows = new LongMap<>();
  private int nextEpoch;
  private long sweptNanos;

  private static final class OwnFlow {
    int epoch = -1;
    int next = NUMBERS;
    long usedNanos;
  }

  public Sequencer(Node node) {
    this.node = node;
    nextEpoch = node.epoch();
  }

  /** Whether a packet was numbered in this way. The first release counts all groups together. */
  public static boolean isSequenced(DataPacket packet) {
    return packet.fitsShortForm();
  }

  /** Names a packet's flow in requests and summaries. */
  public static int flowOf(DataPacket packet) {
    return (int)
        ((packet.origin() * 0x9e3779b97f4a7c15L + packet.epoch()) * 0xff51afd7ed558ccdL >>> 32);
  }

  /** Names a packet. */
  public static long keyOf(int flow, int sequence) {
    return (long) flow << 32 | sequence & 0xffffffffL;
  }

  public static long keyOf(DataPacket packet) {
    return keyOf(flowOf(packet), packet.sequence());
  }

  public void number(DataPacket packet) {
    long now = node.nowNanos();
    if (now - sweptNanos > IDLE_NANOS / 4) {
      sweptNanos = now;
      flows.removeIf(flow -> now - flow.usedNanos > IDLE_NANOS);
    }
    long key = packet.groupBit() << 2 | Priority.ofDscp(packet.ip().dscp()).ordinal();
    OwnFlow flow = flows.get(key);
    if (flow == null) {
      flow = new OwnFlow();
      flows.put(key, flow);
    }
    if (flow.next == NUMBERS) {
      flow.epoch = freeEpoch();
      flow.next = 0;
    }
    flow.usedNanos = now;
    packet.renumber(flow.epoch, flow.next++);
  }

  public int size() {
    return flows.size();
  }

  /** There are as many as there can be flows, so one is free unless all others are in use. */
  private int freeEpoch() {
    int epoch = 0;
    boolean taken = true;
    for (int tries = 0; taken && tries <= FLOW_MASK; tries++) {
      epoch = DataPacket.runOf(node.epoch()) << DataPacket.FLOW_BITS | nextEpoch++ & FLOW_MASK;
      taken = false;
      for (int i = 0; i < flows.size(); i++) {
        taken |= flows.valueAt(i).epoch == epoch;
      }
    }
    return epoch;
  }
}
