package spbm.routing.protocols.cbf;

import java.util.ArrayDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.Counter;
import spbm.routing.node.LongMap;
import spbm.routing.node.Neighbours;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.wire.DataPacket;

/** The bounded memory of recent packets. Its parts are reused, so a warm node allocates nothing. */
final class PacketStates {
  private static final int MAX_PACKETS = 2048;
  private static final int MAX_LEGS = 16_384;
  private static final int MAX_HELD_BYTES = 4 << 20;

  /** The buffers of larger packets are left to the collector, so that the pool stays small. */
  private static final int MAX_POOLED_BYTES = 2048;

  private final Node node;
  private final Consumer<PacketState> onDue;
  private final LongMap<PacketState> table = new LongMap<>();
  private final ArrayDeque<PacketState> freePassages = new ArrayDeque<>();
  private final ArrayDeque<Leg> freeLegs = new ArrayDeque<>();
  private final ArrayDeque<DataPacket> freePackets = new ArrayDeque<>();
  private int legs;
  private int heldBytes;
  private int hand;

  PacketStates(Node node, Consumer<PacketState> onDue) {
    this.node = node;
    this.onDue = onDue;
  }

  /** Finds or starts a packet's passage. Null, and counted, when all that are kept are in use. */
  @Nullable PacketState open(long origin, int epoch, int sequence) {
    long key = (origin * 0x9e3779b97f4a7c15L + epoch) * 0xbf58476d1ce4e5b9L + sequence;
    PacketState passage = table.get(key);
    if (passage != null) {
      return passage;
    }
    while (table.size() >= MAX_PACKETS || legs >= MAX_LEGS * 3 / 4) {
      if (!forgetOne()) {
        node.count(Counter.DROP_TABLE_FULL);
        return null;
      }
    }
    passage = freePassages.isEmpty() ? new PacketState(node.timers(), onDue) : freePassages.pop();
    passage.key = key;
    passage.origin = origin;
    passage.epoch = epoch;
    passage.sequence = sequence;
    table.put(key, passage);
    return passage;
  }

  /** Finds or starts a leg. Null, and counted, when there is no room. */
  @Nullable Leg leg(PacketState passage, Aim aim) {
    for (int i = 0; i < passage.legs.size(); i++) {
      Leg leg = passage.legs.get(i);
      if (leg.aim.member == aim.member && leg.aim.tier == aim.tier) {
        return leg;
      }
    }
    if (legs == MAX_LEGS || passage.legs.size() == 2 * Neighbours.LIMIT) {
      node.count(Counter.DROP_TABLE_FULL);
      return null;
    }
    Leg leg = freeLegs.isEmpty() ? new Leg() : freeLegs.pop();
    leg.adopt(aim);
    passage.legs.add(leg);
    legs++;
    return leg;
  }

  /** Keeps a copy of the packet. False, and counted, when there is no room. */
  boolean hold(PacketState passage, DataPacket packet) {
    if (passage.packet == null) {
      if (heldBytes + packet.ip().length() > MAX_HELD_BYTES) {
        node.count(Counter.DROP_TABLE_FULL);
        return false;
      }
      heldBytes += packet.ip().length();
      passage.packet = freePackets.isEmpty() ? new DataPacket() : freePackets.pop();
      passage.packet.copyFrom(packet);
    }
    return true;
  }

  void releasePacket(PacketState passage) {
    DataPacket packet = passage.packet;
    if (packet != null) {
      passage.packet = null;
      heldBytes -= packet.ip().length();
      if (packet.ip().length() <= MAX_POOLED_BYTES) {
        freePackets.push(packet);
      }
    }
  }

  void forget(PacketState passage) {
    releasePacket(passage);
    passage.timer.cancel();
    boolean grown = passage.legs.size() > 64;
    legs -= passage.legs.size();
    while (!passage.legs.isEmpty()) {
      freeLegs.push(passage.legs.remove(passage.legs.size() - 1));
    }
    table.remove(passage.key);
    if (!grown) {
      freePassages.push(passage);
    }
  }

  int size() {
    return table.size();
  }

  private boolean forgetOne() {
    for (int step = 0; step < table.size(); step++) {
      hand = (hand + 1) % table.size();
      if (table.valueAt(hand).nextDueNanos() == Timers.NEVER) {
        forget(table.valueAt(hand));
        return true;
      }
    }
    return false;
  }
}
