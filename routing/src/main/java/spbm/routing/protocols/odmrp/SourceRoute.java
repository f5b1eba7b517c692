package spbm.routing.protocols.odmrp;

import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/** The way back to one sender of one group, as its latest join query came. */
final class SourceRoute extends SoftTable.Entry {
  final long source;
  final int group;

  /** The sequence number of the packet that carried the query. */
  int round;

  int hops;
  long upstream;

  /** Another neighbour that is nearer to the sender, for when the first does not answer. */
  long alternative;

  /** Whether a join reply of this round named this node. */
  boolean chosen;

  /** Whether the upstream neighbour is known to forward in this round. */
  boolean confirmed;

  /** The last next hop that left a reply unanswered, and has not been confirmed since. */
  long unanswering = NodeId.NONE;

  int repliesSent;
  long replyDueNanos;

  SourceRoute(long source, int group) {
    this.source = source;
    this.group = group;
  }

  static long key(long source, int group) {
    return source * GroupAddress.BITS + group;
  }

  void startRound(int newRound, int newHops, long neighbour) {
    round = newRound;
    hops = newHops;
    upstream = neighbour;
    alternative = NodeId.NONE;
    chosen = false;
    confirmed = false;
    repliesSent = 0;
    replyDueNanos = Timers.NEVER;
  }

  void confirm() {
    confirmed = true;
    if (unanswering == upstream) {
      unanswering = NodeId.NONE;
    }
    if (repliesSent > 0) {
      replyDueNanos = Timers.NEVER;
    }
  }
}
