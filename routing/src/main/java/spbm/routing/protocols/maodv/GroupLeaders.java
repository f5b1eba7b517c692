package spbm.routing.protocols.maodv;

import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.protocols.maodv.Messages.GroupHello;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;

/** The group leader table: whose group hellos were heard, and from which neighbour. */
final class GroupLeaders {
  private final Node node;
  private final SoftTable<Leader> table;
  private final Timers.Timer expiry;
  private final long intervalNanos;
  private final long lifetimeNanos;
  private long startedNanos;

  private static final class Leader extends SoftTable.Entry {
    long id = NodeId.NONE;
    long nextHop;
  }

  GroupLeaders(Node node) {
    this.node = node;
    table = new SoftTable<>(GroupAddress.BITS, node.counters());
    expiry = node.timers().create(this::expire);
    intervalNanos = node.settings().nanos(MaodvSettings.GROUP_HELLO_INTERVAL);
    lifetimeNanos = intervalNanos * 7 / 2;
  }

  void start() {
    startedNanos = node.nowNanos();
  }

  /** Of two leaders it keeps the one that will win the merge, for as long as that one speaks. */
  void heard(long neighbour, GroupHello hello) {
    long now = node.nowNanos();
    Leader leader = table.get(hello.group());
    if (leader == null) {
      leader = new Leader();
      table.add(hello.group(), leader, now);
      expiry.setWithin(lifetimeNanos);
    }
    if (hello.leader() >= leader.id || now - leader.heardNanos() > intervalNanos * 5 / 4) {
      leader.id = hello.leader();
      leader.nextHop = neighbour;
      leader.refresh(now);
    }
  }

  /** The neighbour towards a group's leader, or {@code NodeId.NONE}. */
  long nextHop(int group) {
    Leader leader = table.get(group);
    return leader == null ? NodeId.NONE : leader.nextHop;
  }

  /** False once this node has listened long enough to know that the group has no leader. */
  boolean mayHaveMembers(int group) {
    Leader leader = table.get(group);
    return node.nowNanos() - (leader == null ? startedNanos : leader.heardNanos()) < lifetimeNanos;
  }

  int tableEntries() {
    return table.size();
  }

  private void expire() {
    table.expire(node.nowNanos() - lifetimeNanos);
    if (table.size() > 0) {
      expiry.setIn(lifetimeNanos);
    }
  }
}
