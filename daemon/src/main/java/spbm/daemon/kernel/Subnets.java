package spbm.daemon.kernel;

import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.List;
import spbm.routing.unicast.Subnet;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;

/** The subnets that an interface is in. */
public final class Subnets {
  private Subnets() {}

  /** Without the link-local ones, which every link has. None if there is no such interface. */
  public static List<Subnet> of(String name) {
    List<Subnet> subnets = new ArrayList<>();
    try {
      NetworkInterface device = NetworkInterface.getByName(name);
      for (InterfaceAddress each :
          device == null ? List.<InterfaceAddress>of() : device.getInterfaceAddresses()) {
        byte[] bytes = each.getAddress().getAddress();
        if (!each.getAddress().isLinkLocalAddress()) {
          subnets.add(
              new Subnet(
                  bytes.length == 4
                      ? GroupAddress.ipv4(Bytes.i32(bytes, 0))
                      : new GroupAddress(Bytes.i64(bytes, 0), Bytes.i64(bytes, 8)),
                  each.getNetworkPrefixLength()));
        }
      }
    } catch (SocketException e) {
      // The interface has just gone, and its addresses with it.
    }
    return subnets;
  }
}
