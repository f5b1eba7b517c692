package spbm.control.radio;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import spbm.common.FailureException;
import spbm.control.machine.Machine;

/** What a radio got after a join, beside what was asked of it. */
final class Readback {
  private final WifiInterface radio;
  private final Network asked;
  private final List<String> got = new ArrayList<>();
  private final List<String> ignored = new ArrayList<>();

  /**
   * @param tookRate whether the driver accepted the command that sets its broadcast rate
   * @throws FailureException if the radio is on another channel
   */
  Readback(WifiInterface radio, Network asked, boolean tookRate) {
    this.radio = radio;
    this.asked = asked;
    Machine.Output info = radio.info();
    // One that still searches may be on any channel.
    if (asked.mesh() || radio.cell().isPresent()) {
      checkChannel(info);
    }
    if (asked.mesh()) {
      readMesh();
    } else {
      readCell();
    }
    readWidth(info);
    reckonRate(tookRate);
  }

  String summary() {
    return String.join(", ", got);
  }

  /** A line for each thing, with its remedy. */
  List<String> ignored() {
    return List.copyOf(ignored);
  }

  private void checkChannel(Machine.Output info) {
    Optional<String> megahertz = WifiInterface.megahertz(info);
    if (megahertz.isPresent() && !megahertz.get().equals(String.valueOf(asked.megahertz()))) {
      throw new FailureException(
          "%s is on %s MHz, not on channel %s; another interface of the adapter may hold it there"
              .formatted(radio.name(), megahertz.get(), asked.channel()));
    }
  }

  private void readCell() {
    Optional<String> cell = radio.cell();
    got.add("cell " + cell.orElse("unknown"));
    String bssid = asked.bssid();
    if (bssid != null && cell.isPresent() && !cell.get().equals(bssid)) {
      ignored.add(
          "the driver ignored the cell %s and is in %s; give --bssid none on every node"
              .formatted(bssid, cell.get()));
    } else if (bssid != null && radio.adapter() == Adapter.BRCMFMAC) {
      // It may even report the cell that it was asked for.
      ignored.add("brcmfmac ignores the cell " + bssid + "; give --bssid none on every node");
    } else if (cell.isEmpty()) {
      ignored.add("the driver reports no cell yet; see 'iw dev " + radio.name() + " link' later");
    }
  }

  private void readMesh() {
    expect("mesh_fwding", 0, "so it repeats every broadcast");
    expect("mesh_max_peer_links", Network.MESH_PEERS, "so no more neighbours are heard");
    expect("mesh_plink_timeout", Network.MESH_TIMEOUT_SECONDS, "so departed peers stay");
    radio.meshParameter("mesh_max_peer_links").ifPresent(n -> got.add("up to " + n + " peers"));
  }

  private void expect(String parameter, int wanted, String consequence) {
    radio
        .meshParameter(parameter)
        .filter(value -> value != wanted)
        .ifPresent(
            value ->
                ignored.add("the driver keeps " + parameter + " at " + value + ", " + consequence));
  }

  private void readWidth(Machine.Output info) {
    Optional<String> width = info.find("width: (\\d+ MHz)");
    boolean legacy = info.find("(\\(no HT\\))").isPresent();
    got.add(width.map(wide -> wide + (legacy ? " without 802.11n" : "")).orElse("width unknown"));
    if (asked.highThroughput() && legacy) {
      ignored.add("the driver ignored 802.11n, so unicasts go at 54 Mbit/s at most");
    } else if (width.isPresent() && !width.get().equals("20 MHz")) {
      ignored.add("the driver ignored the width of 20 MHz, and took " + width.get());
    }
  }

  /** Linux has no call that reads the rate, so this rests on the driver's answer and its source. */
  private void reckonRate(boolean tookRate) {
    String wanted = asked.rate() + " Mbit/s";
    String rate =
        switch (radio.adapter()) {
          case RTW88 -> "6 Mbit/s";
          case MORSE -> "MCS 0";
          default -> tookRate ? wanted : "the driver's own rate";
        };
    got.add("broadcasts at " + rate);
    if (!rate.equals(wanted)) {
      ignored.add(
          "the driver ignores --rate "
              + asked.rate()
              + ", and broadcasts at "
              + rate.replace("the driver's", "its"));
    }
  }
}
