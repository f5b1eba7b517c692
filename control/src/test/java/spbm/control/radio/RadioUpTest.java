package spbm.control.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.common.Cli;
import spbm.common.FailureException;
import spbm.common.UsageException;
import spbm.control.machine.FakeMachine;

class RadioUpTest {
  private static final String INFO = "iw dev wlan0 info";
  private static final String LINK = "iw dev wlan0 link";
  private static final String JOIN = "iw dev wlan0 ibss join spbm 2412 ";
  private static final String HT_JOIN = JOIN + "HT20 fixed-freq 02:5b:68:f7:ac:fe mcast-rate 6";

  /** 802.11n at 2.4 GHz only. */
  private static final String HT_ABILITIES =
      """
      Wiphy phy3
      \tSupported interface modes:
      \t\t * IBSS
      \t\t * mesh point
      \tBand 1:
      \t\tCapabilities: 0x116e
      \t\t\tHT20/HT40
      \tBand 2:
      \t\tBitrates (non-HT):
      \t\t\t* 6.0 Mbps
      \tDevice supports HT-IBSS.
      """;

  private final FakeMachine machine = new FakeMachine();
  private final List<String> printed = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private Runnable pause = () -> {};

  @Test
  void prefersAdHocModeAndTakesItsAddressFromTheMac() {
    up("wlan0");
    assertThat(machine.changes())
        .containsExactly(
            "ip link set dev wlan0 down",
            "iw dev wlan0 set type managed",
            "iw dev wlan0 set power_save off",
            "iw dev wlan0 set type ibss",
            "ip link set dev wlan0 up",
            "iw dev wlan0 ibss join spbm 2412 fixed-freq 02:5b:68:f7:ac:fe mcast-rate 6",
            "iw dev wlan0 set mcast_rate 6",
            "iw dev wlan0 set power_save off",
            "ip -4 address flush dev wlan0 scope global",
            "ip address replace 10.10.0.255/8 dev wlan0");
    assertThat(printed)
        .containsExactly(
            "wlan0 has joined 'spbm' in ad-hoc mode on channel 1, with address 10.10.0.255/8",
            "cell 02:5b:68:f7:ac:fe, 20 MHz without 802.11n, broadcasts at 6 Mbit/s");
    assertThat(warnings).isEmpty();
  }

  @Test
  void fallsBackToAMeshPointThatDoesNotForward() {
    machine.answer("iw phy#3 info", "\t\t * managed\n\t\t * mesh point\n");
    machine.answer(INFO, info("36 (5180 MHz), width: 20 MHz (no HT)"));
    up("wlan0", "--channel", "36", "--rate", "12", "--address", "none");
    assertThat(machine.changes())
        .contains(
            "iw dev wlan0 set type mp",
            "iw dev wlan0 mesh join spbm freq 5180 NOHT mcast-rate 12 mesh_fwding=0 mesh_nolearn=1"
                + " mesh_max_peer_links=255 mesh_plink_timeout=30")
        .noneMatch(each -> each.contains(" address "));
  }

