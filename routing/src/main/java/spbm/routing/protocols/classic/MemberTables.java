package spbm.routing.protocols.classic;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.geo.Position;
import spbm.routing.geo.Square;
import spbm.routing.geographic.Destinations;
import spbm.routing.node.GroupBits;
import spbm.routing.node.MemberEntry;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.wire.NodeId;

/**
 * The local and the global member table.
 *
 * <p>Whatever is overheard is kept, also about squares next door. The paper's tables are the part
 * that belongs to the node's present square, so a node that crosses a border is not left blank.
 */
final class MemberTables {
  private static final int MAX_SQUARES = 1024;

  private final Node node;
  private final LevelSchedule schedule;
  private final SoftTable<Member> members;
  private final SoftTable<Aggregate> squares;

  /** A member stays in the square that it left until that entry would have expired. */
  private static final class Member extends SoftTable.Entry {
    GroupBits groups = GroupBits.EMPTY;
    int square;
    int formerSquare;
    long formerNanos;
  }

  private static final class Aggregate extends SoftTable.Entry {
    GroupBits groups = GroupBits.EMPTY;
    long lifetimeNanos;
  }

  MemberTables(Node node, LevelSchedule schedule) {
    this.node = node;
    this.schedule = schedule;
    members = new SoftTable<>(Neighbours.LIMIT, node.counters());
    squares = new SoftTable<>(MAX_SQUARES, node.counters());
  }

  void putMember(long id, int square, GroupBits groups) {
    if (groups.isEmpty()) {
      members.remove(id);
      return;
    }
    Member member = members.get(id);
    if (member == null) {
      member = new Member();
      members.add(id, member, node.nowNanos());
    } else {
      if (member.square != square) {
        member.formerSquare = member.square;
        member.formerNanos = member.heardNanos();
      }
      member.refresh(node.nowNanos());
    }
    member.square = square;
    member.groups = groups;
  }

  void putSquare(int square, GroupBits groups) {
    Aggregate aggregate = squares.get(square);
    if (aggregate == null) {
      aggregate = new Aggregate();
      aggregate.lifetimeNanos = schedule.lifetimeNanos(level(square));
      squares.add(square, aggregate, node.nowNanos());
    } else {
      aggregate.refresh(node.nowNanos());
    }
    aggregate.groups = groups;
  }

  /** Frees memory only: look-ups check ages themselves. */
  void sweep() {
    members.expire(node.nowNanos() - schedule.lifetimeNanos(0));
    squares.removeIf(each -> !isFresh(each));
  }

  /** All groups that are wanted in one of the squares round this node, its own included. */
  GroupBits aggregate(int square) {
    GroupBits all = node.groupBits();
    for (MemberEntry row : rows()) {
      if (row.local() || Square.encloses(square, row.square())) {
        all = all.union(row.groups());
      }
    }
    return all;
  }

  /** Adds the parts of a square round this node that have members of a group. */
  void subdivide(int square, int groupBit, Destinations out) {
    int own = ownSquare();
    for (int inner = own; inner != square; inner = Square.parent(inner)) {
      for (int index = 0; index < 4; index++) {
        int sibling = Square.child(Square.parent(inner), index);
        Aggregate aggregate = sibling == inner ? null : squares.get(sibling);
        if (aggregate != null && isFresh(aggregate) && aggregate.groups.has(groupBit)) {
          out.add().setSquare(sibling);
        }
      }
    }
    for (int i = 0; i < members.size(); i++) {
      if (isIn(members.valueAt(i), own) && members.valueAt(i).groups.has(groupBit)) {
        out.add().setNode(members.keyAt(i), Position.NONE);
      }
    }
  }

  List<MemberEntry> rows() {
    List<MemberEntry> rows = new ArrayList<>();
    if (node.position() == Position.NONE) {
      return rows;
    }
    int own = ownSquare();
    for (int i = 0; i < members.size(); i++) {
      Member member = members.valueAt(i);
      if (isIn(member, own)) {
        rows.add(new MemberEntry(true, own, members.keyAt(i), member.groups, age(member), ""));
      }
    }
    for (int i = 0; i < squares.size(); i++) {
      int square = (int) squares.keyAt(i);
      Aggregate aggregate = squares.valueAt(i);
      if (isFresh(aggregate)
          && Square.encloses(Square.parent(square), own)
          && !Square.encloses(square, own)) {
        rows.add(new MemberEntry(false, square, NodeId.NONE, aggregate.groups, age(aggregate), ""));
      }
    }
    return rows;
  }

  int size() {
    return members.size() + squares.size();
  }

  int level(int square) {
    return node.area().levels() - Square.depth(square);
  }

  private int ownSquare() {
    return node.area().smallestSquare(node.position());
  }

  private boolean isIn(Member member, int square) {
    long lifetimeNanos = schedule.lifetimeNanos(0);
    return member.square == square
        ? age(member) <= lifetimeNanos
        : member.formerSquare == square && node.nowNanos() - member.formerNanos <= lifetimeNanos;
  }

  private boolean isFresh(Aggregate aggregate) {
    return age(aggregate) <= aggregate.lifetimeNanos;
  }

  private long age(SoftTable.Entry entry) {
    return node.nowNanos() - entry.heardNanos();
  }
}
