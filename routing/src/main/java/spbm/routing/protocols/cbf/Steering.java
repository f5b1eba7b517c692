package spbm.routing.protocols.cbf;

import spbm.routing.geo.Position;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.protocols.cbf.Aim.Course;

/** Chooses a node's aims, and says how near to them it is and how long it waits. */
final class Steering {
  /** The gap of a node that cannot tell how far off it is. */
  static final long FAR = Long.MAX_VALUE;

  /** So long after a dead end, packets for that member skip the search that found it. */
  private static final long VOID_NANOS = 2 * Timers.SECOND;

  private static final int MAX_VOIDS = 256;

  /** The share of a wait that is left to chance, to part nodes that stand symmetrically. */
  private static final double CHANCE = 0.05;

  private final Node node;
  private final DestinationLocator guide;
  private final SoftTable<SoftTable.Entry> voids;
  private final long longestWaitNanos;

  Steering(Node node, DestinationLocator guide) {
    this.node = node;
    this.guide = guide;
    voids = new SoftTable<>(MAX_VOIDS, node.counters());
    longestWaitNanos = node.settings().nanos(CbfSettings.LONGEST_WAIT);
  }

  /** Sets the first aim at a piece. */
  void begin(Aim aim, int member, int tier) {
    aim.member = member;
    aim.tier = tier;
    aim.version = guide.versionOf(member);
    aim.position = guide.positionOf(member);
    aim.course = aim.position == Position.NONE ? Course.HOPS : Course.POSITION;
  }

  /** Corrects an aim that this node takes over. Nearer nodes have heard later positions. */
  void correct(Aim aim) {
    if (aim.course != Course.POSITION) {
      return;
    }
    long position = guide.positionOf(aim.member);
    int version = guide.versionOf(aim.member);
    if (position != Position.NONE && (byte) (version - aim.version) > 0) {
      aim.position = position;
      aim.version = version;
    }
    voids.expire(node.nowNanos() - VOID_NANOS);
    if (node.position() == Position.NONE || voids.get(aim.member) != null) {
      aim.course = Course.HOPS;
    }
  }

  /** Turns to another course after a dead end. False if there is none. */
  boolean turn(Aim aim) {
    if (aim.course != Course.POSITION || hops(aim) == DestinationLocator.NO_WAY) {
      voids.remove(aim.member);
      return false;
    }
    voids.add(aim.member, new SoftTable.Entry(), node.nowNanos());
    aim.course = Course.HOPS;
    return true;
  }

  boolean isLeader(Aim aim) {
    return aim.member == guide.ownMember();
  }

  int hops(Aim aim) {
    return isLeader(aim) ? 0 : guide.hopsTo(aim.member);
  }

  /** Orders the nodes under one aim. The leader comes first wherever it stands. */
  long ownGap(Aim aim) {
    return isLeader(aim) ? 0 : gap(aim, node.position(), hops(aim));
  }

  static long gap(Aim aim, long position, int hops) {
    return switch (aim.course) {
      case POSITION ->
          position == Position.NONE ? FAR : 1 + Position.distanceSquared(position, aim.position);
      case HOPS -> hops == DestinationLocator.NO_WAY ? FAR : hops;
      case ARRIVED -> 0;
    };
  }

  boolean isInvited(Aim aim, Zone zone, long holder) {
    return isLeader(aim)
        || !hasBearing(aim, holder)
        || zone.admits(holder, aim.position, node.position(), node.area().rangeUnits());
  }

  /** The paper's T(1 - P). Where there is no progress to measure, chance decides. */
  long waitNanos(Aim aim, long holder) {
    long chance = node.jitter((long) (CHANCE * longestWaitNanos));
    if (isLeader(aim)) {
      return chance;
    } else if (!hasBearing(aim, holder)) {
      return node.jitter(longestWaitNanos);
    }
    double progress = Progress.of(holder, aim.position, node.position(), node.area().rangeUnits());
    return (long) ((1 - CHANCE) * longestWaitNanos * (1 - progress)) + chance;
  }

  int tableEntries() {
    voids.expire(node.nowNanos() - VOID_NANOS);
    return voids.size();
  }

  private boolean hasBearing(Aim aim, long holder) {
    return aim.course == Course.POSITION
        && holder != Position.NONE
        && node.position() != Position.NONE;
  }
}
