package spbm.lab.testbed;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.UsageException;
import spbm.control.client.ControlClient;

/** {@code spbm-lab map}. A node's HTTP port is in its namespace, where no browser is. */
@Command(
    name = "map",
    description = "Brings a node's map to this machine's browser, until interrupted.")
public final class MapCommand implements Runnable {
  @Mixin private NameOption naming;

  @Parameters(index = "0", paramLabel = "NODE", description = "The node's number, from 0.")
  private int number;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The port on localhost (default: any free one).")
  private int port;

  @Override
  public void run() {
    if (port < 0 || port > 0xffff) {
      throw new UsageException("--port " + port + " is no port; give one from 1 to 65535");
    }
    TestbedNode node = Testbed.open(naming.name).node(number);
    int nodePort = httpPort(node);
    try (ServerSocket server = new ServerSocket(port, 0, InetAddress.getLoopbackAddress())) {
      System.out.println("http://localhost:" + server.getLocalPort() + "/");
      System.err.println("Open that address. Ctrl-C ends this, and leaves the testbed up.");
      while (true) {
        relay(server.accept(), node, nodePort);
      }
    } catch (IOException e) {
      throw new FailureException(
          "cannot listen on port " + port + ": " + Errors.reason(e) + "; choose another --port", e);
    }
  }

  private static int httpPort(TestbedNode node) {
    try (ControlClient client = node.control()) {
      String address = client.readJson("config").text("http.listen");
      if (address.equals("off")) {
        throw new FailureException(
            node + " serves no map; start with 'spbm-lab up SCENARIO -- --set http.listen=8080'");
      }
      return Integer.parseInt(address.substring(address.lastIndexOf(':') + 1));
    }
  }

  private static void relay(Socket browser, TestbedNode node, int nodePort) {
    Socket daemon = node.namespace().inside(() -> connect(node, nodePort));
    copy(browser, daemon);
    copy(daemon, browser);
  }

  private static Socket connect(TestbedNode node, int nodePort) {
    try {
      return new Socket(InetAddress.getLoopbackAddress(), nodePort);
    } catch (IOException e) {
      throw new FailureException(
          node + " does not answer on its localhost, port " + nodePort + "; see " + node.logFile(),
          e);
    }
  }

  /** The daemon ends each connection after one response, so either end's close ends both. */
  private static void copy(Socket from, Socket to) {
    Thread thread =
        new Thread(
            () -> {
              try (from;
                  to) {
                from.getInputStream().transferTo(to.getOutputStream());
              } catch (IOException closed) {
                // The other direction has ended first.
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
