package spbm.routing.protocols.amdlm;

import java.util.List;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Destinations;
import spbm.routing.node.GroupBits;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Neighbour;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.wire.NodeId;

/** The paper's level 0: the groups of the neighbours, as their beacons give them. */
final class LocalMembers {
  private final Node node;
  private final SoftTable<Member> members;

  private static final class Member extends SoftTable.Entry {
    GroupBits groups = GroupBits.EMPTY;
  }

  LocalMembers(Node node) {
    this.node = node;
    members = new SoftTable<>(Neighbours.LIMIT, node.counters());
  }

  void heard(long neighbour, GroupBits groups) {
    Member member = members.get(neighbour);
    if (groups.isEmpty()) {
      members.remove(neighbour);
      return;
    } else if (member != null) {
      member.refresh(node.nowNanos());
    } else {
      member = new Member();
      members.add(neighbour, member, node.nowNanos());
    }
    member.groups = groups;
  }

  /** The lowest ID of a group's members in a square, this node aside; else {@code NodeId.NONE}. */
  long lowestIn(int cell, int group) {
    long lowest = NodeId.NONE;
    for (int i = 0; i < members.size(); i++) {
      if (isIn(i, cell, group) && (lowest == NodeId.NONE || members.keyAt(i) < lowest)) {
        lowest = members.keyAt(i);
      }
    }
    return lowest;
  }

  /** Lists a group's members in a square, but for two that have the packet already. */
  void address(int cell, int group, long origin, long previousHop, Destinations list) {
    for (int i = 0; i < members.size(); i++) {
      long id = members.keyAt(i);
      if (id != origin && id != previousHop && isIn(i, cell, group)) {
        list.add().setNode(id, Position.NONE);
      }
    }
  }

  void expire() {
    for (int i = members.size() - 1; i >= 0; i--) {
      if (node.neighbours().get(members.keyAt(i)) == null) {
        members.remove(members.keyAt(i));
      }
    }
  }

  void addRows(List<MemberEntry> rows) {
    for (int i = 0; i < members.size(); i++) {
      Member member = members.valueAt(i);
      long ageNanos = node.nowNanos() - member.heardNanos();
      rows.add(new MemberEntry(true, 0, members.keyAt(i), member.groups, ageNanos, ""));
    }
  }

  int size() {
    return members.size();
  }

  private boolean isIn(int index, int cell, int group) {
    Neighbour neighbour = node.neighbours().get(members.keyAt(index));
    return neighbour != null
        && members.valueAt(index).groups.has(group)
        && Square.holds(cell, neighbour.position());
  }
}
