package spbm.routing.protocols.spbm;

import spbm.routing.membership.Targets;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;
import spbm.routing.repair.Sequencer;
import spbm.routing.wire.DataPacket;

/**
 * Each flow's latest packet that found no route, until one comes. Its number then shows the members
 * what else they have missed.
 */
final class Stranded {
  private static final int MAX_FLOWS = 64;

  private final Node node;
  private final LongMap<Waiting> byFlow = new LongMap<>();

  /** Sends a packet to those of its targets that have a route now. */
  interface Sender {
    /** Leaves the other targets in, and says whether the packet is done with. */
    boolean retry(long key, Targets targets);
  }

  Stranded(Node node) {
    this.node = node;
  }

  private static final class Waiting {
    final Targets targets = new Targets();
    long key;
    long untilNanos;
  }

  /** It waits for as long as it could be repaired, and speech only for a moment. */
  void keep(DataPacket packet, Targets targets, boolean speech) {
    Waiting waiting = byFlow.get(Sequencer.flowOf(packet));
    if (waiting == null) {
      if (byFlow.size() == MAX_FLOWS) {
        return;
      }
      waiting = new Waiting();
      byFlow.put(Sequencer.flowOf(packet), waiting);
    }
    waiting.key = Sequencer.keyOf(packet);
    waiting.untilNanos =
        speech ? node.nowNanos() + Parameters.SPEECH_ROUTE_WAIT_NANOS : Timers.NEVER;
    waiting.targets.copyFrom(targets);
  }

  void retryAll(Sender sender) {
    for (int i = byFlow.size() - 1; i >= 0; i--) {
      Waiting waiting = byFlow.valueAt(i);
      if (node.nowNanos() > waiting.untilNanos || sender.retry(waiting.key, waiting.targets)) {
        byFlow.remove(byFlow.keyAt(i));
      }
    }
  }

  int size() {
    return byFlow.size();
  }
}
