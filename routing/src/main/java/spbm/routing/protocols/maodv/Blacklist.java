package spbm.routing.protocols.maodv;

import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;

/**
 * Neighbours that a reply did not reach (RFC 3561, section 6.8). Over a one-way shortcut a request
 * would always come first, and hide the copy that can be answered.
 */
final class Blacklist {
  private final Node node;
  private final SoftTable<Replied> replies;
  private final long lifeNanos;

  private static final class Replied extends SoftTable.Entry {
    boolean failed;
  }

  Blacklist(Node node, long lifeNanos) {
    this.node = node;
    this.lifeNanos = lifeNanos;
    replies = new SoftTable<>(Neighbours.LIMIT, node.counters());
  }

  void onReplySent(long neighbour) {
    replies.expire(node.nowNanos() - lifeNanos);
    replies.remove(neighbour);
    replies.add(neighbour, new Replied(), node.nowNanos());
  }

  void onLinkFailed(long neighbour) {
    Replied reply = replies.get(neighbour);
    if (reply != null) {
      reply.failed = true;
    }
  }

  boolean has(long neighbour) {
    Replied reply = replies.get(neighbour);
    return reply != null && reply.failed && node.nowNanos() - reply.heardNanos() < lifeNanos;
  }
}
