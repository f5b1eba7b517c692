package spbm.routing.unicast;

import static spbm.routing.unicast.UnicastLimits.FIRST_GAP_NANOS;
import static spbm.routing.unicast.UnicastLimits.JOIN_SPREADS_NANOS;
import static spbm.routing.unicast.UnicastLimits.LONGEST_GAP_NANOS;
import static spbm.routing.unicast.UnicastLimits.RIVALRY_NANOS;
import static spbm.routing.unicast.UnicastLimits.SILENT_NANOS;
import static spbm.routing.unicast.UnicastLimits.TRUSTED_NANOS;
import static spbm.routing.unicast.UnicastLimits.WARNING_NANOS;

import java.util.ArrayDeque;
import spbm.routing.node.SoftTable;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/** What a node knows of one address, and the packets that wait for it. */
final class RemoteAddress extends SoftTable.Entry {
  final GroupAddress address;
  final ArrayDeque<Held> held = new ArrayDeque<>(0);
  int heldBytes;

  /** The node that claimed it last. */
  long owner = NodeId.NONE;

  /** The node that claimed it just before, if that is another. */
  long rival = NodeId.NONE;

  long rivalUntilNanos;

  /** Until when the owner is sure to be a member. */
  long joinedUntilNanos;

  /** Until when the last sign of life from the owner counts. */
  long aliveUntilNanos;

  /** Until when the node asks for it, unless a claim comes. */
  long wantedUntilNanos;

  /** Whether the host waits to hear who the owner is. */
  boolean resolving;

  /** Whether it is in the list of those that need looking after. */
  boolean pending;

  long nextQuestionNanos;

  private long gapNanos = FIRST_GAP_NANOS;
  private long claimedNanos;

  record Held(byte[] packet, long untilNanos) {
    /** With what the record, the array's header and its place in the queue take. */
    static int cost(int packetBytes) {
      return packetBytes + 64;
    }
  }

  RemoteAddress(GroupAddress address) {
    this.address = address;
  }

  boolean isClaimed() {
    return owner != NodeId.NONE;
  }

  void onClaim(long claimant, long nowNanos) {
    if (isClaimed() && claimant != owner) {
      boolean both = nowNanos - claimedNanos < RIVALRY_NANOS;
      if (both) {
        rivalUntilNanos = nowNanos + WARNING_NANOS;
      }
      rival = owner;
    }
    owner = claimant;
    claimedNanos = nowNanos;
    joinedUntilNanos = nowNanos + TRUSTED_NANOS;
    aliveUntilNanos = nowNanos + SILENT_NANOS;
    wantedUntilNanos = 0;
    if (!held.isEmpty()) {
      nextQuestionNanos = Math.max(nextQuestionNanos, nowNanos + JOIN_SPREADS_NANOS);
    }
  }

  /** An answer alone does not shorten the gap: one that leads to no route is worth nothing. */
  void onAsked(long nowNanos) {
    boolean quiet = nowNanos - nextQuestionNanos > LONGEST_GAP_NANOS;
    gapNanos = quiet ? FIRST_GAP_NANOS : gapNanos;
    nextQuestionNanos = nowNanos + gapNanos;
    gapNanos = Math.min(2 * gapNanos, LONGEST_GAP_NANOS);
  }

  boolean needsAsking(long nowNanos) {
    return nowNanos < wantedUntilNanos || !held.isEmpty();
  }
}
