package spbm.daemon.kernel;

import spbm.daemon.shim.Poller;
import spbm.daemon.shim.Shim;
import spbm.routing.node.Timers;

/** When to read the sockets' groups. Recent kernels announce each join and leave. */
public final class GroupChanges {
  private static final int RTNLGRP_IPV4_MCADDR = 37;
  private static final int RTNLGRP_IPV6_MCADDR = 38;
  private static final long POLL_NANOS = 500 * Timers.MILLISECOND;

  /** A reading that failed is not announced again. */
  private static final long RECHECK_NANOS = 300 * Timers.SECOND;

  private final Shim shim;
  private final Poller poller;
  private final int token;
  private final int socket;
  private final boolean announces;

  public GroupChanges(Shim shim, Poller poller, int token) {
    this.shim = shim;
    this.poller = poller;
    this.token = token;
    socket = shim.changesOpen(Shim.NETLINK_ROUTE, 0);
    announces =
        shim.changesAdd(socket, RTNLGRP_IPV4_MCADDR) == 0
            && shim.changesAdd(socket, RTNLGRP_IPV6_MCADDR) == 0;
    if (announces) {
      poller.watch(socket, token, Poller.READABLE);
    }
  }

  /** Whether the poller's last wait found an announcement. */
  public boolean announced() {
    return poller.found(token, Poller.READABLE | Poller.FAULTED) && shim.changesDrain(socket) > 0;
  }

  /** How long the groups may go unread without an announcement. */
  public long pollIntervalNanos() {
    return announces ? RECHECK_NANOS : POLL_NANOS;
  }
}
