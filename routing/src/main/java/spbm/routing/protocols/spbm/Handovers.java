package spbm.routing.protocols.spbm;

import java.util.ArrayDeque;
import java.util.ArrayList;
import org.jspecify.annotations.Nullable;
import spbm.routing.membership.Peer;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.node.TokenBucket;
import spbm.routing.wire.DataPacket;

/** Packets that wait for their next hops to answer. */
final class Handovers {
  private static final int MAX_WAITING = 64;

  /** At high rates only a sample is held, which still shows a dead neighbour at once. */
  private static final long SPACING_NANOS = 4 * Timers.MILLISECOND;

  private static final int BURST = 32;
  private static final long MIN_WAIT_NANOS = 80 * Timers.MILLISECOND;
  private static final long MAX_WAIT_NANOS = 300 * Timers.MILLISECOND;

  /** A large packet needs time to cross the slowest radio, at 1 Mbit/s. */
  private static final long NANOS_PER_BYTE = 8000;

  /** A ping cannot overtake the ten frames or so in the driver, and nor can its answer. */
  private static final int FRAMES_AHEAD = 20;

  private static final int FRAME_BYTES = 1500;

  private final Node node;
  private final Listener listener;
  private final ArrayList<Waiting> waiting = new ArrayList<>();
  private final ArrayDeque<Waiting> free = new ArrayDeque<>();
  private final Plan branch = new Plan();
  private final TokenBucket checks;
  private long meanDelayNanos;
  private long delaySpreadNanos;

  interface Listener {
    /** The one hop of {@code branch} did not answer; {@code unicasts} of the packet went to it. */
    void onSilence(DataPacket packet, Plan branch, int unicasts, long sentNanos);
  }

  Handovers(Node node, Listener listener) {
    this.node = node;
    this.listener = listener;
    checks = new TokenBucket(node.timers(), BURST, SPACING_NANOS);
  }

  /** Names one transmission of a packet: the hop limit on the air tells the hops apart. */
  static int receipt(DataPacket packet, int hopLimitOnAir) {
    long mixed = (packet.origin() * 0x9e3779b97f4a7c15L + packet.epoch()) * 0xff51afd7ed558ccdL;
    return (int) (mixed >>> 32) + (packet.sequence() << 8) + hopLimitOnAir;
  }

  /** Whether one more packet may be held. */
  boolean admits(boolean repeat) {
    return waiting.size() < MAX_WAITING && (repeat || checks.take());
  }

  void await(DataPacket packet, Plan plan, int unicasts) {
    Waiting entry = free.isEmpty() ? new Waiting() : free.pop();
    entry.packet.copyFrom(packet);
    entry.receipt = receipt(packet, packet.hopLimit() - 1);
    entry.unicasts = unicasts;
    entry.sentNanos = node.nowNanos();
    entry.plan.clear();
    entry.silent.clear();
    for (int i = 0; i < plan.hops.size(); i++) {
      entry.plan.copyBranch(plan, plan.hops.get(i));
      entry.silent.add(plan.hops.get(i));
    }
    entry.pinged = false;
    entry.timer.setIn(waitNanos() + packet.ip().length() * NANOS_PER_BYTE);
    waiting.add(entry);
  }

  /** Notes an answer, and says whether one was awaited. */
  boolean answered(long neighbour, int receipt) {
    Waiting entry = settle(neighbour, receipt);
    if (entry != null) {
      long error = node.nowNanos() - entry.sentNanos - meanDelayNanos;
      meanDelayNanos += error / 8;
      delaySpreadNanos += (Math.abs(error) - delaySpreadNanos) / 4;
    }
    return entry != null;
  }

  /** Stops waiting, because the radio has reported the outcome. */
  void cancel(long neighbour, int receipt) {
    settle(neighbour, receipt);
  }

  int size() {
    return waiting.size();
  }

  private long waitNanos() {
    return Math.max(
        MIN_WAIT_NANOS, Math.min(MAX_WAIT_NANOS, meanDelayNanos + 4 * delaySpreadNanos));
  }

  private int largestFrameBytes() {
    int largest = 0;
    for (int i = 0; i < waiting.size(); i++) {
      largest = Math.max(largest, waiting.get(i).packet.ip().length());
    }
    return Math.min(FRAME_BYTES, largest);
  }

  /** Asks for a sign of life, unless one came or was asked for since that time. */
  private void ping(Peer hop, long sinceNanos) {
    if (hop.heardNanos() < sinceNanos && hop.pingedNanos() < sinceNanos) {
      hop.pinged(node.nowNanos());
      node.beginControl(SpbmRouter.PING);
      node.sendControl(hop.id());
      node.count(SpbmCounter.PINGS_SENT);
    }
  }

  private @Nullable Waiting settle(long neighbour, int receipt) {
    for (int i = 0; i < waiting.size(); i++) {
      Waiting entry = waiting.get(i);
      for (int h = 0; entry.receipt == receipt && h < entry.silent.size(); h++) {
        if (entry.silent.get(h).id() == neighbour) {
          entry.silent.remove(h);
          if (entry.silent.isEmpty()) {
            entry.timer.cancel();
            free.push(waiting.remove(i));
          }
          return entry;
        }
      }
    }
    return null;
  }

  private final class Waiting {
    final DataPacket packet = new DataPacket();
    final Plan plan = new Plan();
    final ArrayList<Peer> silent = new ArrayList<>();
    final Timers.Timer timer = node.timers().create(this::expire);
    int receipt;
    int unicasts;
    long sentNanos;
    boolean pinged;

    private void expire() {
      // Behind a queue, the frame may not even have left yet. A ping overtakes it.
      if (node.sendBacklog() > 0 && !pinged) {
        pinged = true;
        for (int i = 0; i < silent.size(); i++) {
          ping(silent.get(i), sentNanos);
        }
        timer.setIn(waitNanos() + FRAMES_AHEAD * largestFrameBytes() * NANOS_PER_BYTE);
        return;
      }
      waiting.remove(this);
      for (int i = 0; i < silent.size(); i++) {
        branch.clear().copyBranch(plan, silent.get(i));
        listener.onSilence(packet, branch, unicasts, sentNanos);
      }
      free.push(this);
    }
  }
}
