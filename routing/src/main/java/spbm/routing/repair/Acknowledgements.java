package spbm.routing.repair;

import java.util.ArrayDeque;
import java.util.ArrayList;
import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;
import spbm.routing.wire.DataPacket;

/**
 * Packets whose next hops were asked to show that they have them. A hop does so by broadcasting the
 * packet on, or else with a short answer. There is one entry for each packet and hop.
 */
public final class Acknowledgements {
  /** The frame type of an answer: {@code | receipt:32 |}. */
  public static final int ANSWER = 2;

  private static final int MAX_WAITING = 64;

  private final Node node;
  private final Listener listener;
  private final ArrayList<Waiting> waiting = new ArrayList<>();
  private final ArrayDeque<Waiting> free = new ArrayDeque<>();

  /** Hears of the packets that stay unanswered. */
  public interface Listener {
    void onSilence(long key, Adjacency hop, Targets targets, boolean byBroadcast);
  }

  public Acknowledgements(Node node, Listener listener) {
    this.node = node;
    this.listener = listener;
  }

  /** Names a packet as it came. */
  public static int receipt(DataPacket packet) {
    return receipt(Sequencer.keyOf(packet), packet.hopLimit());
  }

  /** Tells the previous hop that a packet has come. */
  public void answer(long to, int receipt, boolean released) {
    (released ? node.beginControl(ANSWER) : node.beginBare(ANSWER)).u32(receipt);
    node.sendControl(to);
    node.count(RepairCounter.ANSWERS_SENT);
  }

  public boolean hasRoom() {
    return waiting.size() < MAX_WAITING;
  }

  public boolean isWaitingFor(Adjacency hop) {
    for (int i = 0; i < waiting.size(); i++) {
      if (waiting.get(i).hop == hop) {
        return true;
      }
    }
    return false;
  }

  /** Call it for a packet as it is sent. */
  public void await(
      DataPacket packet, Adjacency hop, Targets targets, boolean byBroadcast, boolean lone) {
    Waiting entry = free.isEmpty() ? new Waiting(hop) : free.pop();
    entry.key = Sequencer.keyOf(packet);
    entry.receipt = receipt(entry.key, packet.hopLimit() - 1);
    entry.hop = hop;
    entry.targets.copyFrom(targets);
    entry.byBroadcast = byBroadcast;
    long frameNanos = (long) (1000 * hop.expectedMicros(packet.ip().length()));
    // While a burst builds the queue up, its length says more than its age. The hop shares the air.
    long queuedNanos =
        Math.max(node.queueDelayNanos(hop.link()), 2 * frameNanos * node.sendBacklog(hop.link()));
    entry.timer.setIn(
        (lone ? Parameters.LONE_ACK_WAIT_NANOS : Parameters.ACK_WAIT_NANOS)
            + Math.min(
                Parameters.ACK_WAIT_FRAMES * frameNanos,
                Parameters.LONE_ACK_WAIT_NANOS + 2 * frameNanos)
            + queuedNanos);
    waiting.add(entry);
  }

  public void onAnswer(Adjacency hop, int receipt) {
    for (int i = waiting.size() - 1; i >= 0; i--) {
      if (waiting.get(i).hop == hop && waiting.get(i).receipt == receipt) {
        settle(i);
      }
    }
  }

  /** Stops waiting: the hop was heard sending the packet, or the driver has told its fate. */
  public void cancel(Adjacency hop, long key) {
    for (int i = waiting.size() - 1; i >= 0; i--) {
      if (waiting.get(i).hop == hop && waiting.get(i).key == key) {
        settle(i);
      }
    }
  }

  public int size() {
    return waiting.size();
  }

  /** Names one transmission of a packet: the hop limit on the air tells the hops apart. */
  private static int receipt(long key, int hopLimitOnAir) {
    return (int) (key >>> 32) + ((int) key << 8) + hopLimitOnAir;
  }

  private void settle(int index) {
    Waiting entry = waiting.remove(index);
    entry.timer.cancel();
    free.push(entry);
  }

  private final class Waiting {
    final Targets targets = new Targets();
    final Timers.Timer timer = node.timers().create(this::expire);
    Adjacency hop;
    long key;
    int receipt;
    boolean byBroadcast;

    Waiting(Adjacency hop) {
      this.hop = hop;
    }

    private void expire() {
      waiting.remove(this);
      listener.onSilence(key, hop, targets, byBroadcast);
      free.push(this);
    }
  }
}
