package spbm.control.doctor;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.control.client.ControlClient;
import spbm.control.client.Fields;
import spbm.control.machine.Machine;

/** Checks a node from its radio up to its neighbours. It changes nothing. */
public final class Doctor {
  private Doctor() {}

  /** Without a daemon it still checks the machine, and the radio if that is named. */
  public static List<Finding> examine(Machine machine, Path socket, @Nullable String namedRadio) {
    List<Finding> findings = new ArrayList<>();
    Fields status = new Fields(Map.of());
    Fields config = status;
    try (ControlClient client = ControlClient.connect(socket)) {
      status = client.readJson("status");
      config = client.readJson("config");
      findings.add(
          Finding.ok(
              "daemon",
              "spbmd "
                  + status.text("version")
                  + " runs "
                  + status.text("protocol")
                  + " on "
                  + status.text("interface")));
    } catch (FailureException e) {
      findings.add(Finding.problem("daemon", Errors.reason(e)));
    }
    String radio = namedRadio == null ? status.text("interface") : namedRadio;
    boolean tap = status.text("capture").equals("tap");
    findings.add(KernelCheck.examine(machine, tap));
    if (radio.isEmpty()) {
      findings.add(
          Finding.skipped(
              "interface", "no interface is known", "name it: spbmctl doctor -i wlan0"));
    } else {
      findings.addAll(new RadioChecks(machine, radio).examine());
    }
    findings.addAll(FurtherInterfaces.examine(machine, status));
    findings.add(FirewallCheck.examine(machine));
    if (config.has("interface")) {
      String bridge = config.text("lan.bridge");
      String host = bridge.isEmpty() ? config.text(tap ? "tap.name" : "interface") : bridge;
      findings.add(route(machine, host, config));
      if (tap) {
        findings.add(sourceCheck(machine, host));
      }
      findings.add(UnicastCheck.examine(machine, config));
      findings.addAll(MeshChecks.examine(status));
    }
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

  /** Asks the kernel where a program that names no interface would send. */
  private static Finding route(Machine machine, String wanted, Fields config) {
    String group =
        Stream.of("239.2.3.1", "239.77.77.77", "238.1.2.3")
            .filter(each -> !config.texts("groups.ignore").contains(each))
            .findFirst()
            .orElse("237.1.2.3");
    String found = machine.run("ip", "-4", "route", "get", group).find(" dev (\\S+)").orElse("");
    if (found.equals(wanted)) {
      return Finding.ok("route", "multicast goes to " + wanted);
    }
    String detail =
        found.isEmpty()
            ? "multicast has no route"
            : "multicast goes to " + found + ", not to " + wanted;
    return config.flag("route.install")
        ? Finding.problem(
            "route",
            detail,
            "delete the route that 'ip route show match "
                + group
                + "' shows in the way, and restart spbmd")
        : Finding.note(
            "route", detail, "have programs name " + wanted + ", or set route.install = true");
  }
}
