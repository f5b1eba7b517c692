package spbm.lab.testbed;

import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * The usual medium: a bridge in a namespace of its own, with a port for each radio, that passes a
 * frame only between nodes that hear each other. The nodes can see nothing of this.
 */
public final class Air implements Medium {
  private static final String BRIDGE = "air";
  private static final String SECOND_BRIDGE = "air2";

  /** Above the largest MTU that a node may give its radio. */
  private static final int MTU = 9000;

  @Override
  public void create(Namespace namespace, Topology topology) {
    // The air itself says nothing, and does not look into IP packets.
    namespace.sysctl("net.ipv6.conf.default.disable_ipv6", "1");
    namespace.ip(
        Stream.of(BRIDGE, SECOND_BRIDGE)
            .map(name -> "link add %s up mtu %d type bridge mcast_snooping 0".formatted(name, MTU))
            .toArray(String[]::new));
    namespace.sysctl("net.bridge.bridge-nf-call-iptables", "0");
    namespace.sysctl("net.bridge.bridge-nf-call-ip6tables", "0");
    namespace.nft(
        """
        table bridge air {
          set links { type ifname . ifname; }
          chain forward {
            type filter hook forward priority 0; policy drop;
            iifname . oifname @links accept
          }
        }
        """);
  }

  @Override
  public void attach(Namespace namespace, TestbedNode node) {
    connect(namespace, BRIDGE, port(node.number()), node, TestbedNode.RADIO, node.mac());
  }

  @Override
  public void attachSecond(Namespace namespace, TestbedNode node) {
    String port = secondPort(node.number());
    connect(namespace, SECOND_BRIDGE, port, node, TestbedNode.SECOND_RADIO, node.secondMac());
  }

  /** As on 802.11, a unicast frame reaches its addressee alone, whoever may forge that address. */
  private static void connect(
      Namespace home, String bridge, String port, TestbedNode node, String radio, String mac) {
    home.ip(
        "link add %s mtu %d type veth peer name %s address %s mtu 1500 netns %s"
            .formatted(port, MTU, radio, mac, node.namespace().name()),
        "link set %s master %s up".formatted(port, bridge),
        "link set %s type bridge_slave learning off".formatted(port));
    Commands.check("bridge", "-n", home.name(), "fdb", "add", mac, "dev", port, "master", "static");
  }

  /** Changes all links in one step. */
  @Override
  public void impose(Namespace namespace, Topology topology) {
    StringJoiner links = new StringJoiner(", ", "add element bridge air links { ", " }\n");
    links.setEmptyValue("");
    for (int from = 0; from < topology.size(); from++) {
      for (int to = 0; to < topology.size(); to++) {
        if (topology.reachesBySecondRadio(from, to)) {
          links.add("\"%s\" . \"%s\"".formatted(secondPort(from), secondPort(to)));
        }
        if (topology.reaches(from, to)) {
          links.add("\"%s\" . \"%s\"".formatted(port(from), port(to)));
        }
      }
    }
    namespace.nft("flush set bridge air links\n" + links + LossRules.of(topology, Air::port));
  }

  @Override
  public String monitor() {
    return BRIDGE;
  }

  private static String secondPort(int node) {
    return "second" + node;
  }

  private static String port(int node) {
    return "node" + node;
  }
}
