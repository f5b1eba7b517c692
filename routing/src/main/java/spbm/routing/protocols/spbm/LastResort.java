package spbm.routing.protocols.spbm;

import org.jspecify.annotations.Nullable;
import spbm.routing.membership.Member;
import spbm.routing.membership.Membership;
import spbm.routing.membership.Peer;
import spbm.routing.membership.Targets;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/**
 * A hop that has stopped answering may only be short of CPU, and read its frames later. So for a
 * moment it still gets the packets that have no other way. They go by broadcast, which the radio
 * does not repeat if the hop is really gone.
 */
final class LastResort {
  private static final long PATIENCE_NANOS = Timers.SECOND;

  private final Node node;
  private final Membership membership;
  private final Plan plan = new Plan();
  private final Writer route = new Writer();
  private @Nullable Peer silentHop;
  private long untilNanos;

  LastResort(Node node, Membership membership) {
    this.node = node;
    this.membership = membership;
  }

  void onSilence(Peer hop) {
    silentHop = hop;
    untilNanos = node.nowNanos() + PATIENCE_NANOS;
  }

  void send(DataPacket packet, Targets stranded) {
    Peer hop = silentHop;
    if (hop == null || node.nowNanos() >= untilNanos || node.sendBacklog() > 0) {
      return;
    }
    plan.clear();
    for (int i = 0; i < stranded.size() && RouteFormat.hasRoom(plan); i++) {
      Member member = membership.member(stranded.member(i));
      int distance = member == null ? Targets.FRESH : member.distanceBeyond(hop.id());
      if (distance < Targets.FRESH) {
        int budget = Math.min(stranded.budget(i), Planner.budgetFor(distance + hop.cost()));
        plan.assign(stranded.member(i), stranded.tier(i), budget, hop);
      }
    }
    if (!plan.isEmpty()) {
      node.count(SpbmCounter.PACKETS_TO_SILENT_HOP);
      RouteFormat.write(route, plan, true, false);
      node.sendData(NodeId.BROADCAST, packet, route);
    }
  }
}
