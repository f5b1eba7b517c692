package spbm.control.doctor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import spbm.control.machine.FakeMachine;
import spbm.control.machine.Machine;

/** The faults that need a Wi-Fi driver or another kernel. The system tests provoke the others. */
class DoctorTest {
  private static final String INFO = "iw dev wlan0 info";

  @TempDir Path folder;

  static Stream<Arguments> faults() {
    return Stream.of(
        arguments("interface", "plug", pi().fail("ip address show dev wlan0", 1, "does not exist")),
        arguments(
            "interface",
            "radio up",
            pi().answer(
                    "ip address show dev wlan0", "3: wlan0: <NO-CARRIER,BROADCAST,MULTICAST,UP>")),
        arguments("mode", "radio up wlan0", pi().answer(INFO, "\ttype managed\n\twiphy 3\n")),
        arguments("mode", "radio up wlan0", pi().answer(INFO, "\ttype IBSS\n\twiphy 3\n")),
        arguments(
            "mode",
            "--mode mesh",
            pi().answer(INFO, "\ttype mesh point\n\twiphy 3\n")
                .answer("iw dev wlan0 get mesh_param mesh_fwding", "1\n")),
        arguments("rfkill", "rfkill unblock", pi().file("/sys/class/rfkill/rfkill1/soft", "1")),
        arguments("rfkill", "switch", pi().file("/sys/class/rfkill/rfkill1/hard", "1")),
        arguments(
            "power-saving",
            "power_save off",
            pi().answer("iw dev wlan0 get power_save", "Power save: on\n")),
        arguments(
            "network-manager",
            "managed no",
            pi().answer("nmcli -t -f DEVICE,STATE device", "wlan0:disconnected\n")),
        arguments("network-manager", "wpa_cli", pi().file("/run/wpa_supplicant/wlan0", "")),
        arguments(
            "network-manager",
            "iwd",
            pi().answer("iwctl device list", "  wlan0   b8:27:eb:0a:00:ff  on\n")),
        arguments("kernel", "5.18", pi().file("/proc/sys/kernel/osrelease", "5.17.3-v7+")),
        arguments(
            "kernel",
            "capture = \"tap\"",
            pi().answer(
                    "zcat /proc/config.gz",
                    "CONFIG_NF_TABLES_INET=y\n# CONFIG_NETFILTER_EGRESS is not set\n")),
        arguments("kernel", "install", pi().fail("nft list tables", Machine.NOT_FOUND, "")),
        arguments(
            "firewall",
            "iptables-legacy",
            pi().file("/proc/net/ip_tables_names", "filter")
                .answer("iptables-legacy -S", "-P INPUT DROP\n-A INPUT -i lo -j ACCEPT\n")));
  }

  @Test
  void aMachineInGoodOrderHasNoProblem() {
    assertThat(problems(pi())).isEmpty();
    assertThat(
            problems(
                pi().answer(INFO, "\ttype mesh point\n\twiphy 3\n")
                    .answer("iw dev wlan0 get mesh_param mesh_fwding", "0\n")))
        .isEmpty();
  }

  @ParameterizedTest(name = "{0}: {1}")
  @MethodSource("faults")
  void eachFaultIsOneProblemWithItsRemedy(String check, String remedy, FakeMachine machine) {
    assertThat(problems(machine))
        .singleElement()
        .satisfies(
            found -> {
              assertThat(found.check()).isEqualTo(check);
              assertThat(found.remedy()).contains(remedy);
            });
  }

  @Test
  void tapCaptureNeedsOnlyItsDevice() {
    FakeMachine old = pi().file("/proc/sys/kernel/osrelease", "4.19.0");
    assertThat(KernelCheck.examine(old, true).result()).isEqualTo(Finding.Result.OK);
    assertThat(KernelCheck.examine(old.without("/dev/net/tun"), true).remedy())
        .contains("modprobe tun");
  }

  @Test
  void aKernelWithoutNftablesIsNamedAsTheReasonWhyAKeyFails() {
    for (FakeMachine jetson :
        List.of(
            pi().answer("zcat /proc/config.gz", "# CONFIG_NF_TABLES is not set\n"),
            pi().fail("zcat /proc/config.gz", 1, "")
                .fail(
                    "nft list tables",
                    3,
                    "Unable to initialize Netlink socket: Protocol not supported"))) {
      assertThat(List.of(KernelCheck.examine(jetson, false), KernelCheck.examine(jetson, true)))
          .allMatch(each -> each.detail().contains("has no nftables, so a mesh key cannot be used"))
          .extracting(Finding::result)
          .containsExactly(Finding.Result.PROBLEM, Finding.Result.NOTE);
    }
  }

  @Test
  void rulesThatCannotBeReadAreNotCalledGood() {
    assertThat(
            FirewallCheck.examine(pi().fail("nft list ruleset", 1, "Operation not permitted"), "")
                .result())
        .isEqualTo(Finding.Result.SKIPPED);
  }

  private static FakeMachine pi() {
    return new FakeMachine();
  }

  private List<Finding> problems(FakeMachine machine) {
    return Doctor.examine(machine, folder.resolve("no-daemon"), "wlan0").stream()
        .filter(each -> each.result() == Finding.Result.PROBLEM && !each.check().equals("daemon"))
        .toList();
  }
}
