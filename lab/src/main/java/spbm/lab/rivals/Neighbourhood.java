package spbm.lab.rivals;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * OLSR's hellos, and what they tell of the nodes one and two hops off. A node's address is the low
 * 32 bits of its ID, so that a hello is as long as the real one over IPv4.
 *
 * <pre>
 * 0          2         48
 * | sequence | padding | lists: | link code | count | address, and with E-CDS its degree ...
 *                                 2           2       4                           1
 * </pre>
 */
final class Neighbourhood {
  static final int HELLO = 1;

  /** The headers of IP (20), UDP (8), an OLSR packet (4), a message (12) and a hello (4). */
  private static final int HEADER_BYTES = 48;

  /** A hello leaves within this share of its interval, as in nrlolsr. */
  private static final double JITTER_SHARE = 0.5;

  private static final int ONE_WAY = 1;
  private static final int TWO_WAY = 2;
  private static final int PICKED = 3;

  private final Node node;
  private final boolean picksRelays;
  private final long intervalNanos;
  private final Hysteresis hysteresis;
  private final Map<Integer, Heard> heard = new HashMap<>();
  private final Timers.Timer timer;
  private final Writer hello = new Writer();
  private long periodStartNanos;
  private int sequence;
  private boolean changed;
  private Set<Integer> relays = Set.of();
  private boolean essential;

  /** With {@code picksRelays} hellos name S-MPR's relays; without, they carry E-CDS's degrees. */
  Neighbourhood(Node node, boolean picksRelays, long intervalNanos, Hysteresis hysteresis) {
    this.node = node;
    this.picksRelays = picksRelays;
    this.intervalNanos = intervalNanos;
    this.hysteresis = hysteresis;
    timer = node.timers().create(this::sendHello);
  }

  void start() {
    periodStartNanos = node.nowNanos() + node.jitter(intervalNanos);
    timer.setIn(periodStartNanos - node.nowNanos());
  }

  boolean isTwoWay(long neighbour) {
    return codeFrom(neighbour) != 0;
  }

  boolean isPickedBy(long neighbour) {
    return codeFrom(neighbour) == PICKED;
  }

  boolean isEssential() {
    elect();
    return essential;
  }

  int size() {
    return heard.size();
  }

  void onHello(Frame frame) {
    Reader in = frame.message();
    int number = in.u16();
    in.skip(HEADER_BYTES - 2);
    int codeForUs = 0;
    Map<Integer, Integer> twoWay = new HashMap<>();
    while (in.remaining() > 0) {
      int code = in.u16();
      for (int left = in.u16(); left > 0; left--) {
        int address = in.i32();
        int degree = picksRelays ? 0 : in.u8();
        codeForUs = address == (int) node.id() ? code : codeForUs;
        if (code != ONE_WAY) {
          twoWay.put(address, degree);
        }
      }
    }
    if (!in.ok()) {
      node.count(Counter.DROP_MALFORMED);
      return;
    }
    Heard sender = heard.computeIfAbsent((int) frame.sender(), unused -> new Heard(number));
    changed |= (sender.codeForUs == 0) != (codeForUs == 0) || !sender.twoWay.equals(twoWay);
    sender.codeForUs = codeForUs;
    sender.twoWay = twoWay;
    sender.onHello(number);
  }

  /** What a usable neighbour last said of this node; 0 if nothing. */
  private int codeFrom(long neighbour) {
    Heard entry = heard.get((int) neighbour);
    return entry != null && entry.usable ? entry.codeForUs : 0;
  }

  private void elect() {
    if (changed) {
      changed = false;
      Map<Integer, Map<Integer, Integer>> neighbours = new HashMap<>();
      heard.forEach(
          (address, entry) -> {
            if (isTwoWay(address)) {
              neighbours.put(address, entry.twoWay);
            }
          });
      if (picksRelays) {
        relays = RelaySets.multipointRelays((int) node.id(), neighbours);
      } else {
        essential = RelaySets.isEssential((int) node.id(), neighbours);
      }
    }
  }

  private void sendHello() {
    heard.values().forEach(Heard::noteSilence);
    changed |= heard.values().removeIf(Heard::isExpired);
    elect();
    Rivals.padTo(hello.clear().u16(sequence++), HEADER_BYTES);
    for (int code = ONE_WAY; code <= PICKED; code++) {
      writeList(code);
    }
    node.beginControl(HELLO).bytes(hello);
    node.sendControl(NodeId.BROADCAST);
    periodStartNanos += intervalNanos;
    timer.setIn(
        periodStartNanos - node.nowNanos() + node.jitter((long) (JITTER_SHARE * intervalNanos)));
  }

  private void writeList(int code) {
    List<Map.Entry<Integer, Heard>> listed =
        heard.entrySet().stream()
            .filter(each -> each.getValue().usable && codeFor(each.getKey()) == code)
            .toList();
    if (!listed.isEmpty()) {
      hello.u16(code).u16(listed.size());
    }
    for (Map.Entry<Integer, Heard> each : listed) {
      hello.u32(each.getKey());
      if (!picksRelays) {
        hello.u8(Math.min(255, each.getValue().twoWay.size()));
      }
    }
  }

  private int codeFor(int address) {
    if (relays.contains(address)) {
      return PICKED;
    }
    return isTwoWay(address) ? TWO_WAY : ONE_WAY;
  }

  /** A node whose hellos arrive. */
  private final class Heard {
    Map<Integer, Integer> twoWay = Map.of();
    int codeForUs;
    boolean usable;
    private double quality;
    private int lastNumber;
    private long lastNanos;
    private int lossesCounted;

    Heard(int firstNumber) {
      lastNumber = firstNumber - 1;
    }

    void onHello(int number) {
      // A longer gap is a neighbour that has started again: silence would have ended the entry.
      countLosses(Math.min((number - lastNumber - 1) & 0xffff, hysteresis.holdIntervals));
      rate(1);
      lastNumber = number;
      lastNanos = node.nowNanos();
      lossesCounted = hysteresis.lossesForgiven;
    }

    void noteSilence() {
      countLosses((int) ((double) (node.nowNanos() - lastNanos) / intervalNanos - JITTER_SHARE));
    }

    boolean isExpired() {
      return node.nowNanos() - lastNanos > hysteresis.holdIntervals * intervalNanos;
    }

    private void countLosses(int inARow) {
      for (; lossesCounted < inARow; lossesCounted++) {
        rate(0);
      }
    }

    private void rate(int success) {
      quality = hysteresis.weightOfPast * quality + (1 - hysteresis.weightOfPast) * success;
      boolean now = usable ? quality >= hysteresis.downBelow : quality > hysteresis.upAbove;
      changed |= now != usable;
      usable = now;
    }
  }
}
