package spbm.routing.node;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/** An immutable set of group addresses that is searched without allocation. */
public final class GroupSet {
  public static final GroupSet EMPTY = new GroupSet(List.of());

  private final GroupAddress[] sorted;

  public GroupSet(Collection<GroupAddress> groups) {
    sorted = groups.stream().distinct().sorted().toArray(GroupAddress[]::new);
  }

  public boolean contains(IpPacket packet) {
    return contains(packet.groupHigh(), packet.groupLow());
  }

  public boolean contains(long high, long low) {
    int first = 0;
    int last = sorted.length - 1;
    while (first <= last) {
      int middle = (first + last) >>> 1;
      GroupAddress group = sorted[middle];
      int order =
          group.high() != high
              ? Long.compareUnsigned(group.high(), high)
              : Long.compareUnsigned(group.low(), low);
      if (order == 0) {
        return true;
      } else if (order < 0) {
        first = middle + 1;
      } else {
        last = middle - 1;
      }
    }
    return false;
  }

  public List<GroupAddress> addresses() {
    return List.copyOf(Arrays.asList(sorted));
  }
}