  @Test
  void aDryRunChangesNothingAndQuotesForTheShell() {
    up("wlan7", "--dry-run", "--name", "Jo's $HOME");
    assertThat(machine.changes()).isEmpty();
    assertThat(printed)
        .anyMatch(line -> line.startsWith("iw dev wlan7 ibss join 'Jo'\\''s $HOME' 2412 "));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--channel 15",
        "--channel 37",
        "--rate 7",
        "--channel 36 --rate 11",
        "--address 10.0.0.1",
        "--address 10.0.0.256/8",
        "--country Germany",
        "--bssid 02:00:00:00:00",
        "--bssid 01:00:00:00:00:01",
        "--bssid 00:00:00:00:00:00",
        "--name 123456789012345678901234567890123"
      })
  void aWrongArgumentIsRefusedBeforeAnyChange(String arguments) {
    assertThatThrownBy(() -> up(("wlan0 " + arguments).split(" ")))
        .isInstanceOf(UsageException.class);
    assertThat(machine.changes()).isEmpty();
  }

  @Test
  void aFailureNamesItsRemedy() {
    machine.fail("iw dev wlan0 set power_save off", 161, "Operation not supported");
    up("wlan0");
    machine.fail(
        "ip link set dev wlan0 up", 2, "RTNETLINK answers: Operation not possible due to RF-kill");
    assertThatThrownBy(() -> up("wlan0"))
        .isInstanceOf(FailureException.class)
        .hasMessageContaining("rfkill unblock");
    machine.answer("iw phy#3 info", "\t\t * managed\n");
    assertThatThrownBy(() -> up("wlan0")).hasMessageContaining("another adapter");
    assertThatThrownBy(() -> up("eth0")).hasMessageContaining("not a Wi-Fi interface");
  }

  @ParameterizedTest
  @CsvSource({
    "--mode adhoc, true",
    "--mode mesh, true",
    "--legacy, false",
    "--channel 14, false",
    "--channel 36, false"
  })
  void asksFor80211nWhereTheBandHasIt(String arguments, boolean asks) {
    machine.answer("iw phy#3 info", HT_ABILITIES);
    up(("wlan0 --dry-run " + arguments).split(" "));
    assertThat(printed).filteredOn(line -> line.contains(" join ")).hasSize(1);
    assertThat(String.join("\n", printed).contains(" HT20 ")).isEqualTo(asks);
  }

  @Test
  void aDriverThatTakes80211nGetsNoWarning() {
    machine.answer("iw phy#3 info", HT_ABILITIES).answer(INFO, info("1 (2412 MHz), width: 20 MHz"));
    up("wlan0");
    assertThat(machine.changes()).containsOnlyOnce(HT_JOIN);
    assertThat(printed.get(1)).contains(", 20 MHz, ");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aDriverThatRefuses80211nJoinsWithoutIt() {
    machine.answer("iw phy#3 info", HT_ABILITIES);
    machine.fail(HT_JOIN, 234, "command failed: Invalid argument (-22)");
    up("wlan0");
    assertThat(machine.changes()).containsSequence(HT_JOIN, HT_JOIN.replace("HT20 ", ""));
    assertThat(warnings).singleElement().asString().contains("ignored 802.11n");
  }

  @Test
  void aRaspberryPiIgnoresTheCellAndTheRate() {
    machine.driver("brcmfmac").answer("iw phy#3 info", HT_ABILITIES.replace("HT-IBSS", "TDLS"));
    machine.fail("iw dev wlan0 set mcast_rate 6", 161, "command failed: Operation not supported");
    machine.answer(LINK, "Joined IBSS 9a:11:22:33:44:55 (on wlan0)\n");
    up("wlan0");
    assertThat(machine.changes()).doesNotContain(HT_JOIN);
    assertThat(warnings)
        .satisfiesExactly(
            cell -> assertThat(cell).contains("is in 9a:11:22:33:44:55", "--bssid none"),
            rate -> assertThat(rate).contains("ignores --rate 6"));

    warnings.clear();
    machine.answer(LINK, "Not connected.\n");
    up("wlan0");
    assertThat(warnings.get(0)).contains("brcmfmac ignores the cell");
  }

  @Test
  void withoutAFixedCellItWaitsForOne() {
    machine.answer(LINK, "Not connected.\n");
    up("wlan0", "--bssid", "none");
    assertThat(warnings).singleElement().asString().contains("no cell yet");

    warnings.clear();
    pause = () -> machine.answer(LINK, "Joined IBSS 9a:11:22:33:44:55 (on wlan0)\n");
    up("wlan0", "--bssid", "none");
    assertThat(machine.changes()).contains(JOIN + "fixed-freq mcast-rate 6");
    assertThat(printed).last().asString().startsWith("cell 9a:11:22:33:44:55");
    assertThat(warnings).isEmpty();
  }

  @Test
  void aCellMayBeWrittenAsWindowsShowsIt() {
    machine.answer(LINK, "Joined IBSS 9a:11:22:33:44:55 (on wlan0)\n");
    up("wlan0", "--bssid", "9A-11-22-33-44-55");
    assertThat(machine.changes()).contains(JOIN + "fixed-freq 9a:11:22:33:44:55 mcast-rate 6");
    assertThat(warnings).isEmpty();
  }

  /** 11 Mbit/s stands before 6 in the firmware's table, so the mask must leave it out. */
  @Test
  void ath9kHtcGetsItsRateAsAMaskBeforeItJoins() {
    machine.driver("ath9k_htc");
    up("wlan0");
    assertThat(machine.changes())
        .containsSequence(
            "ip link set dev wlan0 up",
            "iw dev wlan0 set bitrates legacy-2.4 6 9 12 18 24 36 48 54",
            HT_JOIN.replace("HT20 ", ""));
    assertThat(warnings).isEmpty();
  }

  @Test
  void rtw88BroadcastsAtSixWhateverItIsTold() {
    machine.driver("rtw_8822bu");
    up("wlan0");
    assertThat(warnings).isEmpty();
    up("wlan0", "--rate", "24");
    assertThat(warnings).singleElement().asString().contains("--rate 24", "at 6 Mbit/s");
  }

  @Test
  void meshParametersAreReadBack() {
    machine.answer("iw dev wlan0 get mesh_param mesh_fwding", "0\n");
    machine.answer("iw dev wlan0 get mesh_param mesh_max_peer_links", "32\n");
    machine.answer("iw dev wlan0 get mesh_param mesh_plink_timeout", "30 seconds\n");
    up("wlan0", "--mode", "mesh");
    assertThat(printed.get(1)).startsWith("up to 32 peers");
    assertThat(warnings).singleElement().asString().contains("mesh_max_peer_links at 32");
  }

  @Test
  void anotherWidthIsNamedAndAnotherChannelIsAFailure() {
    machine.answer(INFO, info("1 (2412 MHz), width: 40 MHz"));
    up("wlan0");
    assertThat(warnings).singleElement().asString().contains("took 40 MHz");
    assertThatThrownBy(() -> up("wlan0", "--channel", "6"))
        .isInstanceOf(FailureException.class)
        .hasMessageContaining("on 2412 MHz, not on channel 6");
  }

  @Test
  void halowGetsAScriptAndNoChange() {
    machine.driver("morse_spi");
    assertThatThrownBy(() -> up("wlan0")).hasMessageContaining("--country");
    assertThatThrownBy(() -> up("wlan0", "--country", "us", "--name", "a\"$b"))
        .isInstanceOf(FailureException.class);
    assertThat(printed)
        .contains("modprobe morse country=US enable_ps=0", "  ssid=61222462", "  channel=42")
        .endsWith("ip address replace 10.10.0.255/8 dev wlan0");
    assertThat(machine.changes()).isEmpty();
  }

  private static String info(String channel) {
    return "Interface wlan0\n\tssid spbm\n\ttype IBSS\n\twiphy 3\n\tchannel "
        + channel
        + ", center1: 2412 MHz\n";
  }

  private void up(String... arguments) {
    Cli.runOrThrow(new RadioUp(machine, printed::add, warnings::add, pause), arguments);
  }
}
