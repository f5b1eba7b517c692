package spbm.control.doctor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import spbm.control.machine.Machine;
import spbm.control.radio.WifiInterface;

/** The interface, its Wi-Fi state, and the programs that would take it back. */
final class RadioChecks {
  private final Machine machine;
  private final String radio;

  RadioChecks(Machine machine, String radio) {
    this.machine = machine;
    this.radio = radio;
  }

  List<Finding> examine() {
    Machine.Output link = machine.run("ip", "address", "show", "dev", radio);
    if (link.exitCode() == Machine.NOT_FOUND) {
      return List.of(
          Finding.skipped("interface", "ip is not installed", "install the package iproute2"));
    } else if (!link.succeeded()) {
      return List.of(
          Finding.problem(
              "interface",
              radio + " does not exist",
              "plug the radio in, or take its name from 'ip link'"));
    }
    List<Finding> findings = new ArrayList<>(List.of(link(link)));
    Machine.Output info = machine.run("iw", "dev", radio, "info");
    Optional<String> phy = info.find("^\\s*wiphy (\\d+)");
    if (info.exitCode() == Machine.NOT_FOUND) {
      findings.add(Finding.skipped("mode", "iw is not installed", "install the package iw"));
    } else if (phy.isEmpty()) {
      findings.add(
          Finding.ok("mode", radio + " is not Wi-Fi, so it has no mode, rfkill or power saving"));
    } else {
      findings.addAll(List.of(mode(info), rfkill("phy" + phy.get()), powerSaving()));
      findings.addAll(new AdapterChecks(new WifiInterface(machine, radio)).examine(type(info)));
    }
    findings.add(manager());
    return findings;
  }

  private Finding link(Machine.Output link) {
    if (link.find("<(?:[\\w-]+,)*(UP)[,>]").isEmpty()) {
      return Finding.problem("interface", radio + " is down", radioUp());
    } else if (link.find("(NO-CARRIER)").isPresent()) {
      return Finding.problem(
          "interface", radio + " has no carrier: it has joined no network", radioUp());
    }
    return link.find("^\\s*inet (\\S+)")
        .map(address -> Finding.ok("interface", radio + " is up, with address " + address))
        .orElse(
            Finding.note(
                "interface",
                radio + " has no IPv4 address for programs to send from",
                "sudo ip address add ADDRESS/BITS dev " + radio));
  }

  private static String type(Machine.Output info) {
    return info.find("^\\s*type (.+)$").orElse("unknown");
  }

  private Finding mode(Machine.Output info) {
    String type = type(info);
    String channel =
        info.find("^\\s*channel (\\d+)").map(number -> " on channel " + number).orElse("");
    if (type.equals("IBSS")) {
      return info.find("^\\s*ssid (.+)$")
          .map(name -> Finding.ok("mode", "ad-hoc network '" + name + "'" + channel))
          .orElse(
              Finding.problem("mode", radio + " is in ad-hoc mode, but in no network", radioUp()));
    } else if (!type.equals("mesh point")) {
      return Finding.problem(
          "mode", radio + " is in mode " + type + ", not ad-hoc or 802.11s", radioUp());
    }
    return new WifiInterface(machine, radio).meshParameter("mesh_fwding").orElse(0) == 1
        ? Finding.problem(
            "mode",
            "802.11s forwards frames itself, so it repeats every broadcast",
            radioUp() + " --mode mesh")
        : Finding.ok("mode", "802.11s without its own forwarding" + channel);
  }

  private Finding rfkill(String phy) {
    for (String each : machine.list("/sys/class/rfkill")) {
      String folder = "/sys/class/rfkill/" + each;
      if (!machine.read(folder + "/name").equals(phy)) {
        continue;
      } else if (machine.read(folder + "/hard").equals("1")) {
        return Finding.problem(
            "rfkill",
            "a switch blocks the radio",
            "turn the wireless switch on, or enable it in the firmware");
      } else if (machine.read(folder + "/soft").equals("1")) {
        return Finding.problem(
            "rfkill",
            "rfkill blocks the radio",
            "sudo rfkill unblock wifi (on a Raspberry Pi, also set the Wi-Fi country)");
      }
    }
    return Finding.ok("rfkill", "not blocked");
  }

  private Finding powerSaving() {
    return machine.run("iw", "dev", radio, "get", "power_save").find("Power save: (on)").isPresent()
        ? Finding.problem(
            "power-saving",
            "power saving is on, which delays and loses frames",
            "sudo iw dev " + radio + " set power_save off, or if that is refused, " + radioUp())
        : Finding.ok("power-saving", "off");
  }

  private Finding manager() {
    Optional<String> state =
        machine
            .run("nmcli", "-t", "-f", "DEVICE,STATE", "device")
            .find("^" + Pattern.quote(radio) + ":(.+)$");
    if (state.isPresent() && !state.get().equals("unmanaged")) {
      return Finding.problem(
          "network-manager",
          "NetworkManager manages " + radio + ", and may change it at any time",
          "sudo nmcli device set " + radio + " managed no");
    } else if (machine.list("/run/wpa_supplicant").contains(radio)) {
      return Finding.problem(
          "network-manager",
          "wpa_supplicant holds " + radio,
          "sudo wpa_cli -i " + radio + " terminate, and keep it from starting there");
    } else if (machine
        .run("iwctl", "device", "list")
        .find("\\s(" + Pattern.quote(radio) + ")\\s")
        .isPresent()) {
      return Finding.problem(
          "network-manager", "iwd manages " + radio, "start iwd with --nointerfaces " + radio);
    }
    return Finding.ok("network-manager", "none manages " + radio);
  }

  private String radioUp() {
    return "sudo spbmctl radio up " + radio;
  }
}
