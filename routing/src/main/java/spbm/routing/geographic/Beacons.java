package spbm.routing.geographic;

import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.NodeId;

/** Keeps a node in its neighbours' tables: an empty broadcast, unless another one went lately. */
public final class Beacons {
  private final Node node;
  private final int type;
  private final long intervalNanos;
  private final Timers.Timer timer;

  /** The Router ignores control messages of this type: their header has done the work. */
  public Beacons(Node node, int type, long intervalNanos, long neighbourLifetimeNanos) {
    this.node = node;
    this.type = type;
    this.intervalNanos = intervalNanos;
    timer = node.timers().create(this::send);
    node.neighbours().setLifetime(neighbourLifetimeNanos);
  }

  public void start() {
    timer.setIn(node.jitter(intervalNanos));
  }

  /** Tells that a broadcast is leaving, which serves as a beacon. */
  public void postpone() {
    // The spread keeps neighbours from falling into step and colliding every time.
    timer.setIn(intervalNanos * 9 / 10 + node.jitter(intervalNanos / 5));
  }

  private void send() {
    node.beginControl(type);
    node.sendControl(NodeId.BROADCAST);
    postpone();
  }
}
