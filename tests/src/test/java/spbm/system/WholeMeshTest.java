package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import spbm.control.client.ControlClient;
import spbm.control.client.Fields;
import spbm.control.client.Json;
import spbm.lab.measured.MeasuredMesh;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.Namespace;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Http;
import spbm.system.harness.Mesh;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/**
 * What one end of a chain of five knows of the rest. Node 1 has a LAN and an awkward name, and node
 * 3 runs the last release.
 */
@SystemTest
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Order(1) // The longest class starts first.
class WholeMeshTest {
  private static final String NAME = "<b>\"A&B\"</b>\\\nok\n\u001b[2J\u009b";
  private static final String PRINTED = "<b>\"A&B\"</b>\\" + "\\u000aok\\u000a\\u001b[2J\\u009b";
  private static final String LIMITED = "239.66.0.1";

  private Mesh mesh;
  private Namespace phone;

  @BeforeAll
  void start() {
    mesh =
        Mesh.chain(5)
            .released(3)
            .set("area.origin", "-33.86,151.21")
            .set(0, "http.listen", 8080)
            .set(0, "groups.limit", LIMITED + "=8")
            .set(1, "http.listen", 8080)
            .set(1, "node.name", "'" + NAME + "'")
            .set(1, "tak.interface", "lan0")
            .prepare(this::addLan)
            .start()
            .awaitNeighbours();
  }

  @Test
  void oneEndListsAllNodesAndThoseBeyondAReleasedOne() {
    mesh.node(2).request("write join 239.66.0.2");
    Wait.untilAsserted(
        () -> {
          List<Fields> nodes = read("nodes");
          assertThat(nodes)
              .extracting(
                  node -> node.text("state") + " " + node.text("hops") + " " + node.text("name"))
              .containsExactly(
                  "up 0 node0", "up 1 " + NAME, "up 2 node2", "silent 3 ", "up 4 node4");
          assertThat(nodes.get(2).texts("addresses")).containsExactly("10.77.0.3", "fd77::3");
          assertThat(nodes.get(2).texts("groups")).contains("239.66.0.2");
          assertThat(nodes.get(2).text("release")).matches("\\d+\\.\\d+.*");
          for (int i = 1; i < nodes.size(); i++) {
            // At this latitude 200 m are 0.00216 degrees of longitude.
            assertThat(nodes.get(i).number("lon") - nodes.get(i - 1).number("lon"))
                .isCloseTo(0.00216, within(0.00002));
          }
        });
  }

  @Test
  void aLossyLinkShowsAsLossyAndTheSimulatorLoadsTheSameLinks() throws IOException {
    mesh.loseBroadcasts(1, 2, 0.4);
    Path file = mesh.testbed().folder().resolve("mesh.json");
    try {
      Wait.untilAsserted(
          () -> {
            Fields middle = read("nodes").get(1);
            assertThat(deliveryFrom(middle, 0)).isGreaterThan(0.9);
            assertThat(deliveryFrom(middle, 2)).isBetween(0.1, 0.8);
            Files.writeString(file, Http.get(mesh.node(0).namespace(), 8080, "/netjson"));
            MeasuredMesh loaded = MeasuredMesh.read(file, 10);
            assertThat(loaded.places()).hasSize(5);
            assertThat(loaded.links())
                .extracting(link -> link.from() + ">" + link.to())
                .containsExactlyInAnyOrder("0>1", "1>0", "1>2", "2>1", "2>3", "3>2", "3>4", "4>3");
            assertThat(loaded.links())
                .filteredOn(link -> link.from() == 2 && link.to() == 1)
                .allMatch(link -> link.delivery() < 0.85);
          });
    } finally {
      mesh.loseBroadcasts(1, 2, 0);
    }
    Scenario home =
        Scenario.of(
                "duration=20", "traffic.start=10", "traffic.senders=[0]", "traffic.receivers=[4]")
            .set("nodes.links", file.toString());
    assertThat(Simulation.run(home, 1).get(Measure.HOPS_MEAN)).isEqualTo(4);
  }

  @Test
  void flowsNameTheirSourceAndALimitHoldsAtIt() {
    try (Flow flow = mesh.flow("239.66.0.3", 2, 1).awaitRoute()) {
      Wait.untilAsserted(
          () -> {
            flow.burst(5);
            assertThat(read("flows"))
                .anySatisfy(
                    row -> {
                      assertThat(List.of("name", "source", "group", "port"))
                          .map(row::text)
                          .containsExactly("node2", "10.77.0.3", "239.66.0.3", "5000");
                      assertThat(row.number("packets_per_s")).isPositive();
                      assertThat(row.number("airtime_share")).isPositive();
                    });
          });
    }
    try (Flow flow = mesh.flow(LIMITED, 0, 1).padded(1000)) {
      flow.burst(20);
      Wait.until("the limit drops", () -> mesh.node(0).counter("drop_rate_limit") > 0);
    }
  }

