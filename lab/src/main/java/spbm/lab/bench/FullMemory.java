package spbm.lab.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import spbm.common.FailureException;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;

/** Peak memory under {@link Load}, with every feature that costs memory on and in use. */
final class FullMemory {
  private static final int HTTP_PORT = 8080;
  private static final int BROADCAST_PORT = 14_550;
  private static final List<String> REQUESTS = List.of("status", "stats", "nodes", "flows json");
  private static final List<String> PAGES = List.of("/", "/state.json", "/metrics", "/netjson");

  private FullMemory() {}

  static List<Figure> measure(BenchOptions plan) {
    Topology cabled = Topology.chain(3).cable(Chain.SENDER, Chain.RELAY);
    try (BenchKey key = new BenchKey();
        Chain chain = Chain.ofSpbm(cabled, DistPrograms.folder(), everythingOn(plan, key))) {
      Load load = new Load(chain, plan);
      for (TestbedNode node : chain.testbed().nodes()) {
        REQUESTS.forEach(entry -> node.request("read " + entry));
        node.namespace().inside(() -> use(chain.testbed().node((node.number() + 2) % 3)));
      }
      Load.sampleInTurns(List.of(load), plan.rounds());
      return List.of(Figure.of("full_resident_memory", "MB", load.peakMegabytes()));
    }
  }

  private static List<String> everythingOn(BenchOptions plan, BenchKey key) {
    return plan.daemonArguments(
        key.assignment(),
        "unicast.carry=true",
        "broadcast.ports=" + BROADCAST_PORT,
        "groups.limit=239.77.0.2=500",
        "area.origin=49.4875,8.466",
        "tak.interface=" + TestbedNode.RADIO,
        "http.listen=" + HTTP_PORT);
  }

  /** Sends a unicast and a broadcast, and fetches the daemon's pages. */
  private static boolean use(TestbedNode other) {
    try (DatagramSocket socket = new DatagramSocket()) {
      socket.setBroadcast(true);
      for (String to : List.of(other.ipv4(), "10.77.255.255")) {
        socket.send(new DatagramPacket(new byte[1], 1, new InetSocketAddress(to, BROADCAST_PORT)));
      }
      for (String page : PAGES) {
        fetch(page);
      }
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void fetch(String page) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", HTTP_PORT)) {
      String request = "GET " + page + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
      String response = new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (!response.startsWith("HTTP/1.1 200")) {
        throw new FailureException("the daemon does not serve " + page);
      }
    }
  }
}
