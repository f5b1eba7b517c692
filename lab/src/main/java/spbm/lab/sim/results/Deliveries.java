package spbm.lab.sim.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import spbm.routing.node.LongMap;

/** Sums up what became of a run's packets. */
public final class Deliveries {
  public long expected;
  public long withPath;
  public long deliveredWithPath;
  public double longestGapSeconds = Double.NaN;

  /** Sorted. */
  public final int[] delaysMicros;

  /** One sender's packets to one group, as one receiver sees them. */
  private static final class Wait {
    double sinceSeconds;
    int lastPacket = -1;
  }

  public Deliveries(List<Packet> packets) {
    IntStream.Builder delays = IntStream.builder();
    Map<List<Integer>, List<Packet>> flows = new LinkedHashMap<>();
    for (Packet packet : packets) {
      flows
          .computeIfAbsent(List.of(packet.group(), packet.sender()), key -> new ArrayList<>())
          .add(packet);
      for (int slot = 0; slot < packet.members.length; slot++) {
        if (packet.members[slot] != packet.sender()) {
          expected++;
          withPath += packet.hadPathAt(slot) ? 1 : 0;
          if (packet.arrivedAt(slot)) {
            deliveredWithPath += packet.hadPathAt(slot) ? 1 : 0;
            delays.add(packet.delayMicrosAt(slot));
          }
        }
      }
    }
    delaysMicros = delays.build().toArray();
    Arrays.sort(delaysMicros);
    flows.values().forEach(this::findGaps);
  }

  public double delayMillis(double quantile) {
    int count = delaysMicros.length;
    return count == 0 ? Double.NaN : delaysMicros[(int) (quantile * (count - 1))] / 1e3;
  }

  /**
   * A wait starts with the first packet that could have come, and again at each arrival. A time
   * without a path or without membership is no part of it.
   */
  private void findGaps(List<Packet> flow) {
    LongMap<Wait> waits = new LongMap<>();
    for (int index = 0; index < flow.size(); index++) {
      Packet packet = flow.get(index);
      for (int slot = 0; slot < packet.members.length; slot++) {
        if (packet.members[slot] != packet.sender() && packet.hadPathAt(slot)) {
          Wait wait = waits.get(packet.members[slot]);
          if (wait == null || wait.lastPacket != index - 1) {
            wait = new Wait();
            wait.sinceSeconds = packet.sentSeconds();
            waits.put(packet.members[slot], wait);
          }
          wait.lastPacket = index;
          extend(wait, packet, slot);
        }
      }
    }
  }

  private void extend(Wait wait, Packet packet, int slot) {
    boolean arrived = packet.arrivedAt(slot);
    double seconds = packet.sentSeconds() + (arrived ? packet.delayMicrosAt(slot) / 1e6 : 0);
    if (Double.isNaN(longestGapSeconds) || seconds - wait.sinceSeconds > longestGapSeconds) {
      longestGapSeconds = seconds - wait.sinceSeconds;
    }
    if (arrived) {
      wait.sinceSeconds = Math.max(wait.sinceSeconds, seconds);
    }
  }
}
