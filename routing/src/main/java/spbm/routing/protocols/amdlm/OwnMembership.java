package spbm.routing.protocols.amdlm;

import java.util.ArrayDeque;
import spbm.routing.geo.Position;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.NodeId;

/** Reports this node's joins, leaves and moves, and repeats its joins in case they were lost. */
final class OwnMembership {
  /** A move's join gets this head start, so its leave stops at the first server that both share. */
  private static final long LEAVE_DELAY_NANOS = Timers.SECOND / 2;

  private static final int MAX_LEAVES = 16;

  private final Node node;
  private final Updates updates;
  private final LocalMembers neighbours;
  private final Timers.Timer refreshTimer;
  private final Timers.Timer leaveTimer;
  private final ArrayDeque<Leave> leaves = new ArrayDeque<>();
  private final long refreshNanos;
  private boolean begun;
  private GroupBits groups = GroupBits.EMPTY;
  private int cell;

  private record Leave(int cell, GroupBits groups, long dueNanos) {}

  OwnMembership(Node node, Updates updates, LocalMembers neighbours) {
    this.node = node;
    this.updates = updates;
    this.neighbours = neighbours;
    refreshTimer = node.timers().create(this::refresh);
    leaveTimer = node.timers().create(this::leaveOldSquare);
    refreshNanos = node.settings().nanos(LocationSettings.REFRESH_INTERVAL);
  }

  /** A node that has not heard its neighbours yet would take itself for every server. */
  void start() {
    long beaconNanos = node.settings().nanos(LocationSettings.BEACON_INTERVAL);
    refreshTimer.setIn(beaconNanos * 11 / 10 + node.jitter(refreshNanos / 2));
  }

  /** Says whether the neighbours need to hear of a change. */
  boolean update() {
    if (!begun) {
      return false;
    }
    int oldCell = cell;
    GroupBits oldGroups = groups;
    cell = node.position() == Position.NONE ? 0 : node.area().smallestSquare(node.position());
    groups = cell == 0 ? GroupBits.EMPTY : node.groupBits();
    if (groups.equals(oldGroups) && (cell == oldCell || groups.isEmpty())) {
      return false;
    }
    for (int group : oldGroups.union(groups).toArray()) {
      if (!groups.has(group)) {
        node.count(LocationCounter.LOCATION_LEAVES);
        report(group, oldCell, false, Cause.LEAVE);
      } else if (!oldGroups.has(group)) {
        node.count(LocationCounter.LOCATION_JOINS);
        report(group, cell, true, Cause.JOIN);
      } else if (cell != oldCell) {
        node.count(LocationCounter.LOCATION_MOVES);
        report(group, cell, true, Cause.MOVE);
      }
    }
    if (cell != oldCell && cell != 0 && leaves.size() < MAX_LEAVES) {
      leaves.add(new Leave(oldCell, oldGroups, node.nowNanos() + LEAVE_DELAY_NANOS));
      leaveTimer.setWithin(LEAVE_DELAY_NANOS);
    }
    return true;
  }

  /** With another member in the square, the servers have nothing to learn. */
  private void report(int group, int square, boolean hasMembers, Cause cause) {
    if (neighbours.lowestIn(square, group) == NodeId.NONE) {
      updates.report(group, square, hasMembers, cause);
    }
  }

  private void refresh() {
    refreshTimer.setIn(refreshNanos * 9 / 10 + node.jitter(refreshNanos / 5));
    for (int group : groups.toArray()) {
      long lowest = neighbours.lowestIn(cell, group);
      if (lowest == NodeId.NONE || lowest > node.id()) {
        updates.report(group, cell, true, Cause.REFRESH);
      }
    }
    begun = true;
    update();
  }

  private void leaveOldSquare() {
    Leave leave = leaves.remove();
    for (int group : leave.groups().toArray()) {
      if (leave.cell() != cell) {
        report(group, leave.cell(), false, Cause.MOVE);
      }
    }
    if (!leaves.isEmpty()) {
      leaveTimer.setIn(leaves.element().dueNanos() - node.nowNanos());
    }
  }
}
