package spbm.routing.repair;

import java.util.Objects;
import spbm.routing.node.LongMap;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.parameters.SpbmSettings;
import spbm.routing.wire.GroupAddress;

/**
 * Since when this node has wanted each group. It asks for no packet from before that: a program
 * must not get what was sent before it joined, nor again what it had before the daemon restarted.
 */
final class JoinTimes {
  private final Node node;
  private final long windowNanos;
  private long startedNanos = Timers.NEVER;
  private LongMap<Long> sinceNanos = new LongMap<>();

  JoinTimes(Node node) {
    this.node = node;
    windowNanos = node.settings().nanos(SpbmSettings.REPAIR_WINDOW);
  }

  boolean isJustStarted() {
    return node.nowNanos() - startedNanos < windowNanos;
  }

  void onGroupsChanged() {
    startedNanos = Math.min(startedNanos, node.nowNanos());
    LongMap<Long> next = new LongMap<>();
    for (int bit : node.groupBits().toArray()) {
      next.put(bit, Objects.requireNonNullElse(sinceNanos.get(bit), node.nowNanos()));
    }
    sinceNanos = next;
  }

  boolean hasListenedSince(int groupBit, long nanos) {
    Long since = sinceNanos.get(groupBit);
    return since == null ? groupBit == GroupAddress.EVERYONE.bit() : since <= nanos;
  }

  /** Whether the join is older than any packet that a neighbour may still have. */
  boolean isEstablished(int groupBit) {
    return hasListenedSince(groupBit, node.nowNanos() - windowNanos);
  }
}
