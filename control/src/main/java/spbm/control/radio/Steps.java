package spbm.control.radio;

import java.util.ArrayList;
import java.util.List;

/** The commands that set one radio up. */
record Steps(String radio) {
  List<Step> beforeJoining(Network network) {
    List<Step> steps = new ArrayList<>();
    // Going down also leaves any network, so the command can be repeated.
    steps.add(Step.of("ip link set dev %s down", radio));
    // The kernel's own 802.11 stack lets only a station stay awake. Others want it after the join.
    steps.add(Step.of("iw dev %s set type managed", radio).ifPossible());
    steps.add(stayAwake());
    steps.add(Step.of("iw dev %s set type %s", radio, network.mesh() ? "mp" : "ibss"));
    steps.add(Step.of("ip link set dev %s up", radio));
    return steps;
  }

  /**
   * For ath9k_htc, which broadcasts at the first rate of its mask. Once it has joined, Linux would
   * refuse a mask without a basic rate.
   */
  Step rateMask(Network network) {
    List<String> rates =
        Network.RATES.subList(Network.RATES.indexOf(network.rate()), Network.RATES.size());
    String band = Network.isLowBand(network.channel()) ? "2.4" : "5";
    return Step.of("iw dev %s set bitrates legacy-%s %s", radio, band, String.join(" ", rates))
        .ifPossible();
  }

  /** Basic rates stay at their default: 802.11s peers must agree on them. */
  Step join(Network network) {
    String megahertz = String.valueOf(network.megahertz());
    if (network.mesh()) {
      return Step.of("iw dev %s mesh join", radio)
          .and(network.name(), "freq", megahertz, network.highThroughput() ? "HT20" : "NOHT")
          .and("mcast-rate", network.rate(), "mesh_fwding=0", "mesh_nolearn=1")
          .and("mesh_max_peer_links=" + Network.MESH_PEERS)
          .and("mesh_plink_timeout=" + Network.MESH_TIMEOUT_SECONDS);
    }
    Step join = Step.of("iw dev %s ibss join", radio).and(network.name(), megahertz);
    join = (network.highThroughput() ? join.and("HT20") : join).and("fixed-freq");
    join = network.bssid() == null ? join : join.and(network.bssid());
    return join.and("mcast-rate", network.rate());
  }

  /** A join takes a rate in silence, but this fails if the driver has no way to set it. */
  Step rateProbe(Network network) {
    return Step.of("iw dev %s set mcast_rate %s", radio, network.rate()).ifPossible();
  }

  Step stayAwake() {
    return Step.of("iw dev %s set power_save off", radio).ifPossible();
  }

  List<Step> address(String own) {
    if (own.equals("none")) {
      return List.of();
    }
    // Programs would go on sending from an earlier address.
    return List.of(
        Step.of("ip -%d address flush dev %s scope global", own.contains(":") ? 6 : 4, radio),
        Step.of("ip address replace %s dev %s", own, radio));
  }
}
