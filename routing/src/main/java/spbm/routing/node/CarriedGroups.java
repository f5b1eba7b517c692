package spbm.routing.node;

import java.util.BitSet;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/**
 * Which groups cross the mesh, by {@code groups.carry} and {@code groups.ignore}, and which
 * broadcasts, by {@code broadcast.ports}.
 */
public final class CarriedGroups {
  private final GroupSet carry;
  private final GroupSet ignore;
  private final BitSet broadcastPorts = new BitSet(0);

  public CarriedGroups(Settings settings) {
    carry = new GroupSet(settings.get(MeshSettings.GROUPS_CARRY));
    ignore = new GroupSet(settings.get(MeshSettings.GROUPS_IGNORE));
    settings.get(MeshSettings.BROADCAST_PORTS).forEach(broadcastPorts::set);
  }

  /** Never true of unicast. */
  public boolean includes(IpPacket packet) {
    return packet.isBroadcast()
        ? broadcastPorts.get(packet.destinationPort())
        : includes(packet.groupHigh(), packet.groupLow());
  }

  public boolean includes(long high, long low) {
    return GroupAddress.isMulticast(high, low)
        && !ignore.contains(high, low)
        && (!GroupAddress.isLinkLocal(high, low) || carry.contains(high, low));
  }
}
