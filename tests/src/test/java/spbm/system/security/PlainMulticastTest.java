package spbm.system.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.testbed.AirFrame;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.UdpPackets;
import spbm.routing.wire.Writer;
import spbm.system.harness.KeyFiles;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Node 0 has a key, and node 1 no daemon. An ignored group shows what would pass without rules. */
@SystemTest
class PlainMulticastTest {
  private static final String CARRIED = "239.1.2.3";
  private static final String IGNORED = "239.1.2.4";
  private static final int OUTSIDER = 0x0a4d_0002;
  private static final int MOST_TAGS = 3;

  @ParameterizedTest
  @ValueSource(strings = {"netfilter", "tap"})
  void nonePassesASealedRadioEitherWayAlsoAfterACrash(String capture, @TempDir Path folder) {
    Mesh.Builder builder =
        Mesh.chain(2)
            .set("capture", capture)
            .set("groups.ignore", IGNORED)
            .set("security.key_file", KeyFiles.write(folder.resolve("key"), KeyFiles.FIRST));
    try (Mesh mesh = builder.withoutDaemon(1).start()) {
      assertNothingComesIn(mesh);
      assertNothingGoesOut(mesh);
      mesh.node(0).killDaemon();
      assertNothingComesIn(mesh);
      assertNothingGoesOut(mesh);
    }
  }

  /** The kernel strips any number of VLAN tags with the ID 0, and then takes the packet. */
  private static void assertNothingComesIn(Mesh mesh) {
    try (UdpSocket carried = listen(mesh.node(0), CARRIED);
        UdpSocket ignored = listen(mesh.node(0), IGNORED);
        FrameSocket outsider = mesh.node(1).radio()) {
      for (int tags = 0; tags <= MOST_TAGS; tags++) {
        outsider.send(tagged(mesh.node(1), CARRIED, tags, "carried behind " + tags + " tags"));
      }
      outsider.send(tagged(mesh.node(1), IGNORED, 1, "ignored"));
      Wait.until("the ignored group arrives", () -> ignored.texts().contains("ignored"));
      assertThat(carried.texts()).noneMatch(text -> text.startsWith("carried"));
    }
  }

  private static void assertNothingGoesOut(Mesh mesh) {
    try (FrameSocket air = mesh.capture()) {
      for (String group : new String[] {CARRIED, IGNORED}) {
        String address = "udp4-sendto:%s:5000,so-bindtodevice=wlan0".formatted(group);
        // The kernel may tell the program that its datagram was refused.
        mesh.node(0).run("sh", "-c", "echo for " + group + " | socat -u - " + address);
      }
      Wait.until("the ignored group shows", () -> !air.containing("for " + IGNORED).isEmpty());
      assertThat(air.containing("for " + CARRIED)).isEmpty();
    }
  }

  private static UdpSocket listen(TestbedNode node, String group) {
    return node.socket(group, Mesh.PORT).on(TestbedNode.RADIO).bind().join();
  }

  private static AirFrame tagged(TestbedNode from, String group, int tags, String text) {
    Writer frame = new Writer().u48(NodeId.BROADCAST).u48(from.id());
    for (int i = 0; i < tags; i++) {
      frame.u16(i == 1 ? 0x88a8 : 0x8100).u16(0);
    }
    byte[] packet =
        UdpPackets.ipv4(
            OUTSIDER, GroupAddress.parse(group), 0, text.getBytes(StandardCharsets.UTF_8));
    return new AirFrame(frame.u16(0x0800).bytes(packet, 0, packet.length).toBytes());
  }
}
