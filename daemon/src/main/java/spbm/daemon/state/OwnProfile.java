package spbm.daemon.state;

import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.slf4j.LoggerFactory;
import spbm.common.Version;
import spbm.daemon.settings.DaemonSettings;
import spbm.routing.node.Timers;
import spbm.routing.settings.Settings;
import spbm.routing.survey.NodeProfile;
import spbm.routing.wire.Bytes;
import spbm.routing.wire.GroupAddress;

/** This node's name, release and addresses, which are looked up only when a survey asks. */
final class OwnProfile {
  /** The packet thread does the looking, so others' questions must not cause it often. */
  private static final long FRESH_NANOS = 2 * Timers.SECOND;

  private final Settings settings;
  private NodeProfile profile = NodeProfile.UNKNOWN;
  private long freshUntilNanos;

  OwnProfile(Settings settings) {
    this.settings = settings;
  }

  NodeProfile get(long nowNanos) {
    if (nowNanos >= freshUntilNanos) {
      freshUntilNanos = nowNanos + FRESH_NANOS;
      profile = new NodeProfile(DaemonSettings.nodeName(settings), Version.number(), addresses());
    }
    return profile;
  }

  /** Those on the mesh and on the LAN that it serves. An uplink's are nobody's business. */
  private List<GroupAddress> addresses() {
    List<String> names = new ArrayList<>(DaemonSettings.usedInterfaces(settings));
    if (DaemonSettings.usesTap(settings)) {
      names.add(settings.get(DaemonSettings.TAP_NAME));
      names.add(settings.get(DaemonSettings.LAN_BRIDGE));
    }
    List<GroupAddress> addresses = new ArrayList<>();
    for (String name : names) {
      for (InetAddress address : addressesOf(name)) {
        byte[] bytes = address.getAddress();
        if (bytes.length == 4) {
          addresses.add(GroupAddress.ipv4(Bytes.i32(bytes, 0)));
        } else if (!address.isLinkLocalAddress()) {
          addresses.add(new GroupAddress(Bytes.i64(bytes, 0), Bytes.i64(bytes, 8)));
        }
      }
    }
    return addresses.stream().distinct().sorted().toList();
  }

  private static List<InetAddress> addressesOf(String name) {
    try {
      NetworkInterface found = NetworkInterface.getByName(name);
      return found == null ? List.of() : Collections.list(found.getInetAddresses());
    } catch (SocketException e) {
      LoggerFactory.getLogger(OwnProfile.class)
          .warn("cannot read the addresses of {}: {}", name, e.getMessage());
      return List.of();
    }
  }
}
