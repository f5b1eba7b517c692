package spbm.control.doctor;

import java.util.ArrayList;
import java.util.List;
import spbm.control.client.Fields;

/** What the daemon's status shows to be wrong. */
final class MeshChecks {
  private MeshChecks() {}

  static List<Finding> examine(Fields status) {
    List<Finding> findings = new ArrayList<>(List.of(position(status), neighbours(status)));
    for (String warning : status.texts("warnings")) {
      if (!warning.startsWith("this node has no position")
          && !JoinCheck.LOST.matcher(warning).matches()) {
        findings.add(Finding.problem(checkOf(warning), warning));
      }
    }
    if (findings.stream().noneMatch(each -> each.check().equals("settings"))) {
      findings.add(Finding.ok("settings", "no neighbour has another protocol or area"));
    }
    if (findings.stream().noneMatch(each -> each.check().equals("key"))) {
      findings.add(
          status.text("security").equals("sealed")
              ? Finding.ok("key", "frames are sealed")
              : Finding.note(
                  "key",
                  "the mesh is open: anyone in range can listen and send",
                  "run spbmctl keygen FILE, and set security.key_file on every node"));
    }
    return findings;
  }

  private static String checkOf(String warning) {
    if (warning.contains("runs protocol") || warning.contains("area settings")) {
      return "settings";
    }
    if (warning.contains("MAC address")) {
      return "address";
    }
    return warning.contains("key") ? "key" : "daemon";
  }

  private static Finding position(Fields status) {
    if (status.has("position")) {
      return Finding.ok(
          "position", status.text("position") + ", in square " + status.text("square"));
    } else if (!status.flag("uses_positions")) {
      return Finding.ok("position", status.text("protocol") + " needs none");
    } else if (status.has("why_no_position")) {
      return Finding.problem("position", "spbm-positiond says: " + status.text("why_no_position"));
    }
    String origin = status.object("area").texts("origin").isEmpty() ? "set area.origin and " : "";
    return Finding.problem(
        "position",
        "this node has no position",
        origin + "run spbm-positiond, or give one with spbmctl pos X Y");
  }

  private static Finding neighbours(Fields status) {
    long count = Math.round(status.number("neighbors"));
    if (count > 0) {
      return Finding.ok("neighbors", count + " heard");
    }
    String remedy =
        "check that spbmd runs on a node in range, with the same network name, channel and mode,"
            + " and with another MAC address";
    // These protocols are silent until there is data, so an empty table proves nothing.
    return status.text("protocol").matches("flood|odmrp|maodv|cbf-.*")
        ? Finding.note(
            "neighbors",
            "none heard, but " + status.text("protocol") + " is silent when idle",
            "run spbmctl trace GROUP, and " + remedy)
        : Finding.problem("neighbors", "no neighbour is heard", remedy);
  }
}
