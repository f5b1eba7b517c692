package spbm.lab.rivals;

import java.util.Arrays;
import spbm.lab.rivals.Originator.Copy;
import spbm.lab.rivals.Originator.Via;
import spbm.routing.node.Counter;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;

/**
 * B.A.T.M.A.N. IV, batman-adv's default routing. Each node floods an originator message, each hop
 * multiplies in the quality of its link, and the neighbour that brings the best is the next hop.
 */
final class Originators {
  static final int TTL = 50;

  /** The default hop penalty. On Wi-Fi it is taken twice, as a message comes and as it goes. */
  private static final double KEPT_PER_PENALTY = 1 - 30.0 / Ogm.MAX_QUALITY;

  private static final long JITTER_NANOS = 20 * Timers.MILLISECOND;
  private static final long LIFETIME_NANOS = 200 * Timers.SECOND;

  /** A later copy counts only if its path is at most this many hops longer than the first's. */
  private static final int MAX_DETOUR = 3;

  private final Node node;
  private final long intervalNanos;
  private final LongMap<Originator> known = new LongMap<>();
  private final OgmQueue queue;
  private final Ogm ogm = new Ogm();
  private final Timers.Timer timer;
  private int sequence;

  /**
   * The real one measures links against a full window from its start, so it takes a minute to
   * settle. Counting only the rounds so far lets a short run show it settled.
   */
  private int rounds = 1;

  Originators(Node node, long intervalNanos) {
    this.node = node;
    this.intervalNanos = intervalNanos;
    queue = new OgmQueue(node);
    timer = node.timers().create(this::originate);
    sequence = node.epoch();
  }

  void start() {
    timer.setIn(node.jitter(intervalNanos));
  }

  int size() {
    return known.size();
  }

  /** {@code NodeId.NONE} if there is no route. */
  long nextHop(long destination) {
    Originator originator = known.get(destination);
    return originator == null || originator.best == null ? NodeId.NONE : originator.best.neighbour;
  }

  long[] listeners(int group) {
    long[] found = new long[known.size()];
    int count = 0;
    for (int i = 0; i < known.size(); i++) {
      if (Arrays.binarySearch(known.valueAt(i).groups, group) >= 0) {
        found[count++] = known.keyAt(i);
      }
    }
    return Arrays.copyOf(found, count);
  }

  /** Whether a flood is worth repeating: not if the only neighbour is known to have it. */
  boolean hasNeighbourToTell(long origin, long sender) {
    int neighbours = 0;
    for (int i = 0; i < known.size(); i++) {
      long id = known.keyAt(i);
      if (known.valueAt(i).paths.get(id) != null
          && (++neighbours > 1 || (id != origin && id != sender))) {
        return true;
      }
    }
    return false;
  }

  void onMessages(Frame frame) {
    while (frame.message().remaining() > 0) {
      if (!ogm.read(frame.message())) {
        node.count(Counter.DROP_MALFORMED);
      } else if (ogm.originator == node.id()) {
        onEcho(frame.sender());
      } else if (ogm.previous != node.id() && (ogm.flags & Ogm.NOT_BEST) == 0) {
        onMessage(frame.sender());
      }
    }
  }

  private void originate() {
    forgetSilent();
    for (int i = 0; i < known.size(); i++) {
      known.valueAt(i).echoes <<= 1;
    }
    rounds = Math.min(Originator.WINDOW, rounds + 1);
    ogm.ttl = TTL;
    ogm.flags = 0;
    ogm.sequence = ++sequence;
    ogm.originator = node.id();
    ogm.previous = 0;
    ogm.quality = Ogm.MAX_QUALITY;
    ogm.groups =
        node.groups().addresses().stream().mapToInt(group -> (int) group.low()).sorted().toArray();
    queue.addOwn(ogm);
    timer.setIn(intervalNanos - JITTER_NANOS + node.jitter(2 * JITTER_NANOS));
  }

  private void forgetSilent() {
    long oldestNanos = node.nowNanos() - LIFETIME_NANOS;
    known.removeIf(originator -> originator.heardNanos < oldestNanos);
    for (int i = 0; i < known.size(); i++) {
      Originator originator = known.valueAt(i);
      originator.paths.removeIf(via -> via.heardNanos < oldestNanos);
      if (originator.best != null && originator.best.heardNanos < oldestNanos) {
        originator.best = null;
      }
    }
  }

  private void onEcho(long sender) {
    Originator neighbour = known.get(sender);
    int age = sequence - ogm.sequence;
    if (neighbour != null && (ogm.flags & Ogm.DIRECT) != 0 && age >= 0 && age < Originator.WINDOW) {
      neighbour.echoes |= 1L << age;
    }
  }

  private void onMessage(long sender) {
    Originator originator = known.get(ogm.originator);
    if (originator == null) {
      originator = new Originator(ogm.originator, ogm.sequence);
      known.put(ogm.originator, originator);
    }
    Via via = originator.via(sender);
    originator.heardNanos = node.nowNanos();
    via.heardNanos = node.nowNanos();
    Copy copy = originator.mark(via, ogm.sequence);
    if (ogm.quality == 0 || mayLoop(originator)) {
      return;
    }
    if (ogm.sequence == originator.newestSequence
        && !Arrays.equals(originator.groups, ogm.groups)) {
      originator.groups = ogm.groups.clone();
    }
    boolean direct = sender == ogm.originator;
    boolean fromBest = originator.isReachedBy(sender) && via.quality > 0;
    Originator neighbour = known.get(sender);
    if (neighbour == null || (!direct && neighbour.best == null)) {
      return;
    }
    ogm.quality = (int) (ogm.quality * neighbour.linkQuality(rounds) * KEPT_PER_PENALTY);
    if (ogm.quality > 0) {
      weigh(originator, via, copy);
    }
    if (direct) {
      repeat(sender, fromBest ? Ogm.DIRECT : Ogm.DIRECT | Ogm.NOT_BEST);
    } else if (fromBest && ogm.quality > 0 && copy != Copy.SAME_PATH) {
      repeat(sender, 0);
    }
  }

  /** Whether the message has been through the next hop that this node already uses. */
  private boolean mayLoop(Originator originator) {
    return ogm.previous != ogm.originator
        && originator.isReachedBy(ogm.previous)
        && nextHop(ogm.previous) == ogm.previous;
  }

  private void weigh(Originator originator, Via via, Copy copy) {
    if (copy == Copy.FIRST) {
      originator.newestTtl = ogm.ttl;
      originator.sample(via, ogm.quality, copy);
    } else if (ogm.sequence == originator.newestSequence
        && ogm.ttl >= originator.newestTtl - MAX_DETOUR) {
      originator.sample(via, ogm.quality, copy);
    }
  }

  private void repeat(long sender, int flags) {
    if (ogm.ttl > 1) {
      ogm.ttl--;
      ogm.flags = flags;
      ogm.previous = sender;
      ogm.quality = (int) (ogm.quality * KEPT_PER_PENALTY);
      queue.addRepeat(ogm);
    }
  }
}
