package spbm.daemon.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworksTest {
  @Test
  void networksAreWrittenOneWayAndOnce() {
    assertThat(
            Networks.read(List.of(" 192.168.0.0/16", "FD07:0::/32", "fd07::/032", "10.0.0.1/32")))
        .containsExactly("192.168.0.0/16", "fd07::/32", "10.0.0.1/32");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "192.168.0.0",
        "192.168.0.1/16",
        "192.168.0.0/33",
        "256.0.0.0/8",
        "0.0.0.0/0",
        "224.0.0.0/4",
        "127.0.0.0/8",
        "::ffff:a00:0/104",
        "fd07:::/32",
        "lan/24",
        "10.0.0.0/8 dev eth0"
      })
  void whatIsNoUnicastNetworkIsRefusedWithAnExample(String text) {
    assertThatThrownBy(() -> Networks.read(text)).hasMessageContaining("192.168.0.0/16\", not");
  }
}
