package spbm.routing.protocols.spbm;

import spbm.routing.membership.Targets;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.parameters.Parameters;
import spbm.routing.repair.Floods;
import spbm.routing.repair.PacketCache;
import spbm.routing.repair.RepairBudget;
import spbm.routing.repair.Sequencer;
import spbm.routing.wire.DataPacket;

/**
 * Packets that found no route. Rescues are rare, so each flow's latest waits for a route or for its
 * rescue. Its number then shows the members what else they have missed.
 */
final class Stranded {
  private static final int MAX_FLOWS = 64;

  private final Node node;
  private final PacketCache cache;
  private final RepairBudget budget;
  private final Floods floods;
  private final Sender sender;
  private final LongMap<Waiting> byFlow = new LongMap<>();
  private final DataPacket cached = new DataPacket();

  /** Sends a packet to those of its targets that have a route now, and leaves the others in. */
  interface Sender {
    void retry(DataPacket packet, Targets targets);
  }

  private static final class Waiting {
    final Targets targets = new Targets();
    long key;
    long untilNanos;
    boolean rescued;
  }

  Stranded(Node node, PacketCache cache, RepairBudget budget, Floods floods, Sender sender) {
    this.node = node;
    this.cache = cache;
    this.budget = budget;
    this.floods = floods;
    this.sender = sender;
  }

  /** It waits for as long as it could be repaired, and speech only for a moment. */
  void add(DataPacket packet, Targets targets, boolean speech) {
    boolean rescued = floods.rescue(packet, targets);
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
    waiting.rescued = rescued;
  }

  /** An update may have brought the route that a packet waits for. */
  void retryAll() {
    for (int i = byFlow.size() - 1; i >= 0; i--) {
      if (!retry(byFlow.valueAt(i))) {
        byFlow.remove(byFlow.keyAt(i));
      }
    }
  }

  int size() {
    return byFlow.size();
  }

  /** Says whether the packet is to wait on. */
  private boolean retry(Waiting waiting) {
    if (node.nowNanos() > waiting.untilNanos
        || !cache.isRepairable(waiting.key)
        || !cache.read(waiting.key, cached)) {
      return false;
    }
    if (waiting.untilNanos == Timers.NEVER && !budget.hasAirToSpare()) {
      return true;
    }
    sender.retry(cached, waiting.targets);
    if (!waiting.rescued && floods.isRescueDue(waiting.targets)) {
      waiting.rescued = floods.rescue(cached, waiting.targets);
    }
    return waiting.targets.size() > 0;
  }
}
