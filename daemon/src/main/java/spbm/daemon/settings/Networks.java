package spbm.daemon.settings;

import java.math.BigInteger;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import spbm.routing.settings.Setting;

/** Reads a list of unicast networks. Each goes into a command, so it is written anew. */
final class Networks {
  private static final int MAX_NETWORKS = 256;
  private static final String BYTE = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final String FORM =
      "(" + BYTE + "(\\." + BYTE + "){3}|\\p{XDigit}{0,4}:[\\p{XDigit}:]{1,38})/\\d{1,3}";

  private Networks() {}

  static List<String> read(Object value) {
    List<String> networks = Setting.readList(value, Networks::readOne).stream().distinct().toList();
    if (networks.size() > MAX_NETWORKS) {
      throw Setting.expected("at most " + MAX_NETWORKS + " networks", networks.size());
    }
    return networks;
  }

  private static String readOne(Object value) {
    String text = Setting.readText(value);
    if (text.matches(FORM)) {
      String[] parts = text.split("/", -1);
      try {
        // In brackets, a text that is no address is never taken for a name to look up.
        boolean ipv6 = text.contains(":");
        InetAddress address = InetAddress.getByName(ipv6 ? "[" + parts[0] + "]" : parts[0]);
        int length = Integer.parseInt(parts[1]);
        int hostBits = (ipv6 ? 128 : 32) - length;
        if (hostBits >= 0
            && address.getAddress().length == (ipv6 ? 16 : 4)
            && new BigInteger(1, address.getAddress()).getLowestSetBit() >= hostBits
            && !address.isMulticastAddress()
            && !address.isLoopbackAddress()) {
          return address.getHostAddress().replaceFirst("(:0){2,}$", "::") + "/" + length;
        }
      } catch (UnknownHostException e) {
        // Refused below, with an example.
      }
    }
    throw Setting.expected(
        "a unicast network's first address and length, such as \"192.168.0.0/16\"", value);
  }
}
