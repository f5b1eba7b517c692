package spbm.routing.flows;

import java.math.BigDecimal;
import java.util.List;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Timers;
import spbm.routing.settings.Setting;
import spbm.routing.wire.GroupAddress;
import spbm.routing.wire.IpPacket;

/** Holds what local programs send to a group to the rate in {@code groups.limit}. */
public final class RateLimits {
  public static final Setting<List<Limit>> SETTING =
      new Setting<>(
          "groups.limit",
          List.of(),
          RateLimits::readAll,
          "the most kbit/s that this node sends to a group, as \"GROUP=KBIT\"");

  /** Each local packet is compared with them all. */
  private static final int MAX_LIMITS = 256;

  private static final double MAX_KBIT = 10_000_000;

  /** A video's key frame comes at once, and should pass whole. */
  private static final long BURST_NANOS = Timers.SECOND;

  private final Node node;
  private final List<Limit> limits;
  private final long[] paidUntilNanos;

  /** The rate counts whole IP packets. */
  public record Limit(GroupAddress group, double kbit) {
    @Override
    public String toString() {
      return group + "=" + BigDecimal.valueOf(kbit).stripTrailingZeros().toPlainString();
    }
  }

  public RateLimits(Node node) {
    this.node = node;
    limits = node.settings().get(SETTING);
    paidUntilNanos = new long[limits.size()];
  }

  /** False, and counted, if the packet's group has used up its rate. */
  public boolean admit(IpPacket packet) {
    for (int i = 0; i < paidUntilNanos.length; i++) {
      Limit limit = limits.get(i);
      if (limit.group.low() == packet.groupLow() && limit.group.high() == packet.groupHigh()) {
        if (paidUntilNanos[i] - node.nowNanos() >= BURST_NANOS) {
          node.count(Counter.DROP_RATE_LIMIT);
          return false;
        }
        long costNanos = Math.round(packet.length() * 8e6 / limit.kbit);
        paidUntilNanos[i] = Math.max(paidUntilNanos[i], node.nowNanos()) + costNanos;
      }
    }
    return true;
  }

  private static List<Limit> readAll(Object value) {
    List<Limit> limits = Setting.readList(value, RateLimits::read);
    if (limits.size() > MAX_LIMITS) {
      throw Setting.expected("at most " + MAX_LIMITS + " limits", limits.size());
    } else if (limits.stream().map(Limit::group).distinct().count() < limits.size()) {
      throw Setting.expected("each group once", value);
    }
    return limits;
  }

  private static Limit read(Object value) {
    String[] parts = Setting.readText(value).split("=", -1);
    if (parts.length != 2 || !parts[1].strip().matches("\\d{1,9}(\\.\\d{1,9})?")) {
      throw Setting.expected("a group and its kbit/s, such as \"239.1.1.1=500\"", value);
    }
    return new Limit(
        GroupAddress.parse(parts[0].strip()),
        Setting.readNumber(Double.valueOf(parts[1]), 0.1, MAX_KBIT));
  }
}
