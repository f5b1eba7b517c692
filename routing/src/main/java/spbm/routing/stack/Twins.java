package spbm.routing.stack;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.node.Counters;
import spbm.routing.node.Neighbours;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.NodeId;

/**
 * Notices two nodes with one MAC address, as boards with a cloned image have: by a frame from one
 * of this node's own addresses, or by two runs of one ID that are both alive.
 */
final class Twins {
  /** Longer than any packet of a run that has ended can stay in the mesh. */
  static final long OVERLAP_NANOS = 10 * Timers.SECOND;

  private static final long LIFETIME_NANOS = 60 * Timers.SECOND;

  private final long id;
  private final Timers timers;
  private final SoftTable<Runs> others;
  private final Sighting own = new Sighting();
  private final Sighting foreign = new Sighting();
  private final int run;
  private long startNanos;

  private static final class Runs extends SoftTable.Entry {
    int latest;
    int former;
    long latestSinceNanos;
  }

  /** Keeping the first address keeps the warning's text steady, so that it is logged once. */
  private static final class Sighting {
    long mac;
    long untilNanos;

    void note(long seen, long nowNanos) {
      if (nowNanos >= untilNanos || seen == mac) {
        mac = seen;
        untilNanos = nowNanos + LIFETIME_NANOS;
      }
    }
  }

  Twins(long id, int epoch, Timers timers, Counters counters) {
    this.id = id;
    run = DataPacket.runOf(epoch);
    this.timers = timers;
    others = new SoftTable<>(Neighbours.LIMIT, counters);
  }

  void start() {
    startNanos = timers.nowNanos();
  }

  void onOwnAddressHeard(long mac) {
    own.note(mac, timers.nowNanos());
  }

  void onRunHeard(long node, int epoch) {
    int itsRun = DataPacket.runOf(epoch);
    long now = timers.nowNanos();
    if (node == id) {
      if (itsRun != run && now - startNanos > OVERLAP_NANOS) {
        own.note(id, now);
      }
      return;
    }
    Runs runs = others.get(node);
    if (runs == null) {
      runs = new Runs();
      runs.latest = itsRun;
      runs.former = itsRun;
      others.add(node, runs, now);
      return;
    }
    runs.refresh(now);
    if (itsRun != runs.latest && itsRun != runs.former) {
      runs.former = runs.latest;
      runs.latest = itsRun;
      runs.latestSinceNanos = now;
    } else if (itsRun != runs.latest && now - runs.latestSinceNanos > OVERLAP_NANOS) {
      foreign.note(node, now);
    }
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    String remedy = "; give each its own, with ip link set INTERFACE address ADDRESS";
    if (timers.nowNanos() < own.untilNanos) {
      warnings.add("another node has this node's MAC address " + NodeId.format(own.mac) + remedy);
    }
    if (timers.nowNanos() < foreign.untilNanos) {
      warnings.add("two other nodes have the MAC address " + NodeId.format(foreign.mac) + remedy);
    }
    return warnings;
  }
}
