package spbm.control.doctor;

import java.util.regex.Pattern;
import spbm.control.client.Fields;
import spbm.control.machine.Machine;

/** Asks the kernel where a program that names no interface would send. */
final class RouteCheck {
  private static final String CHECK = "route";

  private RouteCheck() {}

  static Finding examine(Machine machine, String wanted, String group, Fields config) {
    Machine.Output route = machine.run("ip", "-4", "route", "get", "fibmatch", group);
    String found = route.find(" dev (\\S+)").orElse("");
    if (found.equals(wanted)) {
      return Finding.ok(CHECK, "multicast goes to " + wanted);
    }
    String detail =
        found.isEmpty()
            ? "multicast has no route"
            : "multicast goes to " + found + ", not to " + wanted;
    if (!config.flag("route.install")) {
      return Finding.note(
          CHECK, detail, "have programs name " + wanted + ", or set route.install = true");
    }
    String table = route.find(" table (\\S+)").orElse("");
    boolean ownRoute =
        !machine.run("ip", "-4", "route", "show", "match", group, "proto", "83").text().isBlank();
    if (!table.isEmpty() || (found.isEmpty() && ownRoute)) {
      String action =
          table.isEmpty() ? "(?!.*lookup)" : "(?=.*lookup " + Pattern.quote(table) + ")";
      return Finding.problem(
          CHECK,
          detail
              + ", by a routing rule such as a VPN makes"
              + machine
                  .run("ip", "-4", "rule")
                  .find("^\\d+:\\s+" + action + "(.*\\S)")
                  .map(rule -> " (" + rule + ")")
                  .orElse(""),
          "have programs name "
              + wanted
              + ", or put a rule before it and restart them: sudo ip rule add to 224.0.0.0/4"
              + " lookup main");
    }
    return Finding.problem(
        CHECK,
        detail,
        found.isEmpty()
            ? "bring " + wanted + " up, and see the daemon's log"
            : "delete the route that is in the way: sudo ip route delete "
                + route.find("^(?:multicast )?(\\S+)").orElse(group)
                + " dev "
                + found);
  }
}
