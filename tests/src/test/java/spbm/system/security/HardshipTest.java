package spbm.system.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** Crashes, too much traffic and rude control clients, on the chain 0 - 1 - 2. */
@SystemTest
@Isolated("it counts the packets that go stale in a queue")
class HardshipTest {
  private static Mesh mesh;

  @BeforeAll
  static void start() {
    mesh = Mesh.chain(3).start();
  }

  @AfterAll
  static void stop() {
    mesh.close();
  }

  /** How soon delivery is back is asserted in simulated time, by the routing module's tests. */
  @ParameterizedTest(name = "node {0}")
  @ValueSource(ints = {0, 1, 2})
  void afterACrashDeliveryIsBackWithNoSecondCopyAndNoLeftoverRule(int number) {
    TestbedNode node = mesh.node(number);
    try (Flow flow = mesh.flow(0, 2).awaitRoute()) {
      List<String> rules = rules(node);
      flow.burst(20);
      node.killDaemon();
      flow.burst(20);
      node.startDaemon();
      flow.assertDeliveredOnce(flow.awaitRoute().send(10));
      assertThat(flow.members().get(0).texts()).doesNotHaveDuplicates();
      assertThat(rules(node)).isEqualTo(rules).anyMatch(line -> line.contains("fwd to"));
    }
  }

  @Test
  void offeredTenTimesWhatItCanRelayItDropsTheGreedyFlowAndRecovers() {
    TestbedNode relay = mesh.node(1);
    try (Flow greedy = mesh.flow(0, 2).awaitRoute();
        Flow modest = mesh.flow(0, 2).awaitRoute();
        Flow voice = mesh.flow(0, 2).awaitRoute()) {
      voice.sender().dscp(46);
      List<String> others = new ArrayList<>();
      tc(relay, "add dev wlan0 root tbf rate 2mbit burst 3000 limit 10000000");
      try {
        // Each round offers 50,000 bytes; in its 20 ms the relay's radio takes 5,000.
        Wait.patiently()
            .pollInterval(Duration.ofMillis(20))
            .until(
                () -> {
                  IntStream.range(0, 50).forEach(i -> greedy.sender().send(new byte[1000]));
                  others.addAll(modest.burst(1));
                  others.addAll(voice.burst(1));
                  return shed(relay) > 0 && shed(mesh.node(0)) + shed(relay) > 5000;
                });
        assertThat(relay.request("read neighbortable").toString()).contains(mesh.node(0).mac());
        assertThat(mesh.node(2).request("read neighbortable").toString()).contains(relay.mac());
        modest.awaitRoute();
        voice.awaitRoute();
      } finally {
        tc(relay, "delete dev wlan0 root");
      }
      // All of them as a rule; a machine that stalls makes a few go stale.
      assertThat(Stream.of(modest, voice).flatMap(flow -> flow.members().get(0).texts().stream()))
          .filteredOn(others::contains)
          .hasSizeGreaterThan(others.size() * 3 / 4);
      greedy.assertDeliveredOnce(greedy.awaitRoute().send(10));
      assertThat(Memory.peakMegabytes(relay)).isLessThan(128);
    }
  }

  @Test
  void aDeafClientAThousandConnectionsAndAnEndlessLineCostNoPacket() throws IOException {
    TestbedNode relay = mesh.node(1);
    List<SocketChannel> clients = new ArrayList<>();
    try (Flow flow = mesh.flow(0, 2).awaitRoute()) {
      List<String> texts = new ArrayList<>();
      SocketChannel deaf = connect(relay, clients);
      deaf.configureBlocking(false);
      SocketChannel endless = connect(relay, clients);
      for (int round = 0; round < 100; round++) {
        texts.addAll(flow.burst(2));
        offer(deaf, "read stats\n".repeat(1000));
        offer(endless, "x".repeat(1 << 20));
      }
      for (int round = 0; round < 100; round++) {
        texts.addAll(flow.burst(2));
        for (int i = 0; i < 10; i++) {
          offer(connect(relay, clients), "watch\n");
        }
      }
      flow.assertDeliveredOnce(texts);
    } finally {
      for (SocketChannel client : clients) {
        client.close();
      }
    }
    Wait.until("the control socket answers again", relay::answers);
    assertThat(relay.counter("control_connections_dropped")).isPositive();
    assertThat(Memory.peakMegabytes(relay)).isLessThan(128);
  }

  /** The protocol thins a heavy stream, at its source too, and a queue drops what is left over. */
  private static long shed(TestbedNode node) {
    Map<String, Long> counters = node.counters();
    return Stream.of("drop_overload", "drop_queue_full", "drop_queue_stale")
        .mapToLong(counters::get)
        .sum();
  }

  private static SocketChannel connect(TestbedNode node, List<SocketChannel> toClose)
      throws IOException {
    SocketChannel client = SocketChannel.open(StandardProtocolFamily.UNIX);
    toClose.add(client);
    client.connect(UnixDomainSocketAddress.of(node.controlSocket()));
    return client;
  }

  private static void offer(SocketChannel client, String text) {
    try {
      client.write(ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8)));
    } catch (IOException e) {
      // The daemon may hang up on such a client.
    }
  }

  private static void tc(TestbedNode node, String words) {
    node.namespace().check(("tc qdisc " + words).split(" "));
  }

  /** Each run has an address of its own, and so a comment of its own. */
  private static List<String> rules(TestbedNode node) {
    String rules = node.namespace().check("nft", "-s", "list", "ruleset");
    return rules.replaceAll("(..:){5}..| comment .*", "").lines().toList();
  }
}
