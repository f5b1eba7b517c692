package spbm.system.position;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.lab.testbed.Namespace;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * spbm-positiond --cot on a gateway. Both LANs have one subnet, so an address does not show where a
 * phone is.
 *
 * <pre>
 * own phone - node 0 - node 1 - teammate's phone
 * </pre>
 */
@SystemTest
class TakPhoneTest {
  private static final String GROUP = "239.2.3.1";
  private static final int PORT = 6969;

  private final Namespace[] phones = new Namespace[2];

  @Test
  void followsThePhoneBesideItAndNoTeammate() throws IOException {
    try (Mesh mesh =
            Mesh.chain(2)
                .unplaced(0)
                .set("area.origin", Walks.ORIGIN)
                .set("capture", "tap")
                .set("lan.bridge", "br0")
                .prepare(this::addLans)
                .start();
        Positiond positiond = new Positiond(mesh.node(0), "--cot", GROUP + ":" + PORT);
        UdpSocket own = new UdpSocket(phones[0], GROUP, PORT).on("eth0");
        UdpSocket teammate = new UdpSocket(phones[1], GROUP, PORT).on("eth0");
        UdpSocket witness = mesh.node(0).listen(GROUP, PORT)) {
      positiond.awaitLogged("connected to spbmd");
      new Flow(teammate, List.of(witness)).awaitRoute();
      teammate.send(xml("teammate", 300, 0));
      positiond.awaitLogged("not on this node's LAN, such as 192.168.7.11");
      assertThat(positiond.offset().east()).isNaN();

      own.send(xml("own", 10, 20));
      positiond.awaitAt(10, 20);
      teammate.send(xml("teammate", 30, 0));
      Wait.until("the report came", () -> witness.texts().contains(xml("teammate", 30, 0)));
      own.send(protobuf(-10, 30));
      positiond.awaitAt(-10, 30);
      assertThat(positiond.awaitLogged("following")).singleElement().asString().contains("'own'");
    }
  }

  /** A neighbour answers ARP on the radio, but is not beside the node. */
  @Test
  void followsAProgramOnTheNodeAndNoNeighbour() throws IOException {
    try (Mesh mesh = Mesh.chain(2).unplaced(0).set("area.origin", Walks.ORIGIN).start();
        Positiond positiond = new Positiond(mesh.node(0), "--cot", GROUP);
        UdpSocket own = mesh.node(0).socket(GROUP, PORT);
        UdpSocket neighbour = mesh.node(1).socket(GROUP, PORT);
        UdpSocket witness = mesh.node(0).listen(GROUP, PORT)) {
      mesh.node(0)
          .namespace()
          .ip(
              "neighbour replace %s lladdr %s dev wlan0"
                  .formatted(mesh.node(1).ipv4(), mesh.node(1).mac()));
      positiond.awaitLogged("connected to spbmd");
      new Flow(neighbour, List.of(witness)).awaitRoute();
      neighbour.send(xml("neighbour", 30, 0));
      positiond.awaitLogged("not on this node's LAN, such as " + mesh.node(1).ipv4());
      own.send(xml("own", 10, 20));
      positiond.awaitAt(10, 20);
    }
  }

  private void addLans(Mesh mesh) {
    for (int i = 0; i < phones.length; i++) {
      Namespace gateway = mesh.node(i).namespace();
      phones[i] = mesh.testbed().addNamespace("phone" + i);
      gateway.ip(
          "link add br0 up type bridge",
          "link add lan0 up master br0 type veth peer name eth0 netns " + phones[i].name(),
          "address add 192.168.7.%d/24 dev br0".formatted(1 + i));
      phones[i].ip("link set eth0 up", "address add 192.168.7.%d/24 dev eth0".formatted(10 + i));
    }
  }

  private static String xml(String uid, double east, double north) {
    return Walks.format(
        "<event version='2.0' uid='%s' type='a-f-G-U-C' how='m-g'><point lat='%s' lon='%s'/>"
            + "<detail><takv platform='ATAK-CIV'/></detail></event>",
        uid, Walks.latitude(north), Walks.longitude(east));
  }

  /** The header, and an event of 34 bytes: type, uid, latitude and longitude. */
  private static byte[] protobuf(double east, double north) {
    return ByteBuffer.allocate(39)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(HexFormat.of().parseHex("bf01bf1222"))
        .put("\012\011a-f-G-U-C\052\003own".getBytes(StandardCharsets.US_ASCII))
        .put((byte) 0x51)
        .putDouble(Walks.latitude(north))
        .put((byte) 0x59)
        .putDouble(Walks.longitude(east))
        .array();
  }
}
