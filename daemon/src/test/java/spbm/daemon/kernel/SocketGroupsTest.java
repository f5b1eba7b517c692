package spbm.daemon.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class SocketGroupsTest {
  @Test
  void readsTheGroupsOfOneInterface() {
    String igmp =
        """
        Idx\tDevice    : Count Querier\tGroup    Users Timer\tReporter
        2\twlan0     :     2      V3
        \t\t\t\tEF0202EF     1 0:00000000\t\t0
        21\tlongname1234567:     1      V3
        \t\t\t\tE00909E0     1 0:00000000\t\t0
        """;
    String igmp6 =
        """
        2    wlan0           ff150000000000008000000000000001     1 00000004 0
        21   longname1234567 ff020000000000000000000000000001     1 0000000C 0
        """;

    assertThat(SocketGroups.parse(igmp, igmp6, 2)).hasToString("[239.2.2.239, ff15::8000:0:0:1]");
    assertThat(SocketGroups.parse(igmp, igmp6, 21)).hasToString("[224.9.9.224, ff02::1]");
    assertThat(SocketGroups.parse("", "", 2)).isEmpty();
  }
}
