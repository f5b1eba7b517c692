package spbm.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import spbm.common.Cli;
import spbm.lab.scenario.Scenario;
import spbm.lab.simulate.SimulateCommand;
import spbm.lab.study.StudyCommand;

/** Scenarios and studies as people write them, from the file to what is printed. */
class UsersFilesTest {
  private static final String CHAIN =
      """
      $node_(1) set X_ 0; $node_(1) set Y_ 1.6
      $node_(2) set X_ 200; $node_(2) set Y_ 1.6
      $node_(3) set X_ 400; $node_(3) set Y_ 1.6
      """;
  private static final String TRACED =
      """
      duration = 22
      nodes.trace = "moves.tcl"
      radio.model = "ideal"
      traffic = { senders = [0], receivers = [2], start = 10 }
      """;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @TempDir Path folder;

  @Test
  void aRelayThatMovesSouthOfZeroKeepsItsPosition() throws IOException {
    write("moves.tcl", CHAIN + "$ns_ at 1 \"$node_(2) setdest 200 -1.6 5\"");
    String classic = TRACED.replace("22", "102").replace("10 }", "90 }");
    run(new SimulateCommand(), write("s.toml", classic), "--protocol=spbm-classic", "--json");
    assertThat(out.toString()).containsPattern("\"delivery_ratio\": ?1(\\.0)?,");
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void theFieldHoldsListedPlacesSouthAndWestOfZero() throws IOException {
    run(
        new SimulateCommand(),
        write("s.toml", "duration = 1\nnodes.positions = [[-200, 0], [0, -5], [200, 0]]"));
    assertThat(err.toString()).isEmpty();
  }

  @Test
  void saysWhyNothingCanBeDelivered() throws IOException {
    run(
        new SimulateCommand(),
        write("s.toml", "duration = 1\nnodes = { count = 4, grid_spacing = 300 }"));
    assertThat(err.toString()).contains("no receiver has a path");
  }

  @Test
  void aTimedPlaceIsAJump() throws IOException {
    write("moves.tcl", CHAIN + "$ns_ at 15 \"$node_(2) set X_ 900\"");
    run(new SimulateCommand(), write("s.toml", TRACED), "--protocol=flood", "--json");
    assertThat(out.toString()).containsPattern("\"delivery_ratio\": ?0.5,");
  }

  @Test
  void aStudyCountsEmptyTablesAndWarnsOnce() throws IOException {
    write("moves.tcl", CHAIN + "$ns_ at 25200 \"$node_(1) setdest 9 9 5\"");
    String study =
        "seeds = 2\n[base]\n"
            + TRACED
            + "[series.usual]\n[series.flood]\nprotocol = 'flood'\n[experiment.first]";
    run(new StudyCommand(), write("s.toml", study), "--out=" + folder.resolve("out"));
    assertThat(Files.readAllLines(folder.resolve("out/runs.csv"))).hasSize(1 + 2 * 2);
    assertThat(err.toString()).containsOnlyOnce("all movement starts after duration");
  }

  @Test
  void anEmptyFlowIsAFlow() throws IOException {
    assertThat(
            Scenario.read(Path.of(write("s.toml", "duration = 9\n[flow.voice]\n[radio]"))).flows())
        .hasSize(2);
  }

  @Test
  void aStudySaysWhereAMisplacedKeyBelongs() throws IOException {
    String tables = "[series.a]\n[experiment.b]\n";
    assertRefused("duration = 5\n" + tables, "move the line under [base]");
    assertRefused("[base]\nseeds = 5\n" + tables, "above the first table");
    assertRefused(tables + "nodes.count = 5", "write set.nodes.count");
    assertRefused(tables + "[serie.c]", "no table 'serie'");
  }

  @Test
  void tooManyPlacesAreRefusedHoweverTheyAreGiven() throws IOException {
    String places = "nodes.positions = [" + "[1, 2], ".repeat(20_001) + "]";
    assertRefused("[base]\n" + places, "list at most 20,000");
    assertThatThrownBy(() -> Scenario.of(places).check()).hasMessageContaining("limit is 20,000");
  }

  private void assertRefused(String study, String message) throws IOException {
    String file = write("s.toml", study);
    assertThatThrownBy(() -> run(new StudyCommand(), file, "--out=" + folder.resolve("out")))
        .cause()
        .hasMessageContaining(message);
  }

  private void run(Object command, String... arguments) {
    CommandLine line =
        Cli.commandLine(command).setOut(new PrintWriter(out)).setErr(new PrintWriter(err));
    line.getExecutionStrategy().execute(line.parseArgs(arguments));
  }

  private String write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text).toString();
  }
}
