package spbm.routing.protocols.spbm;

import spbm.routing.membership.Peer;
import spbm.routing.membership.Targets;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * The route of a data frame that is not a flood.
 *
 * <pre>
 * unicast    | 0:7 answer:1 | count | destination ...
 * broadcast  | 0:7 answer:1 | then for each next hop: tag:24 | count | destination ...
 * </pre>
 */
final class RouteFormat {
  private static final int WANTS_ANSWER = 1;
  private static final int BRANCH_BYTES = 4;

  private RouteFormat() {}

  /** Whether one more destination fits, even with a next hop of its own. */
  static boolean hasRoom(Plan plan) {
    return 1 + (plan.hops.size() + 1) * BRANCH_BYTES + (plan.routed.size() + 1) * Targets.BYTES_EACH
        <= DataPacket.MAX_ROUTE_BYTES;
  }

  /** A unicast's plan has one next hop. */
  static void write(Writer out, Plan plan, boolean broadcast, boolean wantsAnswer) {
    out.clear().u8(wantsAnswer ? WANTS_ANSWER : 0);
    for (int h = 0; h < plan.hops.size(); h++) {
      Peer hop = plan.hops.get(h);
      if (broadcast) {
        out.u24(Peer.tagOf(hop.id()));
      }
      int countAt = out.reserve(1);
      int count = 0;
      for (int i = 0; i < plan.routed.size(); i++) {
        if (plan.hopOf.get(i) == hop) {
          plan.routed.write(out, i, Math.max(0, plan.routed.budget(i) - hop.cost()));
          count++;
        }
      }
      out.array()[countAt] = (byte) count;
    }
  }

  static boolean wantsAnswer(DataPacket packet) {
    return (packet.route().u8() & WANTS_ANSWER) != 0;
  }

  /**
   * Reads the destinations that are for the node with that tag. False if the route is malformed.
   */
  static boolean read(DataPacket packet, boolean broadcast, int tag, Targets out) {
    Reader in = packet.route();
    if (in.remaining() > DataPacket.MAX_ROUTE_BYTES) {
      return false;
    }
    in.u8();
    out.clear();
    do {
      boolean ours = !broadcast || in.u24() == tag;
      int count = in.u8();
      if (ours) {
        out.read(in, count);
      } else {
        in.skip(count * Targets.BYTES_EACH);
      }
    } while (broadcast && in.remaining() > 0);
    return in.ok();
  }
}
