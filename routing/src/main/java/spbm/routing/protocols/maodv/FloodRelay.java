package spbm.routing.protocols.maodv;

import spbm.routing.node.DelayedBroadcasts;
import spbm.routing.node.Duplicates;
import spbm.routing.node.Node;
import spbm.routing.protocols.maodv.Messages.FloodId;
import spbm.routing.protocols.maodv.Messages.GroupHello;
import spbm.routing.protocols.maodv.Messages.Request;
import spbm.routing.wire.Writer;

/** Numbers this node's flooded messages, and repeats those of others once. */
final class FloodRelay {
  private final Node node;
  private final Duplicates seen;
  private final DelayedBroadcasts broadcasts;
  private final Writer message = new Writer();
  private final long jitterNanos;
  private int nextNumber;

  FloodRelay(Node node) {
    this.node = node;
    seen = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    broadcasts = new DelayedBroadcasts(node);
    jitterNanos = node.settings().nanos(MaodvSettings.JITTER);
  }

  FloodId nextId() {
    return new FloodId(node.id(), node.epoch(), nextNumber++);
  }

  boolean isNew(FloodId id) {
    return id.origin() != node.id() && seen.firstTime(id.origin(), id.epoch(), id.number());
  }

  void broadcast(Request request) {
    broadcasts.control(node.jitter(jitterNanos), Messages.REQUEST, request.write(message.clear()));
  }

  void broadcast(GroupHello hello) {
    broadcasts.control(
        node.jitter(jitterNanos), Messages.GROUP_HELLO, hello.write(message.clear()));
  }

  int tableEntries() {
    return seen.size();
  }
}
