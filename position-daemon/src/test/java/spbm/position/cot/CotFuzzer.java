package spbm.position.cot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import spbm.position.fix.Fix;

/** The Jazzer target for Cursor on Target. A datagram is a report, another event, or refused. */
public final class CotFuzzer {
  private CotFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    try {
      CotReport report = CotReport.parse(input, input.length);
      if (report != null) {
        assertThat(report.fix().timeMillis()).isBetween(Fix.NO_TIME, Fix.DAY_MILLIS - 1);
      }
    } catch (IOException refused) {
      assertThat(refused).message().isNotBlank();
    }
  }

  /** Writes a first corpus into a folder. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    Files.writeString(folder.resolve("xml"), CotEvents.XML);
    Files.writeString(
        folder.resolve("declarations"),
        "<!DOCTYPE e [<!ENTITY a 'b'>]><!-- c --><![CDATA[&#x41;]]>" + CotEvents.XML);
    Files.write(
        folder.resolve("protobuf"), CotEvents.protobuf("*:-1:stcp", "<uid Droid='&#65;'/>"));
  }
}
