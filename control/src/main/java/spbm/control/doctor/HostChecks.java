package spbm.control.doctor;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import spbm.control.client.Fields;
import spbm.control.machine.Machine;

/** All that lies between the programs and a running daemon. */
final class HostChecks {
  private static final int MOST_PROBED_GROUPS = 8;

  private HostChecks() {}

  static List<Finding> examine(
      Machine machine, Path socket, Fields status, Fields config, List<String> joined) {
    boolean tap = status.text("capture").equals("tap");
    String bridge = config.text("lan.bridge");
    String host =
        !bridge.isEmpty() ? bridge : tap ? config.text("tap.name") : status.text("interface");
    String usual =
        Stream.of("239.2.3.1", "239.77.77.77", "238.1.2.3")
            .filter(each -> !config.texts("groups.ignore").contains(each))
            .findFirst()
            .orElse("237.1.2.3");
    List<String> groups =
        Stream.concat(joined.stream().limit(MOST_PROBED_GROUPS), Stream.of(usual))
            .distinct()
            .toList();
    Finding path = new PathCheck(machine, socket, host, config).examine(groups);
    Finding firewall = FirewallCheck.examine(machine, bridge);
    Finding sources = tap ? sourceCheck(machine, host) : null;
    // The test tells whether a rule matters, and the rule tells why a test failed.
    if (path.result() == Finding.Result.OK && firewall.isProblem()) {
      firewall = firewall.asNote(", though it let the test datagrams pass");
    } else if (path.isProblem() && firewall.isProblem()) {
      path = path.asNote("; see the firewall check");
    } else if (path.isProblem() && sources != null && sources.isProblem()) {
      path = path.asNote("; see the rp-filter check");
    } else if (path.isProblem() && firewall.result() == Finding.Result.OK) {
      firewall =
          Finding.note(
              firewall.check(),
              "no chain drops all multicast, but a narrower rule may have taken the test datagram",
              "sudo nft list ruleset");
    }
    List<Finding> findings = new ArrayList<>(List.of(path, firewall));
    findings.add(RouteCheck.examine(machine, host, usual, config));
    if (sources != null) {
      findings.add(sources);
    }
    findings.addAll(new JoinCheck(machine, status).examine(host, config.texts("groups.ignore")));
    return findings;
  }

  /** Packets from a TAP interface meet rp_filter, of whose two values the larger applies. */
  private static Finding sourceCheck(Machine machine, String host) {
    String all = machine.read("/proc/sys/net/ipv4/conf/all/rp_filter");
    String own = machine.read("/proc/sys/net/ipv4/conf/" + host + "/rp_filter");
    String remedy =
        "sudo sysctl net/ipv4/conf/all/rp_filter=0 net/ipv4/conf/" + host + "/rp_filter=0";
    return switch (all.compareTo(own) > 0 ? all : own) {
      case "1" ->
          Finding.problem(
              "rp-filter", "strict rp_filter on " + host + " drops what the mesh delivers", remedy);
      case "2" ->
          Finding.note(
              "rp-filter",
              "rp_filter on " + host + " drops sources to which this node has no route",
              remedy);
      default -> Finding.ok("rp-filter", "off on " + host);
    };
  }
}
