package spbm.daemon.port;

import org.jspecify.annotations.Nullable;
import spbm.common.FailureException;
import spbm.daemon.shim.Batch;
import spbm.daemon.shim.Errno;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.node.Counters;
import spbm.routing.stack.MeshNode;
import spbm.routing.wire.IpPacket;

/**
 * Captures through NFQUEUE and delivers through raw sockets.
 *
 * <p>Both kinds of packet then go on towards the radio, so that the kernel loops them to local
 * listeners as on any LAN. They carry {@link #TAG}, by which an egress rule keeps them off the air.
 */
public final class NetfilterPort implements HostPort {
  /**
   * The skb priority of packets that the daemon has handled. A mark would do too, but changing a
   * mark makes the kernel route the packet anew, and forget the interface that its sender chose.
   */
  public static final int TAG = 0x5350_424d;

  /** The mark of delivered packets, by which the capture rule lets them pass. */
  public static final int DELIVERY_MARK = 0x5300_0000;

  private static final int RECEIVE_SLOTS = 32;
  private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

  private final Shim shim;
  private final String interfaceName;
  private final Counters counters;
  private final int queueNumber;
  private final int queue;
  private final Batch captured = new Batch(RECEIVE_SLOTS);
  private final byte[] packet = new byte[Batch.SLOT_BYTES];
  private final Delivery ipv4;
  private final Delivery ipv6;
  private int lastId;
  private boolean verdictDue;

  public NetfilterPort(Shim shim, String interfaceName, Counters counters) {
    this.shim = shim;
    this.interfaceName = interfaceName;
    this.counters = counters;
    ipv4 = new Delivery(shim, 4, counters);
    ipv6 = new Delivery(shim, 6, counters);
    queueNumber = queueNumber(interfaceName);
    queue = shim.queueOpen(queueNumber, RECEIVE_BUFFER_BYTES);
    if (queue < 0) {
      throw new FailureException(
          "cannot open netfilter queue "
              + queueNumber
              + ": "
              + (queue == Errno.NOT_PERMITTED ? "another program has it" : Errno.describe(queue))
              + "; load the module nfnetlink_queue, or set capture = \"tap\"");
    }
  }

  /** Far from the low numbers that other programs use, and different for each radio of a host. */
  public static int queueNumber(String interfaceName) {
    return 0x8000 | interfaceName.hashCode() & 0x7fff;
  }

  @Override
  public String interfaceName() {
    return interfaceName;
  }

  @Override
  public int descriptor() {
    return queue;
  }

  @Override
  public void attach(InterfaceState radio) {
    ipv4.attach(radio);
    ipv6.attach(radio);
  }

  @Override
  public void receive(long nowNanos, @Nullable MeshNode node) {
    int count = shim.queueReceive(queue, captured.address());
    if (count <= 0) {
      return;
    }
    // The kernel numbers the packets that it could not hand over too.
    int newestId = captured.id(count - 1);
    counters.add(PortCounter.DROP_CAPTURE_OVERRUN, Math.max(0, newestId - lastId - count));
    lastId = newestId;
    verdictDue = true;
    for (int i = 0; i < count; i++) {
      int length = captured.copy(i, packet);
      if (captured.isCutShort(i)) {
        counters.increment(PortCounter.DROP_CAPTURE_CUT_SHORT);
      } else if (packet[packet[0] >> 4 == 4 ? 8 : 7] == 0) {
        counters.increment(PortCounter.SUPPRESSED_TTL_ZERO);
      } else if (node == null) {
        counters.increment(PortCounter.DROP_RADIO_SEND);
      } else {
        node.onLocalPacket(nowNanos, packet, 0, length);
      }
    }
  }

  @Override
  public void deliver(IpPacket ip) {
    (ip.groupHigh() == 0 ? ipv4 : ipv6).add(ip);
  }

  @Override
  public void flush(long nowNanos) {
    ipv4.flush();
    ipv6.flush();
    if (verdictDue) {
      verdictDue = shim.queueAccept(queue, queueNumber, lastId, TAG) < 0;
    }
  }

  @Override
  public void close() {
    shim.close(queue);
    ipv4.close();
    ipv6.close();
  }
}
