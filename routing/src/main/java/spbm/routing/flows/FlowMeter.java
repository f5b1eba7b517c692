package spbm.routing.flows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.NodeId;

/** Counts one flow at one node, over the running period and the one before. */
public final class FlowMeter extends SoftTable.Entry {
  static final long PERIOD_NANOS = 5 * Timers.SECOND;

  private static final int MAX_NEXT_HOPS = 8;

  /** After this many packets from elsewhere, a neighbour has lost its place as the usual one. */
  private static final int MAX_LEAD = 8;

  private static final int PACKETS = 0;
  private static final int BYTES = 1;
  private static final int AIR_NANOS = 2;
  private static final int SUMS = 3;

  private final FlowRate.Key key;
  private final long firstNanos;

  /** The running period's sums, and then those of the one before. */
  private final long[] sums = new long[2 * SUMS];

  private final long[] nextHops = new long[MAX_NEXT_HOPS];
  private final long[] nextHopUntilNanos = new long[MAX_NEXT_HOPS];
  private long periodStartNanos;
  private long previousHop = NodeId.NONE;
  private int previousHopLead;
  private int epoch;
  private int newestSequence;

  FlowMeter(FlowRate.Key key, DataPacket first, long nowNanos) {
    this.key = key;
    firstNanos = nowNanos;
    periodStartNanos = nowNanos;
    epoch = first.epoch();
    newestSequence = first.sequence() - 1;
  }

  public FlowRate rate(long nowNanos) {
    turn(nowNanos);
    long sinceNanos = Math.max(firstNanos, periodStartNanos - PERIOD_NANOS);
    double nanos = Math.max(Timers.SECOND, nowNanos - sinceNanos);
    return new FlowRate(
        key, sum(PACKETS) * 1e9 / nanos, sum(BYTES) * 8e6 / nanos, sum(AIR_NANOS) / nanos);
  }

  /** The link address from which most packets come first; {@code NodeId.NONE} if not known. */
  public long previousHop() {
    return previousHop;
  }

  /** The link addresses to which it was sent lately, broadcast addresses among them. */
  public List<Long> nextHops(long nowNanos) {
    List<Long> hops = new ArrayList<>();
    for (int i = 0; i < MAX_NEXT_HOPS; i++) {
      if (nextHopUntilNanos[i] > nowNanos) {
        hops.add(nextHops[i]);
      }
    }
    return hops;
  }

  /** A packet counts once, however often it is sent and whether or not it is delivered too. */
  void count(DataPacket packet, long nowNanos) {
    refresh(nowNanos);
    turn(nowNanos);
    if (packet.epoch() != epoch || packet.sequence() - newestSequence > 0) {
      epoch = packet.epoch();
      newestSequence = packet.sequence();
      sums[PACKETS]++;
      sums[BYTES] += packet.ip().length();
    }
  }

  void sent(long to, long airNanos, long nowNanos) {
    turn(nowNanos);
    sums[AIR_NANOS] += airNanos;
    int slot = 0;
    for (int i = 1; i < MAX_NEXT_HOPS && nextHops[slot] != to; i++) {
      if (nextHops[i] == to || nextHopUntilNanos[i] < nextHopUntilNanos[slot]) {
        slot = i;
      }
    }
    nextHops[slot] = to;
    nextHopUntilNanos[slot] = nowNanos + PERIOD_NANOS;
  }

  /** A majority vote, which needs no count for each neighbour. */
  void cameFrom(long neighbour) {
    if (neighbour == previousHop) {
      previousHopLead = Math.min(MAX_LEAD, previousHopLead + 1);
    } else if (--previousHopLead < 0) {
      previousHop = neighbour;
      previousHopLead = 0;
    }
  }

  private long sum(int kind) {
    return sums[kind] + sums[SUMS + kind];
  }

  private void turn(long nowNanos) {
    long passedNanos = nowNanos - periodStartNanos;
    if (passedNanos >= PERIOD_NANOS) {
      System.arraycopy(sums, 0, sums, SUMS, SUMS);
      Arrays.fill(sums, 0, passedNanos < 2 * PERIOD_NANOS ? SUMS : sums.length, 0);
      periodStartNanos = nowNanos - passedNanos % PERIOD_NANOS;
    }
  }
}
