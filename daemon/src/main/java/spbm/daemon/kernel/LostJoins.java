package spbm.daemon.kernel;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import spbm.common.FailureException;
import spbm.control.machine.JoinedSocket;
import spbm.routing.wire.GroupAddress;

/**
 * The joins that went with an interface. The kernel tells their programs nothing, and they stay
 * deaf. A join counts as lost until it is made again, or its socket is closed.
 */
public final class LostJoins {
  private static final int MOST_NAMED = 8;

  private final String device;
  private final Map<GroupAddress, List<JoinedSocket>> lost = new TreeMap<>();
  private Set<GroupAddress> joined = Set.of();
  private volatile List<String> warnings = List.of();

  public LostJoins(String device) {
    this.device = device;
  }

  public void onGroups(Set<GroupAddress> groups) {
    joined = groups;
    lost.keySet().removeAll(groups);
  }

  /** Before {@link #onGroups} tells that the groups went too. */
  public void onInterfaceGone() {
    List<JoinedSocket> sockets = sockets();
    for (GroupAddress group : joined) {
      // The kernel makes link-local joins itself, and programs that make them follow interfaces.
      if (!group.isLinkLocal()) {
        lost.put(group, JoinedSocket.listeningTo(group.toString(), sockets));
      }
    }
    joined = Set.of();
  }

  /** Forgets closed sockets, and brings the warning up to date. Whether any join is still lost. */
  public boolean review() {
    if (!lost.isEmpty()) {
      String open = ProcFiles.read("/proc/self/net/udp") + ProcFiles.read("/proc/self/net/udp6");
      lost.values()
          .removeIf(all -> all.stream().noneMatch(each -> open.contains(" " + each.inode() + " ")));
    }
    warnings = lost.isEmpty() ? List.of() : List.of(warning());
    return !lost.isEmpty();
  }

  /** Any thread may ask. */
  public List<String> warnings() {
    return warnings;
  }

  private static List<JoinedSocket> sockets() {
    try {
      return JoinedSocket.parse(new Tool("ss", "iproute2").run("", JoinedSocket.SS_FLAGS).output());
    } catch (FailureException e) {
      // Without that command the log's line has to do.
      return List.of();
    }
  }

  private String warning() {
    List<String> groups =
        lost.keySet().stream().limit(MOST_NAMED).map(GroupAddress::toString).toList();
    return "the joins of "
        + String.join(", ", groups)
        + " went away with "
        + device
        + "; restart the programs that listen, which spbmctl doctor names";
  }
}
