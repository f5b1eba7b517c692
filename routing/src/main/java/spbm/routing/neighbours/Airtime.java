package spbm.routing.neighbours;

import spbm.routing.node.LinkStatus;
import spbm.routing.node.LinkType;
import spbm.routing.node.Node;

/**
 * What frames cost on one kind of link, in microseconds. The figures are the standards'.
 *
 * @param frameMicros the pause and the preamble before any frame
 * @param ackMicros the pause and the acknowledgement after a unicast
 * @param slowKbit the rate of broadcasts where the driver names none
 * @param fairKbit the unicast rate of a link with some margin, and of one that loses little where
 *     the driver is silent
 */
public record Airtime(float frameMicros, float ackMicros, int slowKbit, int fairKbit) {
  /** The MAC header, its checksum and the mesh's own headers. */
  private static final int HEADER_BYTES = 56;

  private static final int FRAME_BYTES = 1450;

  private static final Airtime DSSS = new Airtime(242, 314, 1000, 2000);
  private static final Airtime OFDM = new Airtime(62, 50, 6000, 18_000);
  private static final Airtime HALOW = new Airtime(504, 600, 650, 1950);
  private static final Airtime WIRED = new Airtime(10, 0, 100_000, 100_000);

  public static Airtime of(LinkType type) {
    return switch (type) {
      case DSSS -> DSSS;
      case OFDM -> OFDM;
      case HALOW -> HALOW;
      case WIRED -> WIRED;
    };
  }

  public static int broadcastKbit(LinkStatus link) {
    return link.broadcastKbit() > 0 ? link.broadcastKbit() : of(link.type()).slowKbit;
  }

  /** The airtime of one broadcast on each of a node's links whose bit is set. */
  public static float broadcastMicros(Node node, int links, int bytes) {
    float total = 0;
    for (int link = 0; links >> link != 0; link++) {
      if ((links >> link & 1) != 0) {
        LinkStatus status = node.linkStatus(link);
        total += of(status.type()).broadcastMicros(broadcastKbit(status), bytes);
      }
    }
    return total;
  }

  /** The chance that every frame of a packet arrives. */
  public static float survival(float delivery, int bytes) {
    return bytes <= FRAME_BYTES ? delivery : (float) Math.pow(delivery, frames(bytes));
  }

  public float broadcastMicros(int kbit, int bytes) {
    return frames(bytes) * at(kbit).frameMicros + bitMicros(kbit, bytes);
  }

  /** One try of each frame. */
  public float unicastMicros(int kbit, int bytes) {
    return frames(bytes) * (at(kbit).frameMicros + at(kbit).ackMicros) + bitMicros(kbit, bytes);
  }

  /** What it costs, beyond the packet, that a neighbour asks for it. */
  public float requestMicros() {
    return unicastMicros(fairKbit, 0);
  }

  /** Below its own slowest rate, a 2.4 GHz radio falls back to DSSS and its long preamble. */
  private Airtime at(int kbit) {
    return this == OFDM && kbit < 0.93 * slowKbit ? DSSS : this;
  }

  private static float bitMicros(int kbit, int bytes) {
    return (bytes + frames(bytes) * HEADER_BYTES) * 8000f / kbit;
  }

  private static int frames(int bytes) {
    return 1 + Math.max(0, bytes - 1) / FRAME_BYTES;
  }
}
