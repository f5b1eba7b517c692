package spbm.control.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.control.doctor.Finding.Result;
import spbm.control.machine.FakeMachine;

/** Drivers that no test machine has, from what {@code iw} prints for them. */
class AdapterChecksTest {
  private static final String PARAMETER = "iw dev wlan0 get mesh_param ";

  private final FakeMachine machine = new FakeMachine();

  @ParameterizedTest
  @CsvSource({
    "brcmfmac, NOTE, ignores a fixed cell",
    "ath9k_htc, NOTE, 7 neighbours",
    "rtw_8822ce, NOTE, 6 Mbit/s",
    "rtw88_8821cu, NOTE, 6 Mbit/s",
    "rtl8192cu, NOTE, every unicast",
    "mt76x0u, NOTE, status is lost",
    "mt76x2e, NOTE, status is lost",
    "morse_sdio, NOTE, HaLow",
    "ath9k, OK, no known limit",
    "rtw89_8852ae, OK, no known limit",
    "'', SKIPPED, does not name"
  })
  void eachDriversLimitsAreNamed(String driver, Result result, String detail) {
    machine.driver(driver);
    assertThat(finding("adapter").result()).isEqualTo(result);
    assertThat(finding("adapter").detail()).contains(detail);
  }

  @Test
  void onlyALiveCellWithTheSameNameAndChannelIsAProblem() {
    String harmless =
        bss("02:5b:68:f7:ac:fe(on wlan0) -- joined", 2412, "IBSS", 20, "spbm")
            + bss("02:00:00:00:00:01(on wlan0)", 2437, "IBSS", 20, "spbm")
            + bss("02:00:00:00:00:02(on wlan0)", 2412, "ESS", 20, "spbm")
            + bss("02:00:00:00:00:03(on wlan0)", 2412, "IBSS", 20_000, "spbm")
            + bss("02:00:00:00:00:04(on wlan0)", 2412, "IBSS", 20, "spbm2");
    machine.answer("iw dev wlan0 scan dump", harmless);
    assertThat(finding("cell").result()).isEqualTo(Result.OK);

    String pi = bss("9a:11:22:33:44:55(on wlan0)", 2412, "IBSS", 20, "spbm");
    machine.answer("iw dev wlan0 scan dump", harmless + pi);
    assertThat(finding("cell").result()).isEqualTo(Result.PROBLEM);
    assertThat(finding("cell").detail()).endsWith("the nodes in 9a:11:22:33:44:55");
    assertThat(finding("cell").remedy()).contains("--bssid none");
  }

  @ParameterizedTest
  @CsvSource({"ath9k_htc,6,OK", "ath9k_htc,7,NOTE", "ath9k_htc,8,PROBLEM", "ath9k,40,OK"})
  void neighboursBeyondTheFirmwaresTableAreAProblem(String driver, int count, Result result) {
    machine.driver(driver).answer("iw dev wlan0 station dump", station("yes").repeat(count));
    assertThat(finding("peers").result()).isEqualTo(result);
  }

  @ParameterizedTest
  @CsvSource({
    "ath9k, 255, 30, 40, OK",
    "ath9k, 32, 30, 3, NOTE",
    "ath9k, 255, 1800, 3, NOTE",
    "ath9k, 32, 1800, 33, PROBLEM",
    "morse_spi, 10, 30, 3, OK",
    "morse_spi, 10, 30, 11, PROBLEM"
  })
  void aMeshPointsLimitsAreChecked(
      String driver, int peers, int seconds, int count, Result result) {
    machine
        .driver(driver)
        .answer("iw dev wlan0 info", "\ttype mesh point\n\twiphy 3\n")
        .answer(PARAMETER + "mesh_max_peer_links", peers + "\n")
        .answer(PARAMETER + "mesh_plink_timeout", seconds + " seconds\n")
        .answer("iw dev wlan0 station dump", station("yes").repeat(count));
    assertThat(finding("peers").result()).isEqualTo(result);
  }

  @Test
  void aNeighbourWithoutAccessCategoriesIsNoted() {
    machine.answer("iw dev wlan0 station dump", station("yes"));
    assertThat(finding("wmm").result()).isEqualTo(Result.OK);
    machine.answer("iw dev wlan0 station dump", station("yes") + station("no"));
    assertThat(finding("wmm").result()).isEqualTo(Result.NOTE);
  }

  private Finding finding(String check) {
    return new RadioChecks(machine, "wlan0")
        .examine().stream().filter(each -> each.check().equals(check)).findFirst().orElseThrow();
  }

  private static String bss(String title, int megahertz, String kind, int ageMillis, String ssid) {
    return """
    BSS %s
    \tlast seen: 812.004s [boottime]
    \tfreq: %s
    \tbeacon interval: 100 TUs
    \tcapability: %s ShortPreamble (0x0022)
    \tsignal: -48.00 dBm
    \tlast seen: %s ms ago
    \tSSID: %s
    """
        .formatted(title, megahertz, kind, ageMillis, ssid);
  }

  private static String station(String wmm) {
    return "Station 02:00:00:00:00:09 (on wlan0)\n\tinactive time:\t40 ms\n\tWMM/WME:\t"
        + wmm
        + "\n";
  }
}
