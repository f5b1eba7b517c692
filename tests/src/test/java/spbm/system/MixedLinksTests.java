package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Wait;

/**
 * Two islands 5 km apart, joined by a cable and by VXLAN. Node 4 runs the last release.
 *
 * <pre>
 *    0 ~~~~~~~ 1 ~~~~~~~ 4       ~ radio
 *    : tunnel  | cable
 *    3 ======= 2                 = radio and cable
 * </pre>
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class MixedLinksTests {
  /** Nothing but the test's own datagrams makes frames this long, sealed or not. */
  private static final int LARGE = 1000;

  private static final int COUNT = 20;
  private static final int INTERFACES = 11;

  private Mesh mesh;

  abstract Mesh.Builder configure(Mesh.Builder builder);

  @BeforeAll
  void start() {
    Topology ring = new Topology(16_000, 250).add(50, 50).add(250, 50).add(250, 5050);
    ring.add(50, 5050).add(450, 50).cable(1, 2).cable(2, 3).tunnel(0, 3);
    mesh = configure(Mesh.of(ring)).released(4).start();
  }

  @AfterEach
  void plugAll() {
    mesh.testbed().topology().wires().forEach(wire -> plug(wire.one(), wire.other(), true));
  }

  @AfterAll
  void stop() {
    mesh.close();
  }

  @Test
  void theCableAloneJoinsTheIslands() {
    plug(0, 3, false);
    assertOneMesh();
    String group = Mesh.freshGroup();
    try (Flow flow = mesh.flow(group, 0, 3)) {
      flow.awaitRoute();
      assertThat(mesh.node(0).run("spbmctl", "trace", group).out()).contains(mesh.node(3).mac());
    }
  }

  @Test
  void theTunnelAloneJoinsTheIslands() {
    plug(1, 2, false);
    assertOneMesh();
  }

  @Test
  void datagramsTakeTheCableOnceAndTheRadioWhenItIsPulled() {
    try (Flow flow = mesh.flow(2, 3).padded(LARGE).awaitRoute();
        FrameSocket air = mesh.capture();
        FrameSocket cable = watch(2, "eth3")) {
      // An earlier test may have pulled the cable, and the daemons have to find it again.
      Wait.until(
          "a datagram takes the cable",
          () -> {
            flow.burst(1);
            return takeLarge(cable) > 0;
          });
      flow.send(1);
      takeLarge(air);
      takeLarge(cable);
      List<String> texts = flow.send(COUNT);
      assertThat(takeLarge(air)).isZero();
      assertThat(takeLarge(cable)).isEqualTo(COUNT);
      flow.assertDeliveredOnce(texts);

      plug(2, 3, false);
      Wait.timed("from a pulled cable to five datagrams in a row", flow::awaitRoute);
      flow.assertDeliveredOnce(flow.send(COUNT));
    }
  }

  @Test
  void theRingMakesNoStorm() {
    try (Flow flow = mesh.flow(0, 1, 2, 3, 4).padded(LARGE).awaitRoute();
        FrameSocket air = mesh.capture();
        FrameSocket between = watch(2, "eth1");
        FrameSocket beside = watch(2, "eth3");
        FrameSocket tunnel = watch(0, "vxlan3")) {
      List<String> texts = flow.send(COUNT);
      flow.padded(0).assertDeliveredOnce(texts);
      long frames = takeLarge(air) + takeLarge(between) + takeLarge(beside) + takeLarge(tunnel);
      // Each interface may carry a datagram, a flood of it for the released node, and a repair. One
      // that circled would be sent until its 255 hops were used up.
      assertThat(frames).isBetween(3L * COUNT, 3L * INTERFACES * COUNT);
    }
  }

  /** Node 1 sends to a new and to a released neighbour, and the tunnel takes only 1,450 bytes. */
  @Test
  void fullDatagramsCrossUnequalMtus() {
    plug(1, 2, false);
    setRadioMtu(1, 1532);
    try {
      for (int member : List.of(0, 4, 3)) {
        try (Flow flow = mesh.flow(1, member)) {
          // From 1,430 bytes up, some size fills a frame of 1,532 whatever the headers are.
          for (int bytes = 1430; bytes <= 1505; bytes += 25) {
            flow.padded(bytes).awaitRoute();
          }
          flow.assertDeliveredOnce(flow.send(5));
        }
      }
    } finally {
      setRadioMtu(1, 1500);
    }
  }

  @Test
  void anInterfaceMayGoAndReturnWithAnotherAddress() {
    TestbedNode node = mesh.node(2);
    plug(0, 3, false);
    node.namespace().ip("link set eth1 down", "link set eth1 name away");
    Wait.until("a warning", () -> status(node).contains("waiting for the interface eth1"));
    node.namespace().ip("link set away address 02:00:00:77:77:77 name eth1", "link set eth1 up");
    assertOneMesh();
    assertThat(status(node)).contains("eth1: wired, 10000 Mbit/s").doesNotContain("waiting for");
    assertThat(node.run("spbmctl", "doctor").out()).containsPattern("ok +interfaces +eth1: wired");
  }

  private void assertOneMesh() {
    List<Flow> flows = new ArrayList<>();
    flows.add(mesh.flow(4, 0, 2, 3));
    flows.add(mesh.flow(Mesh.freshIpv6Group(), 2, 0, 1, 4));
    flows.forEach(Flow::awaitRoute);
    flows.forEach(flow -> flow.assertDeliveredOnce(flow.send(COUNT)));
    flows.forEach(Flow::close);
  }

  private void plug(int one, int other, boolean plugged) {
    mesh.testbed().setPlugged(one, other, plugged);
  }

  private void setRadioMtu(int node, int mtu) {
    mesh.node(node).namespace().ip("link set wlan0 mtu " + mtu);
    Wait.untilAsserted(
        () ->
            assertThat(mesh.node(node).request("read status"))
                .anyMatch(line -> line.contains("wlan0: ") && line.contains(", MTU " + mtu)));
  }

  private FrameSocket watch(int node, String interfaceName) {
    return new FrameSocket(mesh.node(node).namespace(), interfaceName).listen();
  }

  private static long takeLarge(FrameSocket capture) {
    return capture.take().stream()
        .filter(frame -> frame.isMesh() && frame.bytes().length > LARGE)
        .count();
  }

  private static String status(TestbedNode node) {
    return node.request("read status").toString();
  }
}
