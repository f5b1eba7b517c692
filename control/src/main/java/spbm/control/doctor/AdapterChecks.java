package spbm.control.doctor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import spbm.control.machine.Machine;
import spbm.control.radio.Adapter;
import spbm.control.radio.WifiInterface;

/** What a Wi-Fi driver is known to do wrong, and whether that keeps neighbours out now. */
final class AdapterChecks {
  /** Its firmware has eight places, and the interface takes one. */
  private static final int ATH9K_HTC_NEIGHBOURS = 7;

  private static final int LINUX_MESH_PEERS = 32;
  private static final int LONG_MESH_TIMEOUT_SECONDS = 300;

  private final WifiInterface radio;
  private final Adapter adapter;
  private final List<Machine.Output> stations;

  AdapterChecks(WifiInterface radio) {
    this.radio = radio;
    adapter = radio.adapter();
    stations = radio.stations();
  }

  /** For an interface of that type, as {@code iw} names it. */
  List<Finding> examine(String type) {
    List<Finding> findings = new ArrayList<>(List.of(driver()));
    boolean mesh = type.equals("mesh point");
    if (type.equals("IBSS")) {
      findings.add(cell());
    }
    if (mesh || type.equals("IBSS")) {
      findings.addAll(List.of(peers(mesh), priorities()));
    }
    return findings;
  }

  private Finding driver() {
    String driver = radio.driver();
    if (driver.isEmpty()) {
      return Finding.skipped("adapter", "the kernel does not name the driver", "");
    }
    String detail = driver + " " + adapter.limits();
    return adapter == Adapter.OTHER
        ? Finding.ok("adapter", detail)
        : Finding.note("adapter", detail, adapter.remedy());
  }

  private Finding cell() {
    Optional<String> own = radio.cell();
    if (own.isEmpty()) {
      return Finding.skipped("cell", "the driver reports no cell (BSSID)", "");
    }
    List<String> others = radio.otherCells();
    return others.isEmpty()
        ? Finding.ok("cell", own.get())
        : Finding.problem(
            "cell",
            "this node is in cell %s, and does not hear the nodes in %s"
                .formatted(own.get(), String.join(" and ", others)),
            "on every node: sudo spbmctl radio up " + radio.name() + " --bssid none");
  }

  private Finding peers(boolean mesh) {
    int meshLimit = mesh ? radio.meshParameter("mesh_max_peer_links").orElse(0) : 0;
    int limit = meshLimit > 0 ? meshLimit : Integer.MAX_VALUE;
    String remedy = "sudo spbmctl radio up " + radio.name() + " --mode mesh";
    String whenFull = remedy;
    if (adapter == Adapter.ATH9K_HTC || adapter == Adapter.MORSE) {
      limit = adapter == Adapter.MORSE ? limit : Math.min(limit, ATH9K_HTC_NEIGHBOURS);
      whenFull = "use another adapter, or keep fewer nodes in range";
    }
    String detail = "the driver knows " + stations.size() + " neighbours";
    if (stations.size() > limit) {
      return Finding.problem("peers", detail + ", but has room for " + limit, whenFull);
    } else if (stations.size() == limit) {
      return Finding.note("peers", detail + ", and has room for no more", whenFull);
    }
    int seconds = mesh ? radio.meshParameter("mesh_plink_timeout").orElse(0) : 0;
    boolean few = meshLimit > 0 && meshLimit <= LINUX_MESH_PEERS && adapter != Adapter.MORSE;
    return few || seconds > LONG_MESH_TIMEOUT_SECONDS
        ? Finding.note(
            "peers",
            "802.11s takes %s peers, and keeps a departed one for %s s"
                .formatted(meshLimit, seconds),
            remedy)
        : Finding.ok("peers", detail);
  }

  private Finding priorities() {
    long without =
        stations.stream().filter(station -> station.find("WMM/WME:\\s*(no)").isPresent()).count();
    return without == 0
        ? Finding.ok("wmm", "no neighbour lacks Wi-Fi's access categories")
        : Finding.note(
            "wmm",
            "voice and control go as best effort to " + without + " neighbours that lack WMM",
            "run 'spbmctl radio up' there, without --legacy");
  }
}
