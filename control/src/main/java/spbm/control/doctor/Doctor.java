package spbm.control.doctor;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.control.client.ControlClient;
import spbm.control.client.Fields;
import spbm.control.machine.Machine;

/** Checks a node from its radio up to its neighbours. It leaves the node as it was. */
public final class Doctor {
  private Doctor() {}

  /** Without a daemon it still checks the machine, and the radio if that is named. */
  public static List<Finding> examine(Machine machine, Path socket, @Nullable String namedRadio) {
    List<Finding> findings = new ArrayList<>();
    Fields status = new Fields(Map.of());
    Fields config = status;
    List<String> joined = List.of();
    try (ControlClient client = ControlClient.connect(socket)) {
      status = client.readJson("status");
      config = client.readJson("config");
      joined =
          client.readJson("join").objects("groups").stream()
              .map(group -> group.text("address"))
              .toList();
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
    if (config.has("interface")) {
      findings.addAll(HostChecks.examine(machine, socket, status, config, joined));
      findings.add(UnicastCheck.examine(machine, config));
      findings.addAll(MeshChecks.examine(status));
    } else {
      findings.add(FirewallCheck.examine(machine, ""));
    }
    return findings;
  }
}
