package spbm.lab.rivals;

import java.util.List;
import spbm.routing.node.Protocol;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Envelope;
import spbm.routing.wire.Writer;

/**
 * The rival protocols, and what their frames cost. They run on SPBM's link layer, whose headers the
 * real ones do not have. So the simulator leaves those off the bill, and each rival pads its own
 * messages and routes to their real sizes.
 */
public final class Rivals {
  public static final List<Protocol> ALL =
      List.of(SmfRouter.SMPR, SmfRouter.ECDS, BatmanRouter.PROTOCOL);

  /**
   * Their {@code link.queue_wait} where traffic has a deadline. The real ones queue in mac80211,
   * whose CoDel keeps waits short. Under overload SPBM's default would make all their packets late.
   */
  public static final double QUEUE_WAIT_SECONDS = 0.2;

  /** The envelope, and a frame's header without a position. */
  private static final int FRAME_HEADER_BYTES = Envelope.BYTES + 4;

  private Rivals() {}

  public static boolean includes(Protocol protocol) {
    return ALL.stream().anyMatch(each -> each.id() == protocol.id());
  }

  /** How many bytes of each frame of a protocol take no airtime. */
  public static int unbilledBytes(Protocol protocol, boolean data) {
    return includes(protocol) ? FRAME_HEADER_BYTES + (data ? DataPacket.HEADER_BYTES : 0) : 0;
  }

  /** Stands in for the fields of a real header that the model has no use for. */
  static Writer padTo(Writer out, int length) {
    while (out.length() < length) {
      out.u8(0);
    }
    return out;
  }
}
