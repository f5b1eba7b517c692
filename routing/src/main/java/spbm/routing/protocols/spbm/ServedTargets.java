package spbm.routing.protocols.spbm;

import spbm.routing.membership.Targets;
import spbm.routing.wire.DataPacket;

/**
 * Which destinations of recent packets this node has served, so that a repeated frame starts no
 * second copy. Forgetting costs only airtime, since budgets end every copy.
 */
final class ServedTargets {
  private static final int SLOT_BITS = 9;

  private final long[] slots = new long[1 << SLOT_BITS];

  /** Copies the destinations that have not been served yet, and remembers them. */
  void keepNew(DataPacket packet, Targets arrived, Targets out) {
    out.clear();
    for (int i = 0; i < arrived.size(); i++) {
      // The hop limit is part of the key: a destination that comes round again must go on.
      long key =
          ((long) Handovers.receipt(packet, packet.hopLimit()) << 32)
              + arrived.member(i)
              + arrived.tier(i);
      int slot = (int) (key * 0x9e3779b97f4a7c15L >>> 64 - SLOT_BITS);
      if (slots[slot] != key) {
        slots[slot] = key;
        out.add(arrived, i);
      }
    }
  }
}
