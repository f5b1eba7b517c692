package spbm.control.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.common.Cli;
import spbm.common.FailureException;
import spbm.common.UsageException;
import spbm.control.machine.FakeMachine;

class RadioUpTest {
  private final FakeMachine machine = new FakeMachine();
  private final List<String> printed = new ArrayList<>();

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
            "iw dev wlan0 set power_save off",
            "ip -4 address flush dev wlan0 scope global",
            "ip address replace 10.10.0.255/8 dev wlan0");
  }

  @Test
  void fallsBackToAMeshPointThatDoesNotForward() {
    machine.answer("iw phy#3 info", "\t\t * managed\n\t\t * mesh point\n");
    up("wlan0", "--channel", "36", "--rate", "12", "--address", "none");
    assertThat(machine.changes())
        .contains(
            "iw dev wlan0 set type mp",
            "iw dev wlan0 mesh join spbm freq 5180 NOHT mcast-rate 12 mesh_fwding=0 mesh_nolearn=1")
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

  private void up(String... arguments) {
    Cli.runOrThrow(new RadioUp(machine, printed::add), arguments);
  }
}
