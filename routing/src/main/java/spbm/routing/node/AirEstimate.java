package spbm.routing.node;

import spbm.routing.wire.LinkAddress;
import spbm.routing.wire.NodeId;

/** How long a message occupies the air, by the rates that the driver tells, with no retries. */
public final class AirEstimate {
  /** The headers of 802.11, of the envelope and of the frame. */
  private static final int HEADER_BYTES = 45;

  private static final int ACK_BYTES = 14;

  private AirEstimate() {}

  /** The receiver is a {@link LinkAddress}. */
  public static long nanos(Node node, long to, int bytes) {
    return nanos(node.linkStatus(LinkAddress.link(to)), LinkAddress.mac(to), bytes);
  }

  public static long nanos(LinkStatus link, long station, int bytes) {
    LinkType type = link.type();
    boolean broadcast = station == NodeId.BROADCAST;
    int told = link.broadcastKbit();
    int basicKbit = told > 0 ? told : type.slowestKbit;
    int kbit = broadcast ? basicKbit : Math.max(basicKbit, link.unicastKbit(station));
    int frames = 1 + bytes / Math.max(1, link.mtu());
    long ackNanos = broadcast ? 0 : type.preambleNanos + ACK_BYTES * 8_000_000L / basicKbit;
    return (bytes + (long) frames * HEADER_BYTES) * 8_000_000L / kbit
        + frames * (type.preambleNanos + ackNanos);
  }
}
