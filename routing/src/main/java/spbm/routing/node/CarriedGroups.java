package spbm.routing.node;

import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/** Which groups cross the mesh, by {@code groups.carry} and {@code groups.ignore}. */
public final class CarriedGroups {
  private final GroupSet carry;
  private final GroupSet ignore;

  public CarriedGroups(Settings settings) {
    carry = new GroupSet(settings.get(MeshSettings.GROUPS_CARRY));
    ignore = new GroupSet(settings.get(MeshSettings.GROUPS_IGNORE));
  }

  public boolean includes(long high, long low) {
    return !ignore.contains(high, low)
        && (!GroupAddress.isLinkLocal(high, low) || carry.contains(high, low));
  }
}
