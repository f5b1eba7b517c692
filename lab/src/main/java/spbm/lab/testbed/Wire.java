package spbm.lab.testbed;

import java.util.List;
import spbm.routing.wire.NodeId;

/**
 * A cable between two nodes, or a VXLAN tunnel over one. Each end is named after the node at the
 * other, as {@code eth3} or {@code vxlan3}, and has no IP address.
 */
public record Wire(int one, int other, boolean tunnel) {
  private static final long FIRST_MAC = 0x0200_0100_0001L;

  boolean touches(int node) {
    return node == one || node == other;
  }

  boolean joins(int first, int second) {
    return first != second && touches(first) && touches(second);
  }

  /** The interface that the daemon of that node gets. */
  public String interfaceAt(int node) {
    return (tunnel ? "vxlan" : "eth") + farEnd(node);
  }

  void create(Testbed testbed) {
    testbed
        .node(one)
        .namespace()
        .ip(
            "link add %s type veth peer name %s netns %s"
                .formatted(cableAt(one), cableAt(other), testbed.node(other).namespace().name()));
    for (int node : List.of(one, other)) {
      Namespace namespace = testbed.node(node).namespace();
      if (tunnel) {
        namespace.ip(
            "address add %s peer %s dev %s"
                .formatted(underlay(node), underlay(farEnd(node)), cableAt(node)),
            "link add %s mtu 1450 type vxlan id %d local %s remote %s dstport 4789"
                .formatted(
                    interfaceAt(node),
                    Math.min(one, other) << 8 | Math.max(one, other),
                    underlay(node),
                    underlay(farEnd(node))),
            "link set %s up".formatted(cableAt(node)));
      }
      String mac = NodeId.format(FIRST_MAC + ((long) farEnd(node) << 8) + node);
      namespace.ip("link set %s address %s addrgenmode none".formatted(interfaceAt(node), mac));
      namespace.ip("link set %s up".formatted(interfaceAt(node)));
    }
  }

  /** The far end of a cable loses its carrier. A tunnel's ends notice nothing. */
  void setPlugged(Testbed testbed, boolean plugged) {
    testbed.node(one).namespace().ip("link set " + cableAt(one) + (plugged ? " up" : " down"));
  }

  private int farEnd(int node) {
    return node == one ? other : one;
  }

  private String cableAt(int node) {
    return (tunnel ? "wan" : "eth") + farEnd(node);
  }

  private String underlay(int node) {
    return "10.78." + farEnd(node) + "." + (node + 1);
  }
}
