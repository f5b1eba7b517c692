package spbm.lab.testbed;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An ordinary UDP socket for one multicast group, inside a namespace. It hears only what it joined
 * itself ({@code IP_MULTICAST_ALL} is off). All else is the kernel's default: TTL 1, loop on, and
 * the interface that the routes choose.
 */
public final class UdpSocket implements AutoCloseable {
  private static final int SOCK_DGRAM = 2;
  private static final int MCAST_JOIN_GROUP = 42;
  private static final int MCAST_BLOCK_SOURCE = 43;
  private static final int MCAST_LEAVE_GROUP = 45;
  private static final int MCAST_JOIN_SOURCE_GROUP = 46;
  private static final int SOCKADDR_STORAGE_BYTES = 128;

  /** The numbers of the same things in the two address families. */
  private record Family(
      int number, int level, int all, int receiveTtl, int device, int ttl, int loop, int dscp) {}

  private static final Family IPV4 = new Family(2, 0, 49, 12, 32, 33, 34, 1);
  private static final Family IPV6 = new Family(10, 41, 29, 51, 17, 18, 19, 67);

  private final KernelSocket socket;
  private final Family family;
  private final String group;
  private final int port;
  private final List<Datagram> received = new ArrayList<>();
  private int interfaceIndex;

  /** A datagram as a program gets it. */
  public record Datagram(InetAddress source, int ttl, byte[] payload) {
    public String text() {
      return new String(payload, StandardCharsets.ISO_8859_1);
    }
  }

  public UdpSocket(Namespace namespace, String group, int port) {
    this.group = group;
    this.port = port;
    family = group.contains(":") ? IPV6 : IPV4;
    socket = new KernelSocket(namespace, family.number(), SOCK_DGRAM);
    socket.option(family.level(), family.all(), 0);
    socket.option(family.level(), family.receiveTtl(), 1);
  }

  /** Reads a numeric address. */
  public static InetAddress address(String text) {
    try {
      return InetAddress.getByName(text);
    } catch (UnknownHostException e) {
      throw new IllegalArgumentException(text + " is not an address", e);
    }
  }

  /** Names the interface for sending, and for the joins that follow. */
  public UdpSocket on(String interfaceName) {
    interfaceIndex = socket.interfaceIndex(interfaceName);
    if (family.equals(IPV6)) {
      socket.option(family.level(), family.device(), interfaceIndex);
    } else {
      // struct ip_mreqn, whose two addresses stay empty.
      socket.option(
          family.level(), family.device(), KernelSocket.struct(12).putInt(8, interfaceIndex));
    }
    return this;
  }

  public UdpSocket ttl(int hops) {
    socket.option(family.level(), family.ttl(), hops);
    return this;
  }

  public UdpSocket loop(boolean enabled) {
    socket.option(family.level(), family.loop(), enabled ? 1 : 0);
    return this;
  }

  public UdpSocket dscp(int codePoint) {
    socket.option(family.level(), family.dscp(), codePoint << 2);
    return this;
  }

  /** Takes the port, on every address, without joining. */
  public UdpSocket bind() {
    socket.bind(socketAddress(family.equals(IPV6) ? "::" : "0.0.0.0"));
    return this;
  }

  public UdpSocket join() {
    return membership(MCAST_JOIN_GROUP, group);
  }

  public UdpSocket joinSource(String source) {
    return membership(MCAST_JOIN_SOURCE_GROUP, group, source);
  }

  /** After {@link #join}: every source but this one. */
  public UdpSocket blockSource(String source) {
    return membership(MCAST_BLOCK_SOURCE, group, source);
  }

  public UdpSocket leave() {
    return membership(MCAST_LEAVE_GROUP, group);
  }

  public synchronized void send(byte[] payload) {
    socket.send(payload, socketAddress(group));
  }

  public void send(String text) {
    send(text.getBytes(StandardCharsets.ISO_8859_1));
  }

  /** All that has arrived so far, in order. */
  public synchronized List<Datagram> received() {
    socket.drain(message -> received.add(datagram(message)));
    return List.copyOf(received);
  }

  public List<String> texts() {
    return received().stream().map(Datagram::text).toList();
  }

  /** Like {@link #received}, but forgets what it returns. */
  public synchronized List<Datagram> take() {
    List<Datagram> taken = received();
    received.clear();
    return taken;
  }

  @Override
  public synchronized void close() {
    socket.close();
  }

  /** Fills a {@code group_req} or, with a source, a {@code group_source_req}. */
  private UdpSocket membership(int option, String... addresses) {
    ByteBuffer request =
        KernelSocket.struct(Libc.WORD_BYTES + addresses.length * SOCKADDR_STORAGE_BYTES);
    request.putInt(interfaceIndex);
    for (int i = 0; i < addresses.length; i++) {
      request.put(Libc.WORD_BYTES + i * SOCKADDR_STORAGE_BYTES, socketAddress(addresses[i]));
    }
    socket.option(family.level(), option, request);
    return this;
  }

  private byte[] socketAddress(String host) {
    return KernelSocket.struct(28)
        .putShort((short) family.number())
        .put((byte) (port >> 8))
        .put((byte) port)
        .put(addressOffset(), address(host).getAddress())
        .array();
  }

  private int addressOffset() {
    return family.equals(IPV6) ? 8 : 4;
  }

  private Datagram datagram(KernelSocket.Message message) {
    int end = addressOffset() + (family.equals(IPV6) ? 16 : 4);
    try {
      InetAddress source =
          InetAddress.getByAddress(Arrays.copyOfRange(message.address(), addressOffset(), end));
      return new Datagram(source, message.controlValue(), message.data());
    } catch (UnknownHostException e) {
      throw new IllegalStateException(e);
    }
  }
}
