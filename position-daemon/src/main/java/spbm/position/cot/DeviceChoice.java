package spbm.position.cot;

import java.net.InetAddress;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import spbm.position.feed.StateLog;

/**
 * Keeps to one of the TAK devices beside the node, so that its position does not hop among them.
 */
final class DeviceChoice {
  private static final int MAX_RELAYED = 256;

  private final long holdNanos;
  private final StateLog log;

  /** Devices whose reports came from the chosen one's address: it passes them on from elsewhere. */
  private final Set<String> relayed = new LinkedHashSet<>();

  private @Nullable CotReport chosen;
  private @Nullable InetAddress address;
  private long heardNanos;

  DeviceChoice(long holdNanos, StateLog log) {
    this.holdNanos = holdNanos;
    this.log = log;
  }

  /** The first device stays, until it has no fix or falls silent, or a surer one turns up. */
  boolean takes(CotReport report, InetAddress sender, long nowNanos) {
    if (relayed.contains(report.uid())) {
      return false;
    } else if (chosen != null && !chosen.uid().equals(report.uid())) {
      boolean heard = nowNanos - heardNanos < holdNanos;
      boolean surer = report.signed() && !chosen.signed();
      if (heard && !surer && sender.equals(address)) {
        noteRelayed(report, sender);
        return false;
      } else if (report.fix().place() == null
          || (heard && !surer && chosen.fix().place() != null)) {
        return false;
      }
    }
    chosen = report;
    address = sender;
    heardNanos = nowNanos;
    log.enter(
        "device", "following '%.60s' at %s".formatted(report.callsign(), sender.getHostAddress()));
    return true;
  }

  private void noteRelayed(CotReport report, InetAddress sender) {
    if (relayed.size() == MAX_RELAYED) {
      relayed.remove(relayed.iterator().next());
    }
    relayed.add(report.uid());
    log.enter(
        "relayed",
        sender.getHostAddress()
            + " reports for several devices, and the first is followed; name yours with --cot-device");
  }
}
