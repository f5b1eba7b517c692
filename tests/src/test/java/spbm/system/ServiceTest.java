package spbm.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.lab.testbed.Commands;
import spbm.lab.testbed.DistPrograms;
import spbm.lab.testbed.TestbedNode;
import spbm.system.harness.Flow;
import spbm.system.harness.Mesh;
import spbm.system.harness.Needs;
import spbm.system.harness.SystemTest;
import spbm.system.harness.Wait;

/** The daemon as a service manager runs it: not as root, and before its radio exists. */
@SystemTest
class ServiceTest {
  private static final String CAPABILITIES = "-all,+net_admin,+net_raw";

  /**
   * udev lets every user open the device, but without udev it is root's alone. So the daemon gets
   * such a device file in a mount namespace of its own, and the machine's stays as it is.
   */
  private static final String TUN_FOR_ALL =
      "mount -t tmpfs -o mode=755 tun /dev/net; mknod -m 666 /dev/net/tun c 10 200; exec \"$@\"";

  @Test
  void withTwoCapabilitiesItWaitsForItsRadioCarriesAndReportsItsState(@TempDir Path folder)
      throws IOException {
    Needs.programs("setpriv", "socat", "unshare", "mount");
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxrwxrwx"));
    try (Mesh mesh = Mesh.chain(2).protocol("flood").withoutDaemon(1).start()) {
      TestbedNode node = mesh.node(1);
      node.unplug();
      Path notices = listenForNotices(node, folder);
      Path log = folder.resolve("log");
      Process daemon = node.start(log, unprivilegedDaemon(folder));

      Wait.patiently()
          .alias("it is ready, and alive twice")
          .failFast(
              () ->
                  assertThat(daemon.isAlive())
                      .as("it runs; its log: %s", Files.readString(log))
                      .isTrue())
          .untilAsserted(
              () -> assertThat(notices).content().startsWith("READY=1WATCHDOG=1WATCHDOG=1"));
      Wait.until(
          "it says why it is idle",
          () -> Files.readString(log).contains("waiting for the interface wlan0"));
      node.plug();
      Wait.until(
          "it has its routes",
          () -> routes(node).contains("232.0.0.0/5") && routes(node).contains("fff8::/13"));
      try (Flow in = mesh.flow(Mesh.freshIpv6Group(), 0, 1).awaitRoute();
          Flow out = mesh.flow(1, 0).awaitRoute()) {
        in.assertDeliveredOnce(in.send(5));
        out.assertDeliveredOnce(out.send(5));
      }
      assertThat(mesh.node(0).counter("packets_delivered")).isGreaterThanOrEqualTo(5);
      assertThat(Files.readAllLines(Path.of("/proc/" + daemon.pid() + "/status")))
          .contains("Uid:\t65534\t65534\t65534\t65534", "CapEff:\t0000000000003000");

      daemon.destroy();
      Wait.until(
          "it has stopped",
          () -> !daemon.isAlive() && Files.readString(notices).endsWith("STOPPING=1"));
      assertThat(daemon.exitValue()).isZero();
      assertThat(node.namespace().check("nft", "list", "ruleset"))
          .doesNotContainIgnoringCase("spbm");
      assertThat(routes(node)).isEmpty();
    }
  }

  private static Path listenForNotices(TestbedNode node, Path folder) {
    Path notices = folder.resolve("notices");
    Path socket = folder.resolve("notify");
    node.start(notices, List.of("socat", "-u", "UNIX-RECV:" + socket + ",umask=0", "STDOUT"));
    Wait.until("socat listens", () -> Files.exists(socket));
    node.environment("NOTIFY_SOCKET", socket.toString()).environment("WATCHDOG_USEC", "1500000");
    return notices;
  }

  /** It runs from a copy, since that user may not be able to read the checkout. */
  private static List<String> unprivilegedDaemon(Path folder) throws IOException {
    Path programs = DistPrograms.folder();
    Commands.check(
        "cp",
        "-R",
        programs.toString(),
        programs.resolveSibling("lib").toString(),
        folder.toString());
    Path settings =
        Files.writeString(
            folder.resolve("spbm.toml"),
            "interface = 'wlan0'\nprotocol = 'flood'\nradio.wait = true\ncontrol.socket = '"
                + folder.resolve("control")
                + "'\n");
    Commands.check("chmod", "-R", "a+rX", folder.toString());
    return List.of(
        "unshare",
        "--mount",
        "sh",
        "-ec",
        TUN_FOR_ALL,
        "sh",
        "env",
        "--chdir=" + folder,
        "setpriv",
        "--reuid=65534",
        "--regid=65534",
        "--clear-groups",
        "--no-new-privs",
        "--inh-caps=" + CAPABILITIES,
        "--ambient-caps=" + CAPABILITIES,
        "--bounding-set=" + CAPABILITIES,
        folder.resolve("bin/spbmd").toString(),
        "--config",
        settings.toString());
  }

  private static String routes(TestbedNode node) {
    return node.namespace().check("ip", "route", "show", "table", "all", "proto", "83");
  }
}
