package spbm.system.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.Medium;
import spbm.lab.testbed.Namespace;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;
import spbm.system.harness.Wait;

/**
 * Radios of {@code mac80211_hwsim}, under Linux's real 802.11 stack. It reloads that module, so it
 * belongs in the guest that {@code make test-radio} boots.
 */
final class EmulatedRadios implements Medium {
  private static final String MONITOR = "hwsim0";
  private static final String PHYS = "/sys/class/ieee80211/";

  /** The nodes' first radios, and then the second ones. */
  private List<String> phys = List.of();

  private int nextSecond;

  @Override
  public void create(Namespace home, Topology topology) {
    nextSecond = topology.size();
    long seconds = IntStream.range(0, nextSecond).filter(topology::hasSecondRadio).count();
    Commands.check("modprobe", "--remove", "mac80211_hwsim");
    Commands.check("modprobe", "mac80211_hwsim", "radios=" + (nextSecond + seconds));
    phys = List.of(new File(PHYS).list());
    Commands.check("ip", "link", "set", MONITOR, "netns", home.name());
    home.ip("link set " + MONITOR + " up");
  }

  @Override
  public void attach(Namespace home, TestbedNode node) {
    handOver(phys.get(node.number()), node, TestbedNode.RADIO, node.mac());
  }

  @Override
  public void attachSecond(Namespace home, TestbedNode node) {
    handOver(phys.get(nextSecond++), node, TestbedNode.SECOND_RADIO, node.secondMac());
  }

  private static void handOver(String phy, TestbedNode node, String name, String mac) {
    String device = new File(PHYS + phy + "/device/net").list()[0];
    // Under its own name it might clash with a radio that the node has already.
    Commands.check("ip", "link", "set", device, "name", "arriving");
    Commands.check("iw", "phy", phy, "set", "netns", "name", node.namespace().name());
    node.namespace().ip("link set arriving address %s name %s".formatted(mac, name));
  }

  /**
   * Radios hear each other if their groups share a bit, so each link gets a bit of its own. Second
   * radios have every bit, and only their channel keeps them apart.
   */
  @Override
  public void impose(Namespace home, Topology topology) {
    long[] groups = new long[phys.size()];
    Arrays.fill(groups, topology.size(), groups.length, -1);
    int bit = 0;
    for (int one = 0; one < topology.size(); one++) {
      for (int other = one + 1; other < topology.size(); other++, bit++) {
        if (topology.reaches(one, other)) {
          groups[one] |= 1L << bit;
          groups[other] |= 1L << bit;
        }
      }
    }
    for (int node = 0; node < groups.length; node++) {
      Path file = Path.of("/sys/kernel/debug/ieee80211", phys.get(node), "hwsim/group");
      try {
        Files.writeString(file, "0x" + Long.toHexString(groups[node]));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public boolean hasDrivers() {
    return true;
  }

  @Override
  public String monitor() {
    return MONITOR;
  }

  /** Joins every node's radio to one network, as a user would, and waits for the links. */
  static void join(List<TestbedNode> nodes, Topology topology, String mode) {
    for (TestbedNode node : nodes) {
      radioUp(node, TestbedNode.RADIO, "--mode", mode, "--address", node.ipv4() + "/16");
    }
    awaitPeers(nodes, topology);
  }

  static void radioUp(TestbedNode node, String radio, String... options) {
    Commands.Result up =
        node.run(
            Stream.concat(Stream.of("spbmctl", "radio", "up", radio), Stream.of(options))
                .toArray(String[]::new));
    assertThat(up.exitCode()).as(up.err()).isZero();
    System.out.print(node + ": " + up.out());
  }

  /** Until the driver knows a peer, a unicast to it vanishes with no report. */
  static void awaitPeers(List<TestbedNode> nodes, Topology topology) {
    for (TestbedNode node : nodes) {
      for (TestbedNode peer : nodes) {
        if (topology.reaches(peer.number(), node.number())) {
          Wait.untilAsserted(
              () ->
                  assertThat(
                          node.run("iw", "dev", TestbedNode.RADIO, "station", "get", peer.mac())
                              .out())
                      .containsPattern("authorized:\\s+yes")
                      .doesNotContainPattern("mesh plink:\\s+(?!ESTAB)\\w"));
        }
      }
    }
  }
}
