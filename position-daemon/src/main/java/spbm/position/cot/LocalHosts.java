package spbm.position.cot;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Tells the hosts beside this node from those that the mesh brings.
 *
 * <p>The mesh delivers a datagram unchanged, and a gateway even puts it on the LAN, whose subnet a
 * distant LAN may share. But only a host that is really on the link answers ARP for itself.
 */
final class LocalHosts {
  private static final Path ARP_TABLE = Path.of("/proc/net/arp");
  private static final int DISCARD_PORT = 9;
  private static final int COMPLETE = 0x2;

  /** A gateway's frames come from such an address, also when it answers for a distant host. */
  private static final String GATEWAY_MAC = "ee:53:50";

  private LocalHosts() {}

  /** Whether it is this machine, or is known on a link that is not one of the mesh's. */
  static boolean isBeside(InetAddress host, List<String> meshInterfaces) throws IOException {
    if (host.isLoopbackAddress() || NetworkInterface.getByInetAddress(host) != null) {
      return true;
    }
    for (String line : Files.readAllLines(ARP_TABLE)) {
      // Address, hardware type, flags, MAC, mask, interface.
      String[] entry = line.split("\\s+");
      if (entry[0].equals(host.getHostAddress())
          && (Integer.decode(entry[2]) & COMPLETE) != 0
          && !entry[3].startsWith(GATEWAY_MAC)
          && !meshInterfaces.contains(entry[5])) {
        return true;
      }
    }
    return false;
  }

  /**
   * Has the kernel ask for the host, or check its entry, by sending it a byte to discard. Nothing
   * is sent, and the answer is false, unless the address belongs to one of this node's LANs.
   */
  static boolean askFor(InetAddress host, List<String> meshInterfaces) throws IOException {
    try (DatagramSocket socket = new DatagramSocket()) {
      // Connecting sends nothing, and shows which way the kernel would take.
      socket.connect(new InetSocketAddress(host, DISCARD_PORT));
      NetworkInterface way = NetworkInterface.getByInetAddress(socket.getLocalAddress());
      if (way == null
          || meshInterfaces.contains(way.getName())
          || way.getInterfaceAddresses().stream().noneMatch(own -> isInSubnet(host, own))) {
        return false;
      }
      socket.send(new DatagramPacket(new byte[1], 1));
      return true;
    } catch (SocketException noRoute) {
      return false;
    }
  }

  private static boolean isInSubnet(InetAddress host, InterfaceAddress own) {
    return own.getAddress() instanceof Inet4Address
        && host instanceof Inet4Address
        && Integer.numberOfLeadingZeros(bits(host) ^ bits(own.getAddress()))
            >= own.getNetworkPrefixLength();
  }

  private static int bits(InetAddress address) {
    return ByteBuffer.wrap(address.getAddress()).getInt();
  }
}
