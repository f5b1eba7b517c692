package spbm.lab.bench;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import spbm.common.FailureException;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.Testbed;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.Topology;

/** The memory of spbm-positiond while it follows a stand-in for gpsd at 100 fixes a second. */
final class PositionMemory {
  private static final Duration FIX_INTERVAL = Duration.ofMillis(10);
  private static final int ACCEPT_TIMEOUT_MILLIS = 60_000;

  private PositionMemory() {}

  static List<Figure> measure(BenchOptions plan) {
    try (Testbed testbed = Testbed.create(Topology.chain(1).unplace(0));
        ServerSocket gpsd = testbed.node(0).namespace().inside(PositionMemory::listen)) {
      TestbedNode node = testbed.node(0);
      testbed.startDaemons(plan.daemonArguments("area.origin=49.48,8.46"));
      Process positions =
          node.start(
              node.logFile(),
              List.of(
                  DistPrograms.path("spbm-positiond"),
                  "--gpsd",
                  "127.0.0.1:" + gpsd.getLocalPort()));
      try (Socket client = gpsd.accept()) {
        feed(client.getOutputStream(), (int) (plan.rounds() * plan.seconds() * 100));
        if (node.request("read pos").contains("none")) {
          throw new FailureException("spbm-positiond gave the daemon no position: " + node.log());
        }
        return List.of(Figure.of("positiond_memory", "MB", Usage.peakResidentMegabytes(positions)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void feed(OutputStream client, int fixes) throws IOException {
    for (int i = 0; i < fixes; i++) {
      String report =
          "{\"class\":\"TPV\",\"mode\":3,\"lat\":" + (49.48 + i % 1000 * 1e-6) + ",\"lon\":8.46}\n";
      client.write(report.getBytes(StandardCharsets.US_ASCII));
      Commands.pause(FIX_INTERVAL);
    }
  }

  private static ServerSocket listen() {
    try {
      ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
      server.setSoTimeout(ACCEPT_TIMEOUT_MILLIS);
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
