package spbm.daemon.driver;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import spbm.daemon.shim.Shim;

/** The three questions that the daemon has for Linux's 802.11 stack; see linux/nl80211.h. */
final class Nl80211 {
  private static final int GET_INTERFACE = 5;
  private static final int GET_STATION = 17;
  private static final int GET_SURVEY = 50;
  private static final int IFINDEX = 3;

  private final GenericNetlink netlink;
  private int family;

  Nl80211(Shim shim) {
    netlink = new GenericNetlink(shim);
  }

  /** One answer for a radio, and none for any other interface. */
  List<Attributes> describe(int interfaceIndex) {
    if (family == 0) {
      family = netlink.family("nl80211");
    }
    return family == 0 ? List.of() : ask(GET_INTERFACE, false, interfaceIndex);
  }

  List<Attributes> stations(int interfaceIndex) {
    return ask(GET_STATION, true, interfaceIndex);
  }

  List<Attributes> survey(int interfaceIndex) {
    return ask(GET_SURVEY, true, interfaceIndex);
  }

  /** A family gets a new number when its module is loaded again. */
  void forgetFamily() {
    family = 0;
  }

  private List<Attributes> ask(int command, boolean dump, int interfaceIndex) {
    ByteBuffer index = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.nativeOrder());
    return netlink.ask(family, command, dump, IFINDEX, index.putInt(interfaceIndex).array());
  }
}
