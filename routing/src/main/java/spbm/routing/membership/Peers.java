package spbm.routing.membership;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.SoftTable;
import spbm.routing.node.Timers;
import spbm.routing.wire.Frame;

/** The neighbours that send updates: which links work both ways, and what each costs. */
final class Peers {
  private static final int LEAVING_COST = 2;
  private static final int MAX_FAILURES = 3;
  private static final long JUST_NOW_NANOS = 200 * Timers.MILLISECOND;

  /** A new neighbour is greeted in this many updates running, and after that in every third. */
  private static final int FIRST_GREETINGS = 2;

  private final Node node;
  private final Pace pace;
  private final boolean greets;
  private final SoftTable<Peer> table;
  private final int ownTag;

  /** Without greetings, every link counts as working both ways. */
  Peers(Node node, Pace pace, boolean greets) {
    this.node = node;
    this.pace = pace;
    this.greets = greets;
    table = new SoftTable<>(Neighbours.LIMIT, node.counters());
    ownTag = Peer.tagOf(node.id());
  }

  @Nullable Peer get(long id) {
    return table.get(id);
  }

  /** Notes any frame, and gives its sender if that is a peer. */
  @Nullable Peer heard(Frame frame) {
    Peer peer = table.get(frame.sender());
    if (peer != null) {
      peer.heard(node.nowNanos());
      peer.motion.heard(node.nowNanos(), frame.position(), node.position());
    }
    return peer;
  }

  /** The sender of an update, or null if there is no room for it. */
  @Nullable Peer heardUpdate(Frame frame, Update update) {
    Peer peer = heard(frame);
    if (peer == null) {
      peer = new Peer(frame.sender());
      peer.motion.heard(node.nowNanos(), frame.position(), node.position());
      if (!table.add(frame.sender(), peer, node.nowNanos())) {
        return null;
      }
    }
    if (update.full()) {
      peer.heardFullUpdate(update.counter());
    }
    return peer;
  }

  /** The greeting for this node in an update, if there is one. */
  Update.@Nullable Greeting greetingForUs(Update update) {
    for (Update.Greeting greeting : update.greetings()) {
      if (greeting.tag() == ownTag) {
        return greeting;
      }
    }
    return null;
  }

  void confirm(Peer peer) {
    peer.hearsUsUntilNanos = node.nowNanos() + pace.confirmationNanos();
    peer.failures = 0;
  }

  /** A peer that was heard just now is probably busy rather than gone, and gets further chances. */
  void fail(Peer peer) {
    peer.failures++;
    suspect(peer);
  }

  void suspect(Peer peer) {
    peer.silentSinceFailure = node.nowNanos() - peer.heardNanos() > JUST_NOW_NANOS;
  }

  /** Brings a peer's cost up to date, and says whether anything changed. */
  boolean assess(Peer peer) {
    long now = node.nowNanos();
    peer.motion.forecast(now);
    int missed = pace.updatesMissedIn(now - peer.heardNanos());
    int cost = peer.costOfLosses() + missed * missed + peer.failures;
    cost += peer.motion.isLeaving(node.position(), node.area()) ? LEAVING_COST : 0;
    // Quiet peers send when they have news, so their silence says nothing about the link.
    // Contention also needs distances that stand still between updates.
    cost = greets ? cost : 1;
    boolean usable =
        (!greets || now < peer.hearsUsUntilNanos)
            && missed < Pace.MISSES_TO_FORGET
            && peer.failures < MAX_FAILURES
            && !peer.silentSinceFailure;
    boolean changed = cost != peer.cost || usable != peer.usable;
    peer.cost = cost;
    peer.usable = usable;
    return changed;
  }

  boolean assessAll() {
    boolean changed = false;
    for (int i = table.size() - 1; i >= 0; i--) {
      Peer peer = table.valueAt(i);
      changed |= assess(peer);
      if (pace.updatesMissedIn(node.nowNanos() - peer.heardNanos()) >= Pace.MISSES_TO_FORGET) {
        table.remove(peer.id());
      }
    }
    return changed;
  }

  boolean isKnown(Peer peer) {
    return table.get(peer.id()) == peer;
  }

  /** The greetings that are due; for a partial update, only those that cannot wait. */
  List<Update.Greeting> takeGreetings(boolean full) {
    List<Update.Greeting> greetings = new ArrayList<>();
    long now = node.nowNanos();
    // Those that ask go first, so that a crowd of strangers cannot keep them out.
    for (int pass = 0; greets && pass < (full ? 3 : 1); pass++) {
      for (int i = 0; i < table.size() && greetings.size() < Update.MAX_GREETINGS; i++) {
        Peer peer = table.valueAt(i);
        if (pass == 0
            ? peer.askForAnswer
            : peer.greetAtNanos <= now && peer.usable == (pass == 1)) {
          greetings.add(
              new Update.Greeting(Peer.tagOf(peer.id()), peer.qualityHere(), peer.askForAnswer));
          peer.askForAnswer = false;
          peer.greetAtNanos =
              now + (++peer.greetingsSent < FIRST_GREETINGS ? 1 : pace.greetingNanos());
        }
      }
    }
    return greetings;
  }

  int size() {
    return table.size();
  }
}
