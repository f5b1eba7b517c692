package spbm.routing.stack;

import java.util.ArrayList;
import java.util.List;
import spbm.routing.node.Timers;
import spbm.routing.wire.NodeId;

/** Remembers the latest neighbour with another protocol, and with another area, for a while. */
final class Mismatches {
  private static final long LIFETIME_NANOS = 30 * Timers.SECOND;

  private long protocolSender;
  private int protocol;
  private long protocolUntilNanos;
  private long areaSender;
  private long areaUntilNanos;

  void otherProtocol(long nowNanos, long sender, int id) {
    if (nowNanos >= protocolUntilNanos || (sender == protocolSender && id == protocol)) {
      protocolSender = sender;
      protocol = id;
      protocolUntilNanos = nowNanos + LIFETIME_NANOS;
    }
  }

  void otherArea(long nowNanos, long sender) {
    // Keeping the first sender keeps the warning's text steady, so that it is logged once.
    if (nowNanos >= areaUntilNanos || sender == areaSender) {
      areaSender = sender;
      areaUntilNanos = nowNanos + LIFETIME_NANOS;
    }
  }

  List<String> warnings(long nowNanos) {
    List<String> warnings = new ArrayList<>();
    if (nowNanos < protocolUntilNanos) {
      warnings.add(
          "neighbour "
              + NodeId.format(protocolSender)
              + " runs protocol "
              + Protocols.nameOf(protocol)
              + "; set the same protocol on every node");
    }
    if (nowNanos < areaUntilNanos) {
      warnings.add(
          "neighbour "
              + NodeId.format(areaSender)
              + " has other area settings; set the same area.origin, area.size and radio.range on every node");
    }
    return warnings;
  }
}
