package spbm.control.doctor;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.control.client.ControlClient;
import spbm.control.client.Fields;
import spbm.control.client.PathProbe;
import spbm.control.machine.Machine;

/**
 * Passes a {@link PathProbe} through the node's real capture and delivery, and says where it was
 * lost. It goes to a port that nothing else uses, so no program sees it.
 */
final class PathCheck {
  static final String CHECK = "path";

  private static final int ATTEMPTS = 4;
  private static final int ANSWER_MILLIS = 250;
  private static final String CAPTURED = "probes_captured";
  private static final String RETURNED = "probes_returned";

  private final Machine machine;
  private final Path socket;
  private final String host;
  private final Fields config;

  PathCheck(Machine machine, Path socket, String host, Fields config) {
    this.machine = machine;
    this.socket = socket;
    this.host = host;
    this.config = config;
  }

  /** Tries each group until one fails. */
  Finding examine(List<String> groups) {
    try (ControlClient daemon = ControlClient.connect(socket)) {
      NetworkInterface device = NetworkInterface.getByName(host);
      List<String> sendable =
          groups.stream().filter(group -> device != null && hasAddressFor(device, group)).toList();
      if (device == null || sendable.isEmpty() || !device.isUp()) {
        return Finding.skipped(
            CHECK, host + " is down or has no address", "a node that only relays needs none");
      } else if (Double.isNaN(count(daemon, CAPTURED))) {
        return Finding.skipped(CHECK, "the daemon is too old to be tested", "restart spbmd");
      }
      for (String group : sendable) {
        Finding loss = probe(daemon, device, group);
        if (loss != null) {
          return loss;
        }
      }
      String passed = "test datagrams to " + String.join(", ", sendable) + " passed capture";
      return config.text("lan.bridge").isEmpty()
          ? Finding.ok(CHECK, passed + " and delivery")
          : probeBridge(daemon, device, sendable.get(0), passed);
    } catch (IOException | FailureException e) {
      return Finding.skipped(CHECK, "cannot test: " + Errors.reason(e), "run doctor again");
    }
  }

  /** In hairpin mode, the bridge forwards the answer back to the daemon as it would to the LAN. */
  private Finding probeBridge(
      ControlClient daemon, NetworkInterface device, String group, String passed)
      throws IOException {
    if (!setHairpin("on")) {
      return Finding.skipped(
          CHECK,
          passed + " and delivery, but only root can test the bridge",
          "sudo spbmctl doctor");
    }
    try {
      double before = count(daemon, RETURNED);
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        probe(daemon, device, group);
        if (count(daemon, RETURNED) > before) {
          return Finding.ok(CHECK, passed + ", delivery and the bridge " + host);
        }
      }
    } finally {
      setHairpin("off");
    }
    return lost(
        group,
        "in the bridge " + host + ", on its way to the LAN",
        "accept bridged multicast in the firewall's forward chains, and in ebtables");
  }

  private boolean setHairpin(String state) {
    String tap = config.text("tap.name");
    return machine
        .run("ip", "link", "set", "dev", tap, "type", "bridge_slave", "hairpin", state)
        .succeeded();
  }

  /** Null if the answer came. */
  private @Nullable Finding probe(ControlClient daemon, NetworkInterface device, String group)
      throws IOException {
    double before = count(daemon, CAPTURED);
    boolean captured = false;
    try (DatagramChannel channel = open(device, group)) {
      InetSocketAddress to = new InetSocketAddress(group, channel.socket().getLocalPort());
      long nonce = ThreadLocalRandom.current().nextLong();
      for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        try {
          channel.send(payload(PathProbe.QUESTION, nonce), to);
        } catch (IOException e) {
          return lost(
              group,
              "as it was sent (" + Errors.reason(e) + ")",
              "accept it in the firewall's output chains");
        }
        // The daemon's reply also shows that it has had its turn, however busy the machine is.
        captured = count(daemon, CAPTURED) > before;
        if (receives(channel, payload(PathProbe.ANSWER, nonce).array())) {
          return null;
        }
      }
    }
    return captured
        ? lost(
            group,
            "on its way in from " + host + " to the program",
            "accept it in the firewall's prerouting, input and ingress chains")
        : lost(
            group,
            "on its way out through " + host + ", before the daemon",
            "look for a rule that drops or redirects it in the firewall's output, postrouting and"
                + " egress chains");
  }

  private static DatagramChannel open(NetworkInterface device, String group) throws IOException {
    DatagramChannel channel =
        DatagramChannel.open(
            group.contains(":") ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET);
    try {
      channel
          .setOption(StandardSocketOptions.IP_MULTICAST_IF, device)
          .setOption(StandardSocketOptions.IP_MULTICAST_LOOP, false)
          .bind(null)
          .join(InetAddress.getByName(group), device);
      channel.socket().setSoTimeout(ANSWER_MILLIS);
      return channel;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  private static boolean receives(DatagramChannel channel, byte[] wanted) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[wanted.length], wanted.length);
    try {
      channel.socket().receive(packet);
      return Arrays.equals(packet.getData(), wanted);
    } catch (SocketTimeoutException e) {
      return false;
    }
  }

  private static ByteBuffer payload(char kind, long nonce) {
    return ByteBuffer.allocate(PathProbe.BYTES)
        .put((PathProbe.START + kind).getBytes(StandardCharsets.US_ASCII))
        .putLong(nonce)
        .flip();
  }

  private static boolean hasAddressFor(NetworkInterface device, String group) {
    int bytes = group.contains(":") ? 16 : 4;
    return device.inetAddresses().anyMatch(each -> each.getAddress().length == bytes);
  }

  private static double count(ControlClient daemon, String counter) {
    return daemon.readJson("stats").number(counter);
  }

  private static Finding lost(String group, String where, String remedy) {
    return Finding.problem(CHECK, "a test datagram to " + group + " was lost " + where, remedy);
  }
}
