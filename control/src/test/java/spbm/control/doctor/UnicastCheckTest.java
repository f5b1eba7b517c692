package spbm.control.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.control.client.Fields;
import spbm.control.machine.FakeMachine;

class UnicastCheckTest {
  @ParameterizedTest
  @CsvSource({
    "false, spbm, 0035, ends at the first hop, unicast.carry = true",
    "false, odmrp, 0035, ends at the first hop, babeld",
    "false, spbm, 1A28, another routing daemon runs, ''",
    "true, spbm, 0035, the mesh carries unicast, ''",
    "true, spbm, 1A28, runs too, unicast.carry = false"
  })
  void saysWhoCarriesUnicast(
      boolean carry, String protocol, String port, String detail, String remedy) {
    String zeros = "0".repeat(32);
    FakeMachine machine =
        new FakeMachine()
            .file("/proc/net/udp6", "  sl\n 412: %s:%s %s:1A28 07".formatted(zeros, port, zeros));
    Finding finding =
        UnicastCheck.examine(
            machine, new Fields(Map.of("unicast.carry", carry, "protocol", protocol)));
    assertThat(finding.detail()).contains(detail);
    assertThat(finding.toString()).contains(remedy);
  }
}
