package spbm.routing.protocols.maodv;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.wire.DataPacket;

/** Packets that wait for a route discovery. */
final class HeldPackets {
  private static final int MAX_PACKETS = 256;
  private static final int MAX_BYTES = 256 * 1024;

  private final Node node;
  private final List<DataPacket> packets = new ArrayList<>();
  private int bytes;

  HeldPackets(Node node) {
    this.node = node;
  }

  void hold(DataPacket packet) {
    if (packets.size() == MAX_PACKETS || bytes + packet.ip().length() > MAX_BYTES) {
      node.count(Counter.DROP_TABLE_FULL);
      return;
    }
    DataPacket copy = new DataPacket();
    copy.copyFrom(packet);
    packets.add(copy);
    bytes += copy.ip().length();
  }

  /** Removes a group's packets, oldest first. */
  List<DataPacket> take(int group) {
    List<DataPacket> taken = packets.stream().filter(each -> each.groupBit() == group).toList();
    packets.removeIf(each -> each.groupBit() == group);
    taken.forEach(each -> bytes -= each.ip().length());
    return taken;
  }

  int size() {
    return packets.size();
  }
}
