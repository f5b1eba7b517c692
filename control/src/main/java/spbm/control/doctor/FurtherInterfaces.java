package spbm.control.doctor;

import java.util.ArrayList;
import java.util.List;
import spbm.control.client.Fields;
import spbm.control.machine.Machine;

/** Checks a daemon's interfaces after the first. They need no address, and get a line each. */
final class FurtherInterfaces {
  private static final String CHECK = "interfaces";

  private FurtherInterfaces() {}

  static List<Finding> examine(Machine machine, Fields status) {
    List<Finding> findings = new ArrayList<>();
    for (Fields link : status.objects("interfaces").stream().skip(1).toList()) {
      String name = link.text("name");
      int heard = link.objects("neighbors").size();
      if (!link.flag("carrier")) {
        findings.add(Finding.note(CHECK, name + " has no carrier", "plug it in, or set it up"));
        continue;
      }
      findings.add(
          heard > 0
              ? Finding.ok(CHECK, name + ": " + link.text("type") + ", " + heard + " heard")
              : Finding.note(
                  CHECK, "nobody is heard on " + name, "name it in interfaces at both ends"));
      if (!link.text("type").equals("wired")) {
        new RadioChecks(machine, name)
            .examine().stream()
                .filter(each -> each.result() == Finding.Result.PROBLEM)
                .forEach(findings::add);
      }
    }
    return findings;
  }
}
