package spbm.routing.protocols.maodv;

import java.util.function.Consumer;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.protocols.maodv.Messages.Request;
import spbm.routing.protocols.maodv.Messages.Standing;
import spbm.routing.protocols.maodv.Messages.TreeState;
import spbm.routing.wire.NodeId;

/** This node's place in one group's tree. With no upstream it either leads or is repairing. */
final class Tree {
  final int group;
  final SoftTable<SoftTable.Entry> downstream;
  final Timers.Timer watch;

  Standing standing = Standing.NONE;
  boolean leading;
  long upstream = NodeId.NONE;

  /** When the upstream link counts as broken, unless that neighbour is heard first. */
  long upstreamDeadlineNanos;

  /** Whose request found the upstream link: a repeated activation has to name it. */
  long requester;

  long groupHelloDueNanos;

  /** When this node last broadcast anything on this tree, and when it last said its state. */
  long spokeNanos;

  long announcedNanos;
  boolean changed;

  Tree(int group, Node node, Consumer<Tree> onWatch) {
    this.group = group;
    downstream = new SoftTable<>(Neighbours.LIMIT, node.counters());
    watch = node.timers().create(() -> onWatch.accept(this));
  }

  boolean isAttached() {
    return leading || upstream != NodeId.NONE;
  }

  boolean isAlone() {
    return leading && downstream.size() == 0;
  }

  /** Whether a branch for this request may end here without making a loop. */
  boolean canAnswer(Request request) {
    if (!isAttached() || standing.leader() == request.id().origin()) {
      return false;
    }
    Standing asked = request.standing();
    return switch (request.purpose()) {
      case ROUTE, JOIN -> true;
      case MERGE -> standing.leader() >= asked.leader();
      case REPAIR ->
          standing.leader() != asked.leader()
              || (standing.hops() <= asked.hops() && standing.sequence() - asked.sequence() >= 0);
    };
  }

  TreeState state() {
    return new TreeState(group, standing, upstream);
  }

  String describe() {
    if (!isAttached()) {
      return "repairing, " + downstream.size() + " downstream";
    }
    String place =
        leading
            ? "leader"
            : standing.hops() + " hops from the leader via " + NodeId.format(upstream);
    return place + ", " + downstream.size() + " downstream";
  }
}
