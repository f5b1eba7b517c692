package spbm.routing.membership;

import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.node.TokenBucket;

/** When to send updates: periodically, and early on a change, but never in a storm. */
final class UpdateSchedule {
  private static final long TRIGGER_JITTER_NANOS = 40 * Timers.MILLISECOND;

  /** Early updates may come in a burst of this many, and then one in each refill time. */
  private static final int BURST = 10;

  private static final long REFILL_NANOS = 250 * Timers.MILLISECOND;

  private final Node node;
  private final Pace pace;
  private final Sender sender;
  private final Timers.Timer periodic;
  private final Timers.Timer triggered;
  private final TokenBucket earlyUpdates;
  private boolean fullWanted;

  interface Sender {
    void send(boolean full, boolean early);
  }

  UpdateSchedule(Node node, Pace pace, Sender sender) {
    this.node = node;
    this.pace = pace;
    this.sender = sender;
    earlyUpdates = new TokenBucket(node.timers(), BURST, REFILL_NANOS);
    periodic = node.timers().create(this::sendPeriodic);
    triggered = node.timers().create(this::sendEarly);
  }

  void start() {
    // Two quick updates confirm the links; the second one's time also spreads the nodes' phases.
    trigger(true);
    periodic.setIn(pace.intervalNanos() / 4 + node.jitter(pace.intervalNanos() * 3 / 4));
  }

  void trigger(boolean full) {
    fullWanted |= full;
    if (!triggered.isSet()) {
      triggered.setIn(earlyUpdates.waitNanos() + node.jitter(TRIGGER_JITTER_NANOS));
    }
  }

  private void sendEarly() {
    earlyUpdates.take();
    boolean full = fullWanted;
    fullWanted = false;
    sender.send(full, true);
  }

  private void sendPeriodic() {
    fullWanted = false;
    triggered.cancel();
    periodic.setIn(pace.drawIntervalNanos(node));
    sender.send(true, false);
  }
}
