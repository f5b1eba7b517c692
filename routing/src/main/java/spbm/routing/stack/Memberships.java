package spbm.routing.stack;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import spbm.routing.node.GroupBits;
import spbm.routing.node.GroupSet;
import spbm.routing.node.Router;
import spbm.routing.unicast.UnicastRoutes;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/** Shows a Router the programs' groups and the node's unicast addresses as one set of groups. */
final class Memberships implements UnicastRoutes {
  private final NodeState state;
  private final Router router;
  private final Consumer<IpPacket> entry;
  private List<GroupAddress> groups = List.of();
  private List<GroupAddress> addresses = List.of();
  private List<GroupAddress> replyGroups = List.of();

  Memberships(NodeState state, Router router, Consumer<IpPacket> entry) {
    this.state = state;
    this.router = router;
    this.entry = entry;
  }

  void setGroups(Collection<GroupAddress> wanted) {
    groups =
        wanted.stream().filter(each -> state.carried.includes(each.high(), each.low())).toList();
    apply();
  }

  /** Those on which the node itself awaits answers. */
  void setReplyGroups(List<GroupAddress> joined) {
    replyGroups = joined;
    apply();
  }

  @Override
  public void setAddresses(List<GroupAddress> joined) {
    addresses = joined;
    apply();
  }

  @Override
  public boolean hasMembers(int groupBit) {
    return router.hasMembers(groupBit);
  }

  @Override
  public void originate(IpPacket packet) {
    entry.accept(packet);
  }

  private void apply() {
    List<GroupAddress> joined = new ArrayList<>(groups);
    joined.addAll(addresses);
    joined.addAll(replyGroups);
    GroupSet all = new GroupSet(joined);
    if (!all.addresses().equals(state.groups.addresses())) {
      state.groups = all;
      state.groupBits = GroupBits.of(all);
      router.onGroupsChanged();
    }
  }
}
