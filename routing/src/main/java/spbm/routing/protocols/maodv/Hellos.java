package spbm.routing.protocols.maodv;

import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.protocols.maodv.Messages.TreeState;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** Keeps this node audible to the neighbours that rely on it, and tells them where it stands. */
final class Hellos {
  private static final int MAX_ENTRIES = 50;

  private final Node node;
  private final LongMap<Tree> trees;
  private final Timers.Timer timer;
  private final Writer entries = new Writer();
  private final long intervalNanos;
  private final long stateIntervalNanos;
  private final long jitterNanos;
  private long spokeNanos;
  private long neededUntilNanos;

  Hellos(Node node, LongMap<Tree> trees) {
    this.node = node;
    this.trees = trees;
    timer = node.timers().create(this::sendDue);
    intervalNanos = node.settings().nanos(MaodvSettings.HELLO_INTERVAL);
    stateIntervalNanos = node.settings().nanos(MaodvSettings.GROUP_HELLO_INTERVAL);
    jitterNanos = node.settings().nanos(MaodvSettings.JITTER);
  }

  /** The tree's leader, depth or upstream is new: the nodes below must hear of it now. */
  void announce(Tree tree) {
    tree.changed = true;
    timer.setWithin(node.jitter(jitterNanos));
  }

  /** Tells one neighbour at once. */
  void answer(Tree tree, long neighbour) {
    tree.state().write(node.beginControl(Messages.HELLO).u8(1));
    node.sendControl(neighbour);
    timer.setWithin(intervalNanos);
  }

  /** A packet that is repeated along the tree stands in for a hello. */
  void onBroadcast(Tree tree) {
    spokeNanos = node.nowNanos();
    tree.spokeNanos = spokeNanos;
  }

  /** A sender's route leads through this node. */
  void keepUpFor(long nanos) {
    neededUntilNanos = node.nowNanos() + nanos;
    timer.setWithin(intervalNanos);
  }

  private void sendDue() {
    long now = node.nowNanos();
    long nextNanos = now < neededUntilNanos ? spokeNanos + intervalNanos : Timers.NEVER;
    for (int i = 0; i < trees.size(); i++) {
      nextNanos = Math.min(nextNanos, dueNanos(trees.valueAt(i)));
    }
    if (nextNanos <= now) {
      broadcast(now + intervalNanos / 2);
      timer.setIn(0);
    } else if (nextNanos != Timers.NEVER) {
      timer.setIn(nextNanos - now + node.jitter(intervalNanos / 10));
    }
  }

  private long dueNanos(Tree tree) {
    if (tree.isAlone()) {
      return Timers.NEVER;
    }
    return tree.changed
        ? 0
        : Math.min(tree.spokeNanos + intervalNanos, tree.announcedNanos + stateIntervalNanos);
  }

  private void broadcast(long dueByNanos) {
    for (int i = 0; i < trees.size(); i++) {
      Tree tree = trees.valueAt(i);
      if (dueNanos(tree) <= dueByNanos) {
        if (entries.length() == MAX_ENTRIES * TreeState.BYTES) {
          flush();
        }
        tree.state().write(entries);
        tree.changed = false;
        tree.announcedNanos = node.nowNanos();
        onBroadcast(tree);
      }
    }
    flush();
  }

  private void flush() {
    spokeNanos = node.nowNanos();
    node.beginControl(Messages.HELLO).u8(entries.length() / TreeState.BYTES).bytes(entries);
    node.sendControl(NodeId.BROADCAST);
    entries.clear();
  }
}
