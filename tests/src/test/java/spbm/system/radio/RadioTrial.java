package spbm.system.radio;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.FrameSocket;
import spbm.lab.testbed.ScenarioTestbed;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;
import spbm.lab.testbed.UdpSocket;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;

/**
 * Real daemons on the real 802.11 stack. Its name does not end in Test, since only {@code make
 * test-radio} runs it. Daemons start slowly under emulation, so each mesh serves several checks.
 */
@SystemTest
@Isolated("all trials share the emulated radios")
class RadioTrial {
  @Test
  void inBothModesAChainDeliversAndAMissingAcknowledgementReroutes() {
    try (Mesh mesh = start(Mesh.chain(4), "adhoc")) {
      assertWorks(mesh, "adhoc");

      // The daemons run on while their radios change mode.
      Topology chain = Topology.chain(4);
      for (int number = 0; number < chain.size(); number++) {
        int node = number;
        Topology.Place place = chain.place(node);
        mesh.testbed()
            .change(
                now ->
                    now.move(node, place.eastMetres(), place.northMetres())
                        .mend(node, 1)
                        .mend(node, 2));
      }
      EmulatedRadios.join(mesh.nodes(), chain, "mesh");
      assertWorks(mesh, "mesh");
    }
  }

  private static void assertWorks(Mesh mesh, String mode) {
    say("%s: four radios have joined, and their daemons run", mode);
    assertChainDelivers(mesh, mode);
    assertDoctorFindsNothing(mesh.node(1), mode);
    assertReroutesOnMissingAcknowledgement(mesh, mode);
  }

  private static void assertChainDelivers(Mesh mesh, String mode) {
    for (String group : List.of(Mesh.freshGroup(), Mesh.freshIpv6Group())) {
      try (Flow flow = mesh.flow(group, 0, 3).awaitRoute();
          FrameSocket air = mesh.capture()) {
        List<String> texts = flow.send(100);
        String large = "x".repeat(14_000);
        flow.sender().send(large);
        flow.assertDeliveredOnce(Stream.concat(texts.stream(), Stream.of(large)).toList());
        // More would mean that 802.11s forwards by itself.
        assertThat(texts.stream().mapToInt(text -> air.containing(text).size()).min()).hasValue(3);
        say("%s: 101 of 101 datagrams to %s crossed the chain, in 3 frames at best", mode, group);
      }
    }
  }

  /** Nodes 1 and 2 each link 0 and 3. The one in use falls silent, and nobody is told. */
  private static void assertReroutesOnMissingAcknowledgement(Mesh mesh, String mode) {
    mesh.testbed()
        .change(now -> now.move(0, 50, 150).move(1, 250, 150).move(2, 230, 250).move(3, 430, 150));
    EmulatedRadios.awaitPeers(mesh.nodes(), mesh.testbed().topology());
    Flow flow = mesh.flow(0, 3).awaitRoute();
    int relay = mesh.awaitSoleRelay(flow, 1, 2);
    assertThat(mesh.node(0).counter("unicasts_acknowledged")).isPositive();
    long failed = mesh.node(0).counter("unicasts_failed");

    mesh.testbed().change(now -> now.cut(relay, 0).cut(relay, 3 - relay).cut(relay, 3));
    // Even the datagram that was sent to the silent relay arrives.
    flow.assertDeliveredOnce(flow.send(20));
    long reports = mesh.node(0).counter("unicasts_failed") - failed;
    assertThat(reports).isPositive();
    say(
        "%s: relay %d fell silent; %d missing acknowledgements, 20 of 20 arrived",
        mode, relay, reports);
  }

  /** The experiment of the SPBM paper. */
  @Test
  void sixNodesOnADeskDeliverAndRerouteUnderTheFilter() {
    Path file = Path.of(System.getProperty("spbm.root"), "conf/scenarios/desk.toml");
    Layout layout = Scenario.read(file).layout(1);
    Topology desk = ScenarioTestbed.topology(layout);
    try (Mesh mesh =
        start(Mesh.of(desk).arguments(ScenarioTestbed.daemonArguments(layout)), "adhoc")) {
      try (Flow all = mesh.flow(0, 1, 2, 3, 4, 5).padded(1000).awaitRoute()) {
        all.assertDeliveredOnce(all.send(100));
        assertThat(all.members().get(4).received())
            .extracting(UdpSocket.Datagram::payload)
            .allMatch(bytes -> bytes.length == 1000);
        assertThat(mesh.nodes()).allMatch(node -> node.counter("suppressed_testbed") > 0);
        say("desk: 100 of 100 datagrams of 1,000 bytes reached each of five members");
      }

      Flow flow = mesh.flow(0, 3, 4, 5).padded(1000).awaitRoute();
      int relay = mesh.awaitSoleRelay(flow, 1, 2);
      long failed = mesh.total("unicasts_failed");
      // Its radio still acknowledges every frame, and then its filter drops it.
      mesh.move(relay, 300, 990);
      flow.awaitRoute().assertDeliveredOnce(flow.send(20));
      assertThat(mesh.awaitSoleRelay(flow, 1, 2)).isEqualTo(3 - relay);
      assertThat(mesh.total("unicasts_failed")).isEqualTo(failed);
      say(
          "desk: relay %d left its virtual range; node %d took over with no acknowledgement missing",
          relay, 3 - relay);
    }
  }

  @Test
  void doctorFindsAWrongModePowerSavingAndRfkill() {
    try (Mesh mesh = Mesh.chain(1).over(new EmulatedRadios()).withoutDaemon(0).start()) {
      TestbedNode node = mesh.node(0);
      node.namespace().check("iw", "dev", TestbedNode.RADIO, "set", "power_save", "on");
      node.namespace().check("rfkill", "block", "wifi");
      assertThat(doctor(node).out())
          .containsPattern("problem +mode .*managed")
          .containsPattern("problem +power-saving")
          .containsPattern("problem +rfkill");
      assertThat(node.run("spbmctl", "radio", "up", TestbedNode.RADIO).err())
          .hasLineCount(1)
          .contains("rfkill unblock");

      node.namespace().check("rfkill", "unblock", "wifi");
      EmulatedRadios.join(mesh.nodes(), mesh.testbed().topology(), "mesh");
      node.namespace().check("iw", "dev", TestbedNode.RADIO, "set", "mesh_param", "mesh_fwding=1");
      assertThat(doctor(node).out())
          .containsPattern("problem +mode .*forwards")
          .containsPattern("ok +power-saving")
          .containsPattern("ok +rfkill");
      say("doctor: named the wrong mode, power saving, rfkill and 802.11s forwarding");
    }
  }

  private static Mesh start(Mesh.Builder builder, String mode) {
    return builder
        .over(new EmulatedRadios())
        .prepare(mesh -> EmulatedRadios.join(mesh.nodes(), mesh.testbed().topology(), mode))
        .start();
  }

  private static void assertDoctorFindsNothing(TestbedNode node, String mode) {
    Commands.Result doctor = doctor(node);
    assertThat(doctor.out())
        .containsPattern("ok +mode +" + (mode.equals("mesh") ? "802.11s" : "ad-hoc"));
    assertThat(doctor.exitCode()).as(doctor.out()).isZero();
  }

  private static Commands.Result doctor(TestbedNode node) {
    return node.run("spbmctl", "doctor", "-i", TestbedNode.RADIO);
  }

  private static void say(String format, Object... values) {
    System.out.println(format.formatted(values));
  }
}
