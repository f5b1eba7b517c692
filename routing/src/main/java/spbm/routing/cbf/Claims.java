package spbm.routing.cbf;

import spbm.routing.forwarding.Destination;
import spbm.routing.forwarding.Destinations;
import spbm.routing.geo.Area;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Reader;

/**
 * The list that a data route and a notice both carry: for each destination, one byte that says what
 * the sender wants, and then the destination.
 */
final class Claims {
  /** Up to here a role is a {@link Zone}, whose nodes are asked to forward. */
  static final int LAST_ZONE = 3;

  /** The packet has got as near as the sender, or nearer. */
  static final int CONFIRM = 4;

  /** The sender would forward: the paper's "clear to forward". */
  static final int OFFER = 5;

  /** The addressee is to forward. */
  static final int HAND_OVER = 6;

  private static final Zone[] ZONES = Zone.values();

  private final Destinations destinations = new Destinations();
  private final byte[] roles = new byte[DataPacket.MAX_ROUTE_BYTES / 6 + 1];

  /** Replaces the list with the next so many bytes. False if they are no list. */
  boolean read(Reader in, int length, Area area) {
    destinations.clear();
    int rest = in.remaining() - length;
    if (length > DataPacket.MAX_ROUTE_BYTES) {
      return false;
    }
    while (in.ok() && in.remaining() > rest) {
      int role = in.u8();
      roles[destinations.size()] = (byte) role;
      destinations.add().read(in, area.levels());
      if (role > HAND_OVER) {
        in.fail();
      }
    }
    return in.ok() && in.remaining() == rest && size() > 0;
  }

  int size() {
    return destinations.size();
  }

  int role(int index) {
    return roles[index];
  }

  Zone zone(int index) {
    return ZONES[roles[index]];
  }

  Destination destination(int index) {
    return destinations.get(index);
  }
}
