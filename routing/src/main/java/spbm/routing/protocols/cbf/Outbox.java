package spbm.routing.protocols.cbf;

import spbm.routing.node.Node;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Writer;

/**
 * Gathers one packet's claims into as few frames as they fit: data if any claim needs the packet,
 * and otherwise a notice.
 *
 * <pre>
 *         0        6       10         14            16
 * notice  | origin | epoch | sequence | list length | claims ...
 * </pre>
 */
final class Outbox {
  private final Node node;
  private final Steering steering;
  private final Writer claims = new Writer();
  private final Writer entry = new Writer();
  private boolean needsPacket;

  Outbox(Node node, Steering steering) {
    this.steering = steering;
    this.node = node;
  }

  /** Call {@link #flush} with the same passage and addressee before changing either. */
  void add(PacketState passage, long to, int role, Leg leg, boolean withPacket) {
    boolean repeated = role <= DestinationEntry.LAST_ZONE && leg.attempts > 1;
    DestinationEntry.write(entry.clear(), role, repeated, leg.aim, steering.hops(leg.aim));
    if (claims.length() + entry.length() > DataPacket.MAX_ROUTE_BYTES) {
      flush(passage, to);
    }
    claims.bytes(entry);
    needsPacket |= withPacket;
  }

  void flush(PacketState passage, long to) {
    if (needsPacket) {
      node.sendData(to, passage.held(), claims);
    } else if (claims.length() > 0) {
      Writer out = node.beginControl(Contention.NOTICE);
      out.u48(passage.origin).u32(passage.epoch).u32(passage.sequence);
      out.u16(claims.length()).bytes(claims);
      node.sendControl(to);
      node.count(CbfCounter.CBF_NOTICES_SENT);
    }
    claims.clear();
    needsPacket = false;
  }
}
