package spbm.daemon.tap;

import spbm.routing.node.LongMap;
import spbm.routing.node.Timers;

/**
 * The hosts that have reported groups, and whether they are still there. A sleeping phone misses
 * queries, but its Wi-Fi chip goes on answering ARP.
 */
final class LanHosts {
  static final long ASK_NANOS = QueryFrames.INTERVAL_SECONDS * Timers.SECOND;

  private static final int LIMIT = 1024;
  private static final long PRESENT_NANOS = 4 * ASK_NANOS;

  private final Timers timers;
  private final LanGroups.Asker asker;
  private final LongMap<Host> hosts = new LongMap<>();

  private static final class Host {
    int ipv4Address;
    long heardNanos;
    long nextAskNanos;
  }

  LanHosts(Timers timers, LanGroups.Asker asker) {
    this.timers = timers;
    this.asker = asker;
  }

  /** The IPv4 address is 0 if the report does not tell it. A full table takes no more hosts. */
  void onReport(long address, int ipv4Address) {
    Host host = hosts.get(address);
    if (host == null && hosts.size() == LIMIT) {
      hosts.removeIf(each -> !isPresent(each));
    }
    if (host == null && hosts.size() < LIMIT) {
      host = new Host();
      hosts.put(address, host);
    }
    if (host != null) {
      host.heardNanos = timers.nowNanos();
      host.ipv4Address = ipv4Address == 0 ? host.ipv4Address : ipv4Address;
    }
  }

  void onFrame(long address) {
    Host host = hosts.get(address);
    if (host != null) {
      host.heardNanos = timers.nowNanos();
    }
  }

  boolean isPresent(long address) {
    Host host = hosts.get(address);
    return host != null && isPresent(host);
  }

  /** Asks once an interval, however many of the host's groups are overdue. */
  void ask(long address) {
    Host host = hosts.get(address);
    if (host != null && timers.nowNanos() >= host.nextAskNanos) {
      host.nextAskNanos = timers.nowNanos() + ASK_NANOS - Timers.SECOND;
      asker.askHost(address, host.ipv4Address);
    }
  }

  private boolean isPresent(Host host) {
    return timers.nowNanos() - host.heardNanos < PRESENT_NANOS;
  }
}
