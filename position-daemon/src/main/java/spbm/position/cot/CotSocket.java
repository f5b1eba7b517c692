package spbm.position.cot;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketTimeoutException;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.channels.DatagramChannel;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.UsageException;
import spbm.position.feed.StateLog;

/**
 * A UDP socket on a local address, or in a group on every interface, also those that come later.
 */
final class CotSocket {
  private static final int USUAL_PORT = 6969;
  private static final int WAIT_MILLIS = 200;
  private static final long CHECK_EVERY_NANOS = 2_000_000_000;
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1?\\d?\\d)";
  private static final Pattern ADDRESS =
      Pattern.compile(
          "(?i)(?:udp://)?(localhost|(?:%1$s\\.){3}%1$s)?(?::(\\d{1,5}))?(?::udp)?"
              .formatted(OCTET));

  private final InetSocketAddress address;
  private final StateLog log;
  private @Nullable DatagramChannel channel;

  /** The indexes of the interfaces. A phone that is plugged in again makes a new one. */
  private Set<Integer> joined = Set.of();

  private long checkedNanos;

  CotSocket(String text, StateLog log) {
    this.log = log;
    address = parse(text);
    try {
      reopen();
    } catch (IOException e) {
      throw new FailureException(
          "cannot listen on %s: %s; give a group, 0.0.0.0 or an address of this node, not the phone's"
              .formatted(this, Errors.reason(e)),
          e);
    }
  }

  /** False if nothing came for a moment. */
  boolean receive(DatagramPacket packet) throws IOException {
    DatagramChannel open =
        channel == null || System.nanoTime() - checkedNanos > CHECK_EVERY_NANOS
            ? reopen()
            : channel;
    try {
      packet.setLength(packet.getData().length);
      open.socket().receive(packet);
      return true;
    } catch (SocketTimeoutException e) {
      return false;
    }
  }

  @Override
  public String toString() {
    return address.getAddress().getHostAddress() + ":" + address.getPort();
  }

  /** A new socket for changed interfaces: the old would keep its joins on those that are gone. */
  private DatagramChannel reopen() throws IOException {
    checkedNanos = System.nanoTime();
    InetAddress group = address.getAddress();
    List<NetworkInterface> links =
        !group.isMulticastAddress()
            ? List.of()
            : NetworkInterface.networkInterfaces()
                .filter(link -> link.inetAddresses().anyMatch(Inet4Address.class::isInstance))
                .toList();
    Set<Integer> indexes =
        links.stream().map(NetworkInterface::getIndex).collect(Collectors.toSet());
    if (channel != null && indexes.equals(joined)) {
      return channel;
    }
    DatagramChannel fresh = DatagramChannel.open(StandardProtocolFamily.INET);
    fresh.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address);
    fresh.socket().setSoTimeout(WAIT_MILLIS);
    for (NetworkInterface link : links) {
      try {
        fresh.join(group, link);
      } catch (IOException e) {
        log.say("cannot join " + this + " on " + link.getName() + ": " + Errors.reason(e));
      }
    }
    if (channel != null) {
      channel.close();
    }
    channel = fresh;
    joined = indexes;
    return fresh;
  }

  /** It never asks a name server. */
  private static InetSocketAddress parse(String text) {
    Matcher parts = ADDRESS.matcher(text.strip());
    int port = 0;
    if (parts.matches() && !text.isBlank()) {
      port = parts.group(2) == null ? USUAL_PORT : Integer.parseInt(parts.group(2));
    }
    if (port < 1 || port > 65_535) {
      throw new UsageException(
          "--cot '%.60s' is not an address; give IPv4 ADDRESS:PORT, like 239.2.3.1:6969"
              .formatted(text));
    }
    String host = parts.group(1) == null ? "0.0.0.0" : parts.group(1);
    return new InetSocketAddress(host.equalsIgnoreCase("localhost") ? "127.0.0.1" : host, port);
  }
}
