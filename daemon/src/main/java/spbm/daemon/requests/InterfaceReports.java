package spbm.daemon.requests;

import static spbm.daemon.requests.Reply.object;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import spbm.daemon.state.InterfaceSnapshot;
import spbm.routing.wire.NodeId;

/** The part of {@code status} that describes each interface. What no driver told is null. */
final class InterfaceReports {
  private InterfaceReports() {}

  static String line(InterfaceSnapshot link) {
    if (!link.carrier()) {
      return link.name() + ": no carrier";
    }
    BigDecimal mbit = BigDecimal.valueOf(link.broadcastKbit(), 3).stripTrailingZeros();
    return link.name()
        + ": "
        + type(link)
        + (link.broadcastKbit() == 0 ? "" : ", " + mbit.toPlainString() + " Mbit/s")
        + (Double.isNaN(link.busyShare()) ? "" : ", " + percent(link) + "% busy")
        + ", MTU "
        + link.mtu()
        + ", "
        + link.neighbours().size()
        + " heard";
  }

  static Object json(InterfaceSnapshot link) {
    List<?> neighbours =
        link.neighbours().stream()
            .map(
                each ->
                    object(
                        "mac", NodeId.format(each.mac()),
                        "unicast_mbit", mbit(each.unicastKbit()),
                        "signal_dbm", each.signalDbm() == 0 ? null : each.signalDbm()))
            .toList();
    return object(
        "name", link.name(),
        "mac", link.carrier() ? NodeId.format(link.mac()) : null,
        "carrier", link.carrier(),
        "mtu", link.mtu(),
        "type", type(link),
        "broadcast_mbit", mbit(link.broadcastKbit()),
        "busy_share", Double.isNaN(link.busyShare()) ? null : percent(link) / 100.0,
        "reports_failures", link.reportsFailures(),
        "neighbors", neighbours);
  }

  private static long percent(InterfaceSnapshot link) {
    return Math.round(100 * link.busyShare());
  }

  private static String type(InterfaceSnapshot link) {
    return link.type().name().toLowerCase(Locale.ROOT);
  }

  private static @Nullable Double mbit(int kbit) {
    return kbit == 0 ? null : kbit / 1000.0;
  }
}
