package spbm.routing.membership;

import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.node.TokenBucket;
import spbm.routing.parameters.Pace;
import spbm.routing.parameters.Parameters;

/** When to send updates: periodically, and early on a change, but never in a storm. */
final class UpdateSchedule {
  private final Node node;
  private final Pace pace;
  private final Sender sender;
  private final Timers.Timer periodic;
  private final Timers.Timer triggered;
  private final TokenBucket earlyUpdates;
  private final TokenBucket joinUpdates;
  private boolean fullWanted;
  private boolean forJoin;

  interface Sender {
    void send(boolean full, boolean early);
  }

  UpdateSchedule(Node node, Pace pace, Sender sender) {
    this.node = node;
    this.pace = pace;
    this.sender = sender;
    earlyUpdates =
        new TokenBucket(node.timers(), Parameters.TRIGGER_BURST, Parameters.TRIGGER_REFILL_NANOS);
    joinUpdates =
        new TokenBucket(node.timers(), Parameters.TRIGGER_BURST, Parameters.TRIGGER_REFILL_NANOS);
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
      triggered.setIn(earlyUpdates.waitNanos() + node.jitter(Parameters.TRIGGER_JITTER_NANOS));
    }
  }

  /** A program waits for a join, so other news must not use up the tokens that it needs. */
  void triggerForJoin() {
    if (!forJoin) {
      forJoin = true;
      triggered.setWithin(joinUpdates.waitNanos() + node.jitter(Parameters.TRIGGER_JITTER_NANOS));
    }
  }

  private void sendEarly() {
    if (!forJoin || !joinUpdates.take()) {
      earlyUpdates.take();
    }
    forJoin = false;
    boolean full = fullWanted;
    fullWanted = false;
    sender.send(full, true);
  }

  private void sendPeriodic() {
    fullWanted = false;
    forJoin = false;
    triggered.cancel();
    double spread = Parameters.UPDATE_SPREAD;
    periodic.setIn(pace.nanos(1 - spread) + node.jitter(pace.nanos(2 * spread)));
    sender.send(true, false);
  }
}
