package spbm.routing.membership;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Node;
import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;

/** The member table as users read it. */
final class MemberRows {
  private MemberRows() {}

  static List<MemberEntry> of(Node node, MemberTable table) {
    List<MemberEntry> rows = new ArrayList<>();
    for (int i = 0; i < table.size(); i++) {
      if (table.at(i).inScope) {
        rows.add(row(node, table.place(), table.at(i)));
      }
    }
    rows.sort(Comparator.comparingInt(MemberEntry::square).thenComparingLong(MemberEntry::node));
    return rows;
  }

  private static MemberEntry row(Node node, Tiers here, Member member) {
    Area area = node.area();
    boolean local = member.sharedTier() == here.smallestTier(area);
    long position = member.place().positionIn(area);
    // The member stands for its piece one tier below the one that both share.
    int depth = Math.min(area.levels(), member.sharedTier() + 1 - Tiers.ZONE_TIER);
    int square = position == Position.NONE ? 0 : Square.at(position, depth);
    String where =
        position != Position.NONE
            ? ""
            : member.place().zone() == Tiers.NO_ZONE ? ", no position" : ", other area";
    String way =
        member.routes.isReachable() ? "distance " + member.routes.distance() : "unreachable";
    String note = String.format("member %08x, %s%s", member.claim.member(), way, where);
    return new MemberEntry(
        local,
        square,
        local ? macIfNeighbour(member) : NodeId.NONE,
        member.groupsSeen(),
        node.nowNanos() - member.heardNanos(),
        note);
  }

  private static long macIfNeighbour(Member member) {
    for (int i = 0; i < member.routes.offers.size(); i++) {
      if (member.routes.offers.distance(i) == 0) {
        return LinkAddress.mac(member.routes.offers.neighbour(i).address());
      }
    }
    return NodeId.NONE;
  }
}
