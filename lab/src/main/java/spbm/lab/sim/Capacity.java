package spbm.lab.sim;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.field.Channel;
import spbm.routing.wire.UdpPackets;

/**
 * What the air can take, whatever the protocol: the rate at which a good tree, of broadcasts or of
 * unicasts, would fill it. The tree knows the true links at the start, and has no header, no loss
 * and never two frames at once.
 */
final class Capacity {
  private Capacity() {}

  /** For each sender of one flow's groups. */
  static double packetsPerSecond(World world, List<Layout.Group> groups) {
    int bytes = groups.get(0).flow().get(ScenarioKeys.PAYLOAD) + UdpPackets.IPV4_PAYLOAD_OFFSET;
    long nanos = 0;
    for (Layout.Group group : groups) {
      int[] members = group.receivers().stream().mapToInt(Integer::intValue).toArray();
      for (int sender : group.senders()) {
        int frames = world.topology.goodTreeFrames(sender, members);
        long broadcasts = Math.max(1, frames) * world.spectrum.broadcastNanos(bytes);
        nanos +=
            frames == 0
                ? broadcasts
                : Math.min(broadcasts, unicastTreeNanos(world, sender, members, bytes));
      }
    }
    return 1e9 / nanos;
  }

  /** Attaches the nearest member next. The nodes on its path then count as no distance at all. */
  private static long unicastTreeNanos(World world, int sender, int[] members, int bytes) {
    BitSet waiting = new BitSet();
    Arrays.stream(members).forEach(waiting::set);
    long[] distances = new long[world.stations.length];
    Arrays.fill(distances, Long.MAX_VALUE);
    distances[sender] = 0;
    int[] parents = new int[distances.length];
    BitSet open = new BitSet();
    open.set(sender);
    long total = 0;
    while (!open.isEmpty() && !waiting.isEmpty()) {
      int node = open.stream().reduce((a, b) -> distances[b] < distances[a] ? b : a).orElseThrow();
      if (waiting.get(node)) {
        waiting.clear(node);
        total += distances[node];
        for (int hop = node; distances[hop] != 0; hop = parents[hop]) {
          distances[hop] = 0;
          open.set(hop);
        }
      }
      open.clear(node);
      Channel channel = world.channel;
      for (int i = 0, count = channel.reach(node); i < count; i++) {
        int next = channel.listener(i);
        long distance = distances[node] + world.spectrum.unicastNanos(bytes, channel.weakness(i));
        if (distance < distances[next] && channel.hearsBack(node, i)) {
          distances[next] = distance;
          parents[next] = node;
          open.set(next);
        }
      }
    }
    return total;
  }
}
