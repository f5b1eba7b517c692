package spbm.routing.survey;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import spbm.routing.flows.FlowRate;
import spbm.routing.geo.Position;
import spbm.routing.survey.NodeReport.Carriage;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.wire.GroupAddress;

class ReportFormatTest {
  private static final int AREA = 0xabcd;
  private static final GroupAddress GROUP = GroupAddress.parse("239.2.3.1");
  private static final GroupAddress HOST = GroupAddress.ipv4(0x0a000001);

  private static final NodeReport REPORT =
      new NodeReport(
          1,
          new NodeProfile("Zoë", "1.1", List.of(HOST)),
          Position.of(0x1a2b, 0x3c4d),
          2,
          List.of(GROUP),
          List.of(new Heard(2, 1, 0.5, Double.NaN, 1024, Position.NONE, true)),
          List.of(new FlowRate(new FlowRate.Key(1, HOST, GROUP, 6969), 2, 8, 0.25)),
          List.of(new Carriage(GROUP, true, List.of(), List.of(2L))));

  private static final byte[] BYTES =
      HexFormat.of()
          .parseHex(
              ("000000000001 abcd 80 1a2b3c4d 045a6fc3ab 03312e31 01 040a000001"
                      + "0002 01 04ef020301"
                      + "01 000000000002 41 64 ff 4480"
                      + "01 000000000001 040a000001 04ef020301 1b39 4000 4100 3e80"
                      + "01 04ef020301 01 00 0100")
                  .replace(" ", ""));

  @Test
  void aReportHasTheseBytes() {
    assertThat(ReportFormat.write(REPORT, AREA)).isEqualTo(BYTES);
    assertThat(ReportFormat.read(BYTES, AREA)).isEqualTo(REPORT);
  }

  @Test
  void laterFieldsAreIgnoredAndACutReportIsRefused() {
    assertThat(ReportFormat.read(Arrays.copyOf(BYTES, BYTES.length + 9), AREA)).isEqualTo(REPORT);
    for (int length = 0; length < BYTES.length; length++) {
      assertThat(ReportFormat.read(Arrays.copyOf(BYTES, length), AREA)).isNull();
    }
  }

  @Test
  void aPositionInAnotherAreaMeansNothing() {
    assertThat(ReportFormat.read(BYTES, AREA + 1)).isEqualTo(REPORT.at(Position.NONE));
  }
}
