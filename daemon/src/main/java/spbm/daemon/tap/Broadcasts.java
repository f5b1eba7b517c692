package spbm.daemon.tap;

import java.util.List;
import spbm.daemon.port.InternetChecksum;
import spbm.routing.unicast.Subnet;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Writer;

/** Marks a subnet's broadcast as one for the mesh, and makes it fit the subnet where it arrives. */
final class Broadcasts {
  private static final int CHECKSUM = 10;
  private static final int DESTINATION = 16;

  private final Writer copy = new Writer();
  private final IpPacket restored = new IpPacket();

  /** For a packet that came in a broadcast frame. It changes the bytes and the view. */
  static void mark(IpPacket packet) {
    if (packet.isUnicast() && packet.groupHigh() == 0) {
      packet.array()[packet.offset() + IpPacket.BROADCAST_FLAG_OFFSET] |=
          (byte) IpPacket.BROADCAST_FLAG;
      packet.wrap(packet.array(), packet.offset(), packet.length());
    }
  }

  /**
   * The packet as it was sent, valid until the next call. Hosts ignore the broadcasts of other
   * subnets, so one of those goes to 255.255.255.255 instead.
   */
  IpPacket restore(IpPacket packet, List<Subnet> subnets) {
    byte[] bytes = copy.clear().bytes(packet.array(), packet.offset(), packet.length()).array();
    bytes[IpPacket.BROADCAST_FLAG_OFFSET] &= (byte) ~IpPacket.BROADCAST_FLAG;
    if (!isLocal(packet, subnets)) {
      int change = -InternetChecksum.sum(bytes, DESTINATION, 4);
      int udpChecksum = packet.udpPayloadOffset() - packet.offset() - 2;
      Bytes.put(bytes, DESTINATION, 4, -1);
      InternetChecksum.adjust(bytes, CHECKSUM, change);
      if (Bytes.u16(bytes, udpChecksum) != 0) {
        InternetChecksum.adjust(bytes, udpChecksum, change);
      }
    }
    restored.wrap(bytes, 0, packet.length());
    return restored;
  }

  private static boolean isLocal(IpPacket packet, List<Subnet> subnets) {
    for (int i = 0; i < subnets.size(); i++) {
      if (subnets.get(i).broadcastsTo(packet.groupLow())) {
        return true;
      }
    }
    return false;
  }
}
