package spbm.lab.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import spbm.common.Cli;
import spbm.common.UsageException;

class SimulateCommandTest {
  @TempDir Path folder;
  private Path scenario = Path.of("");

  @BeforeEach
  void writeScenario() throws IOException {
    scenario =
        Files.writeString(
            folder.resolve("<!--<script>.toml"),
            """
            duration = 10
            nodes.positions = [[0, 0], [200, 0], [400, 0], [900, 0]]
            traffic = { senders = [0], receivers = [2, 3], start = 2, stop = 7 }
            """);
  }

  @Test
  void printsOneObjectThatRecordingDoesNotChange() {
    String json = simulate("--json");

    assertThat(json).hasLineCount(1).contains("\"sent\":5,", "\"delivery_ratio\":0.5,");
    assertThat(json).contains("\"data_frames\":15,", "\"join_latency_s_max\":null");
    assertThat(
            simulate("--json", "--replay=" + folder.resolve("r"), "--pcap=" + folder.resolve("p")))
        .isEqualTo(json);
  }

  @Test
  void capturesEveryFrameAsEthernet() throws IOException {
    simulate("--pcap=" + folder.resolve("p"));
    ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("p")));
    List<String> headers = new ArrayList<>();
    for (int at = 24; at < file.limit(); at += 16 + file.getInt(at + 8)) {
      assertThat(file.getInt(at)).isBetween(2, 7);
      headers.add(HexFormat.of().formatHex(file.array(), at + 16, at + 30));
    }

    assertThat(HexFormat.of().formatHex(file.array(), 0, 24))
        .isEqualTo("a1b23c4d0002000400000000000000000000ffff00000001");
    assertThat(headers)
        .hasSize(15)
        .startsWith("ffffffffffff02000000000188b5", "ffffffffffff02000000000288b5");
  }

  @Test
  void recordsEachPacketsTreeAndKeepsNamesAsText() throws IOException {
    simulate("--replay=" + folder.resolve("r"));

    assertThat(Files.readString(folder.resolve("r")))
        .contains("\"reached\":[2],\"missed\":[],\"cutOff\":[3],\"hops\":[0,1,1,1,2,1]")
        .doesNotContain("<!--", "http");
  }

  @Test
  void neverOverwritesItsInput() throws IOException {
    String before = Files.readString(scenario);

    assertThatThrownBy(() -> simulate("--replay=" + scenario)).isInstanceOf(UsageException.class);
    assertThat(scenario).hasContent(before);
  }

  private String simulate(String... options) {
    SimulateCommand command = new SimulateCommand();
    StringWriter out = new StringWriter();
    Cli.commandLine(command)
        .setOut(new PrintWriter(out))
        .parseArgs(
            Stream.concat(Stream.of(scenario.toString(), "--protocol=flood"), Stream.of(options))
                .toArray(String[]::new));
    command.run();
    return out.toString();
  }
}
