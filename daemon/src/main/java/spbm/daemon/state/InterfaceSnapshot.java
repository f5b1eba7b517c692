package spbm.daemon.state;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;
import spbm.routing.node.Node;
import spbm.routing.wire.LinkAddress;

/** One interface as the Router sees it. The figures are those of {@link LinkStatus}. */
public record InterfaceSnapshot(
    String name,
    long mac,
    boolean carrier,
    int mtu,
    LinkType type,
    int broadcastKbit,
    double busyShare,
    boolean reportsFailures,
    List<Heard> neighbours) {

  public record Heard(long mac, int unicastKbit, int signalDbm) {}

  static List<InterfaceSnapshot> allOf(Node node, List<String> names) {
    List<InterfaceSnapshot> all = new ArrayList<>();
    for (int link = 0; link < node.linkCount(); link++) {
      LinkStatus status = node.linkStatus(link);
      List<Heard> heard = new ArrayList<>();
      for (int i = 0; i < node.neighbours().size(); i++) {
        long address = node.neighbours().at(i).id();
        long mac = LinkAddress.mac(address);
        if (LinkAddress.link(address) == link) {
          heard.add(new Heard(mac, status.unicastKbit(mac), status.signalDbm(mac)));
        }
      }
      all.add(
          new InterfaceSnapshot(
              names.get(link),
              node.linkMac(link),
              status.hasCarrier(),
              status.mtu(),
              status.type(),
              status.broadcastKbit(),
              status.busyShare(),
              status.reportsFailures(),
              heard));
    }
    return all;
  }
}
