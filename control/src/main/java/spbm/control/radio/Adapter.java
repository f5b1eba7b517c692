package spbm.control.radio;

import java.util.Arrays;

/** The drivers that do not do all that they are asked, by their source. */
public enum Adapter {
  BRCMFMAC(
      "brcmfmac",
      "ignores a fixed cell (BSSID) and the broadcast rate",
      "give 'radio up' --bssid none on every node, or it may not hear other adapters"),
  ATH9K_HTC(
      "ath9k_htc",
      "holds 7 neighbours at most, and broadcasts at 1 Mbit/s unless 'radio up' has set it up",
      "use another adapter where more nodes are in range"),
  RTW88(
      "rtw(88)?_8\\d{3}\\w+",
      "always broadcasts at 6 Mbit/s, and holds frames until their status comes, which may be lost",
      "set link.acknowledgements = false if unicasts stall"),
  RTL8192CU(
      "rtl8192cu",
      "reports every unicast as acknowledged, so a broken link is noticed later",
      "prefer another adapter on nodes that move"),
  MT76(
      "mt76x[02][ue]",
      "reports a unicast as acknowledged when its status is lost",
      "set link.acknowledgements = false if broken links go unnoticed"),
  MORSE(
      "morse\\w*",
      "is HaLow under 5 GHz channel numbers, holds 10 peers, and broadcasts at MCS 0",
      "for faster broadcasts, load a driver after 1.12 with enable_mcast_rate_control=1"),
  OTHER(".*", "has no known limit", "");

  private final String drivers;
  private final String limits;
  private final String remedy;

  Adapter(String drivers, String limits, String remedy) {
    this.drivers = drivers;
    this.limits = limits;
    this.remedy = remedy;
  }

  static Adapter of(String driver) {
    return Arrays.stream(values())
        .filter(each -> driver.matches(each.drivers))
        .findFirst()
        .orElse(OTHER);
  }

  /** Continues a sentence that starts with the driver's name. */
  public String limits() {
    return limits;
  }

  public String remedy() {
    return remedy;
  }
}
