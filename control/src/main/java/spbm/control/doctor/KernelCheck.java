package spbm.control.doctor;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spbm.control.machine.Machine;

/** Whether the kernel and the installed programs can do what the capture method needs. */
final class KernelCheck {
  private static final String CHECK = "kernel";
  private static final String OR_TAP = ", or set capture = \"tap\"";
  private static final String NO_KEY =
      ", so a mesh key cannot be used: nothing would keep plain multicast off the air";
  private static final List<String> EDGE_OPTIONS =
      List.of(
          "NF_TABLES_NETDEV",
          "NETFILTER_EGRESS",
          "NFT_FWD_NETDEV",
          "NFT_DUP_NETDEV",
          "NET_SCH_INGRESS",
          "NET_CLS_U32",
          "NET_ACT_MIRRED");

  private KernelCheck() {}

  static Finding examine(Machine machine, boolean tap) {
    if (!machine.list("/dev/net").contains("tun")) {
      return Finding.problem(
          CHECK, "/dev/net/tun is missing", "sudo modprobe tun; in a container, pass it in");
    }
    String release = machine.read("/proc/sys/kernel/osrelease");
    Machine.Output config = machine.run("zcat", "/proc/config.gz");
    List<String> options =
        (config.succeeded() ? config.text() : machine.read("/boot/config-" + release))
            .lines()
            .toList();
    Machine.Output nft = machine.run("nft", "list", "tables");
    if (nft.exitCode() == Machine.NOT_FOUND) {
      return withoutNftables(tap, "nft is not installed", "install the package nftables");
    } else if (nft.text().contains("not supported") || lacks(options, "NF_TABLES_INET")) {
      return withoutNftables(
          tap, "Linux " + release + " has no nftables", "use a kernel with NF_TABLES_INET");
    }
    return tap ? Finding.ok(CHECK, "it has TAP devices") : examineEdge(machine, release, options);
  }

  private static Finding withoutNftables(boolean tap, String cause, String remedy) {
    return tap
        ? Finding.note(CHECK, cause + NO_KEY, remedy)
        : Finding.problem(CHECK, cause + NO_KEY, remedy + OR_TAP + " for an open mesh");
  }

  private static Finding examineEdge(Machine machine, String release, List<String> options) {
    if (machine.run("tc", "-V").exitCode() == Machine.NOT_FOUND) {
      return Finding.problem(
          CHECK, "tc is not installed", "install it; on Debian it is in iproute2" + OR_TAP);
    } else if (isBefore(release, 5, 18)) {
      return Finding.problem(
          CHECK,
          "Linux " + release + " is too old for capture through netfilter",
          "use Linux 5.18 or later" + OR_TAP);
    } else if (options.isEmpty()) {
      return Finding.ok(
          CHECK, "Linux " + release + " is new enough; it does not show its build options");
    }
    for (String option : EDGE_OPTIONS) {
      if (lacks(options, option)) {
        return Finding.problem(
            CHECK,
            "Linux " + release + " was built without " + option,
            "use a kernel that has it" + OR_TAP);
      }
    }
    return Finding.ok(CHECK, "Linux " + release + " can capture and deliver at the radio");
  }

  private static boolean lacks(List<String> options, String option) {
    return !options.isEmpty()
        && !options.contains("CONFIG_" + option + "=y")
        && !options.contains("CONFIG_" + option + "=m");
  }

  private static boolean isBefore(String release, int major, int minor) {
    Matcher version = Pattern.compile("(\\d{1,4})\\.(\\d{1,4})").matcher(release);
    return version.lookingAt()
        && Integer.parseInt(version.group(1)) * 10_000 + Integer.parseInt(version.group(2))
            < major * 10_000 + minor;
  }
}
