package spbm.lab.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.TestbedNode;
import spbm.lab.testbed.UdpSocket;
import spbm.routing.node.Timers;

/** Numbered datagrams at a steady rate from one node's sockets to another's. */
final class Traffic implements AutoCloseable {
  /** Starts each payload, before the datagram's number. */
  static final long MAGIC = 0x7370_626d_6265_6e63L;

  private static final String GROUP = "239.77.0.1";
  private static final int PORT = 5000;

  /**
   * nrlsmf tells packets apart by source and 16-bit IP ID, and remembers them for up to 15 s. The
   * source address changes before the ID wraps, so that it drops nothing as a duplicate.
   */
  private static final int DATAGRAMS_PER_SOURCE = 50_000;

  private static final int SOURCES = 200;
  private static final Duration READ_INTERVAL = Duration.ofMillis(2);
  private static final long QUIET_NANOS = 100 * Timers.MILLISECOND;

  private final List<DatagramChannel> senders = new ArrayList<>();
  private final List<DatagramChannel> channels = new ArrayList<>();
  private final UdpSocket receiver;
  private long nextNumber;

  /** How a spell of traffic went. Each datagram that arrived counts once. */
  record Outcome(int sent, int arrived, double seconds) {
    double loss() {
      return 1 - (double) arrived / sent;
    }
  }

  Traffic(TestbedNode from, TestbedNode to) {
    List<String> sources = IntStream.rangeClosed(1, SOURCES).mapToObj(i -> "10.77.1." + i).toList();
    from.namespace()
        .ip(
            sources.stream()
                .map(each -> "address add " + each + "/32 dev " + TestbedNode.RADIO)
                .toArray(String[]::new));
    from.namespace().inside(() -> senders.addAll(sources.stream().map(Traffic::connect).toList()));
    channels.addAll(senders);
    receiver = to.socket(GROUP, PORT).on(TestbedNode.RADIO).bind().join();
  }

  /** Adds a listener that sleeps until a datagram comes, so that the last relay has to wake it. */
  void addSleepingListener(TestbedNode node) {
    DatagramChannel listener = node.namespace().inside(Traffic::listen);
    channels.add(listener);
    Thread thread =
        new Thread(
            () -> {
              ByteBuffer unread = ByteBuffer.allocateDirect(1);
              try {
                while (listener.isOpen()) {
                  listener.receive(unread.clear());
                }
              } catch (IOException e) {
                // Closing the channel ends the wait.
              }
            },
            "listener");
    thread.setDaemon(true);
    thread.start();
  }

  /** Sends for a while, and waits until all has arrived or nothing more comes. */
  Outcome send(double perSecond, int payloadBytes, double seconds) {
    int count = (int) Math.max(1, perSecond * seconds);
    long firstNumber = nextNumber;
    CompletableFuture<Double> sending =
        CompletableFuture.supplyAsync(
            () -> pace(count, perSecond, payloadBytes), task -> new Thread(task, "sender").start());
    BitSet arrived = new BitSet(count);
    long quietSinceNanos = System.nanoTime();
    while (!sending.isDone()
        || arrived.cardinality() < count && System.nanoTime() - quietSinceNanos < QUIET_NANOS) {
      Commands.pause(READ_INTERVAL);
      List<UdpSocket.Datagram> datagrams = receiver.take();
      for (UdpSocket.Datagram datagram : datagrams) {
        long index = ByteBuffer.wrap(datagram.payload()).getLong(Long.BYTES) - firstNumber;
        if (index >= 0) {
          arrived.set((int) index);
        }
      }
      quietSinceNanos =
          datagrams.isEmpty() && sending.isDone() ? quietSinceNanos : System.nanoTime();
    }
    return new Outcome(count, arrived.cardinality(), sending.join());
  }

  @Override
  public void close() {
    try {
      for (DatagramChannel channel : channels) {
        channel.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Sleeps until each datagram is due, so they leave in runs only as far as sleeps overshoot. */
  private double pace(int count, double perSecond, int payloadBytes) {
    ByteBuffer payload = ByteBuffer.allocateDirect(payloadBytes).putLong(0, MAGIC);
    long startNanos = System.nanoTime();
    try {
      for (int i = 0; i < count; i++) {
        LockSupport.parkNanos(startNanos + (long) (i * 1e9 / perSecond) - System.nanoTime());
        DatagramChannel sender = senders.get((int) (nextNumber / DATAGRAMS_PER_SOURCE % SOURCES));
        sender.write(payload.clear().putLong(Long.BYTES, nextNumber++));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return (System.nanoTime() - startNanos) / 1e9;
  }

  private static DatagramChannel listen() {
    try {
      DatagramChannel listener =
          DatagramChannel.open(StandardProtocolFamily.INET)
              .setOption(StandardSocketOptions.SO_REUSEADDR, true)
              .bind(new InetSocketAddress(PORT));
      listener.join(UdpSocket.address(GROUP), NetworkInterface.getByName(TestbedNode.RADIO));
      return listener;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The source address picks the interface, and a connected socket counts its IP IDs up. */
  private static DatagramChannel connect(String source) {
    try {
      return DatagramChannel.open(StandardProtocolFamily.INET)
          .setOption(StandardSocketOptions.IP_MULTICAST_TTL, 8)
          .bind(new InetSocketAddress(source, 0))
          .connect(new InetSocketAddress(GROUP, PORT));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