  @Test
  void aNameStaysTextInTablesMetricsAndCot() throws Exception {
    Wait.untilAsserted(
        () -> {
          assertThat(onTerminal(0, "nodes"))
              .containsPattern("^NAME +NODE +HOPS +PLACE")
              .containsPattern("node2 +02:00:00:00:00:03 +2 +-33\\.\\d{5}, 151\\.\\d{5} +10.77.0.3")
              .contains(PRINTED)
              .doesNotContain("\u001b", "\u009b");
          assertThat(mesh.node(0).request("read nodes"))
              .hasSize(5)
              .anyMatch(line -> line.endsWith(PRINTED));
        });
    assertThat(onTerminal(0, "neighbortable")).startsWith("NAME").contains(PRINTED);
    assertThat(mesh.node(0).run("spbmctl", "neighbortable").out()).startsWith(mesh.node(1).mac());
    assertThat(Http.get(mesh.node(1).namespace(), 8080, "/metrics"))
        .contains("{name=\"" + PRINTED.replace("\\", "\\\\").replace("\"", "\\\"") + "\",");

    try (UdpSocket tak = new UdpSocket(phone, "239.2.3.1", 6969).on("eth0").bind().join()) {
      Wait.until("the node announces itself", () -> !tak.received().isEmpty());
      Document event =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(new ByteArrayInputStream(tak.received().get(0).payload()));
      assertThat(attribute(event, "event", "uid")).endsWith(mesh.node(1).mac());
      assertThat(attribute(event, "contact", "callsign")).isEqualTo(PRINTED);
      assertThat(Double.parseDouble(attribute(event, "point", "lon")))
          .isEqualTo(read("nodes").get(1).number("lon"));
    }
  }

  @Test
  void posTakesAndShowsDegreesAndDoctorPassesOnWhyThereIsNone() {
    TestbedNode node = mesh.node(0);
    String before = node.request("read pos").get(0);
    try {
      assertThat(node.run("spbmctl", "pos", "-33.86,151.21", "600").err()).isEmpty();
      assertThat(node.run("spbmctl", "pos").out()).isEqualTo("5555 5555\n");
      assertThat(onTerminal(0, "pos").strip()).isEqualTo("-33.86000, 151.21000");
      Commands.Result far = node.run("spbmctl", "pos", "-34.86", "151.21");
      assertThat(far.err()).contains("outside the area, 110.9 km").hasLineCount(1);
      assertThat(far.exitCode()).isEqualTo(2);

      Process positiond =
          node.start(
              mesh.testbed().folder().resolve("positiond.log"),
              List.of("spbm-positiond", "--fixed=-34.86,151.21"));
      Wait.untilAsserted(
          () ->
              assertThat(node.run("spbmctl", "doctor").out())
                  .containsPattern("problem +position +spbm-positiond says: .* outside the area"));
      positiond.destroy();
      positiond.onExit().join();
    } finally {
      node.request("write pos " + before);
    }
  }

  @Test
  void spbmLabListsTheTestbedAndBringsAMapToTheHost() throws IOException {
    String name = mesh.testbed().name();
    assertThat(mesh.node(2).run("spbm-lab", "list").out()).containsPattern(name + " +5 ");
    assertThat(mesh.node(2).run("spbm-lab", "map", "--name", name, "2").err())
        .contains("serves no map", "http.listen");
    // Node 2's namespace stands in for the host's.
    Path log = mesh.testbed().folder().resolve("map.log");
    Process map =
        mesh.node(2).start(log, List.of("spbm-lab", "map", "--name", name, "--port", "81", "0"));
    Wait.untilAsserted(() -> assertThat(log).content().contains("http://localhost:81/"));
    assertThat(
            Json.parse(Http.get(mesh.node(2).namespace(), 81, "/state.json"))
                .object("status")
                .text("name"))
        .isEqualTo("node0");
    map.destroy();
  }

  private void addLan(Mesh made) {
    phone = made.testbed().addNamespace("phone");
    made.node(1)
        .namespace()
        .ip(
            "link add lan0 type veth peer name eth0 netns " + phone.name(),
            "address add 192.168.7.1/24 dev lan0",
            "link set lan0 up");
    phone.ip("address add 192.168.7.2/24 dev eth0", "link set eth0 up");
  }

  private double deliveryFrom(Fields node, int neighbour) {
    return node.objects("links").stream()
        .filter(link -> link.text("node").equals(mesh.node(neighbour).mac()))
        .mapToDouble(link -> link.number("delivery_in"))
        .findFirst()
        .orElse(0);
  }

  private List<Fields> read(String entry) {
    try (ControlClient client = mesh.node(0).control()) {
      return client.readJson(entry).objects(entry);
    }
  }

  private String onTerminal(int node, String verb) {
    Needs.programs("script");
    return mesh.node(node).run("script", "-qec", "spbmctl " + verb, "/dev/null").out();
  }

  private static String attribute(Document document, String tag, String name) {
    return ((Element) document.getElementsByTagName(tag).item(0)).getAttribute(name);
  }
}
