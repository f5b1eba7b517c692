package spbm.daemon;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import spbm.common.FailureException;
import spbm.daemon.settings.DaemonSettings;
import spbm.daemon.shim.InterfaceState;
import spbm.daemon.shim.Shim;
import spbm.routing.settings.Settings;

/** What must hold before the daemon changes anything. Each failure is one line with a remedy. */
final class Preflight {
  private static final int CAP_NET_ADMIN = 12;
  private static final int CAP_NET_RAW = 13;

  private Preflight() {}

  static void checkPrivileges() {
    long needed = 1L << CAP_NET_ADMIN | 1L << CAP_NET_RAW;
    for (String line : lines("/proc/self/status")) {
      if (line.startsWith("CapEff:")
          && (Long.parseUnsignedLong(line.substring(7).strip(), 16) & needed) != needed) {
        throw new FailureException(
            "missing privileges to capture and send packets; run spbmd as root, or give it the"
                + " capabilities CAP_NET_ADMIN and CAP_NET_RAW");
      }
    }
  }

  static void checkInterface(Shim shim, Settings settings) {
    String name = settings.get(DaemonSettings.INTERFACE);
    InterfaceState radio = InterfaceState.of(shim, name);
    if (radio == null && !settings.get(DaemonSettings.RADIO_WAIT)) {
      throw new FailureException(
          "there is no interface "
              + name
              + "; name one that ip link lists ("
              + interfaces()
              + "), or wait for it with --set radio.wait=true");
    }
    for (String each : DaemonSettings.usedInterfaces(settings)) {
      InterfaceState state = InterfaceState.of(shim, each);
      if (state != null && !state.ethernet()) {
        throw new FailureException(
            each + " carries no Ethernet frames; name a Wi-Fi or Ethernet interface");
      }
    }
  }

  private static String interfaces() {
    return lines("/proc/self/net/dev").stream()
        .filter(line -> line.contains(":"))
        .map(line -> line.substring(0, line.indexOf(':')).strip())
        .limit(10)
        .collect(Collectors.joining(", "));
  }

  private static List<String> lines(String path) {
    try {
      return Files.readAllLines(Path.of(path), StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new FailureException("cannot read " + path + "; mount /proc");
    }
  }
}
