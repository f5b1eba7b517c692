package spbm.routing.unicast;

import java.util.List;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/** What unicast needs of the Router. It is never called from inside the Router. */
public interface UnicastRoutes {
  void originate(IpPacket packet);

  boolean hasMembers(int groupBit);

  /** All the addresses of which the node is to be a member, beside its programs' groups. */
  void setAddresses(List<GroupAddress> addresses);
}
