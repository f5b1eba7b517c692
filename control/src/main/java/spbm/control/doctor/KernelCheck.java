package spbm.control.doctor;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spbm.control.machine.Machine;

/** Whether the kernel and the installed programs can do what the capture method needs. */
final class KernelCheck {
  private static final String CHECK = "kernel";
  private static final String OR_TAP = ", or set capture = \"tap\"";

  private KernelCheck() {}

  static Finding examine(Machine machine, boolean tap) {
    if (tap) {
      return machine.list("/dev/net").contains("tun")
          ? Finding.ok(CHECK, "it has TAP devices")
          : Finding.problem(CHECK, "/dev/net/tun is missing", "sudo modprobe tun");
    }
    for (String program : List.of("iptables", "ip6tables", "nft")) {
      if (machine.run(program, "--version").exitCode() == Machine.NOT_FOUND) {
        return Finding.problem(
            CHECK,
            program + " is not installed",
            "install the packages iptables and nftables" + OR_TAP);
      }
    }
    String release = machine.read("/proc/sys/kernel/osrelease");
    if (isBefore(release, 5, 18)) {
      return Finding.problem(
          CHECK,
          "Linux " + release + " is too old for capture through netfilter",
          "use Linux 5.18 or later" + OR_TAP);
    }
    Machine.Output config = machine.run("zcat", "/proc/config.gz");
    List<String> options =
        (config.succeeded() ? config.text() : machine.read("/boot/config-" + release))
            .lines()
            .toList();
    if (options.isEmpty()) {
      return Finding.ok(
          CHECK, "Linux " + release + " is new enough; it does not show its build options");
    }
    for (String option :
        List.of(
            "NETFILTER_XT_TARGET_NFQUEUE",
            "NETFILTER_NETLINK_QUEUE",
            "NF_TABLES_NETDEV",
            "NETFILTER_EGRESS")) {
      if (!options.contains("CONFIG_" + option + "=y")
          && !options.contains("CONFIG_" + option + "=m")) {
        return Finding.problem(
            CHECK,
            "Linux " + release + " was built without " + option,
            "use a kernel that has it" + OR_TAP);
      }
    }
    return Finding.ok(CHECK, "Linux " + release + " has NFQUEUE and nftables' egress hook");
  }

  private static boolean isBefore(String release, int major, int minor) {
    Matcher version = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})").matcher(release);
    return version.lookingAt()
        && Integer.parseInt(version.group(1)) * 10_000 + Integer.parseInt(version.group(2))
            < major * 10_000 + minor;
  }
}
