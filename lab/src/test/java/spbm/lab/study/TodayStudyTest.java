package spbm.lab.study;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import spbm.common.Cli;
import spbm.lab.scenario.Checkout;

/** A short form of {@code study today --strict}: some of its rows, at full length. */
class TodayStudyTest {
  @ParameterizedTest(name = "{0} on {1}")
  @CsvSource(
      delimiter = ';',
      value = {"team; wifi,pi,halow", "room,voice,large,mixed; wifi", "mixed; pi"})
  void theClaimsHold(String workloads, String radios, @TempDir Path out) throws Exception {
    StringWriter printed = new StringWriter();
    int status =
        Cli.commandLine(new StudyCommand())
            .setOut(new PrintWriter(printed))
            .setErr(new PrintWriter(Writer.nullWriter()))
            .execute(
                Checkout.file("conf/studies/today.toml").toString(),
                "--strict",
                // Changes are made to pass this test, so it leaves the study's own seeds alone.
                "--seeds=3",
                "--first-seed=1001",
                "--only=" + workloads,
                "--at=" + radios,
                "--out=" + out);
    assertThat(status).as("%s", printed).isZero();
    assertThat(Files.readString(out.resolve("claims.csv")).lines())
        .anyMatch(line -> line.startsWith("delivery,") && line.endsWith(",true"))
        .anyMatch(line -> line.startsWith("lean,") && line.endsWith(",true"));
  }
}
