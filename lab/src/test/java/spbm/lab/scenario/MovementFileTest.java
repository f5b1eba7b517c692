package spbm.lab.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.settings.SettingsException;

class MovementFileTest {
  private static final String START = "$node_(0) set X_ 0\n$node_(0) set Y_ 0.0e0\n";

  @Test
  void aNewHeadingCutsTheLastOneShort() {
    MovementFile file =
        MovementFile.parse(
            "m",
            START
                + """
                # Out of order, and with lines that only ns-2 needs.
                $ns_ at 20 "$node_(0) setdest 100 30 2"
                $god_ set-dist 0 1 2
                $ns_ at 3.5 "$god_ set-dist 0 1 1"

                $ns_ at 10.0 "$node_(0) setdest 500 0 10" ;# east
                """);
    Trajectory route = file.route(0);
    Trajectory.Leg leg = route.next(0, file.starts().get(0));
    List<Object> corners = new ArrayList<>();
    while (Double.isFinite(leg.endSeconds())) {
      corners.addAll(List.of(leg.endSeconds(), leg.at(leg.endSeconds())));
      leg = route.next(leg.endSeconds(), leg.at(leg.endSeconds()));
    }

    assertThat(corners)
        .containsExactly(10.0, new Point(0, 0), 20.0, new Point(100, 0), 35.0, new Point(100, 30));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          $node_(0) set X_ 1,5                    | expected a number, not '1,5'
          $node_(0) set X_ NaN                    | expected a number, not 'NaN'
          $node_(0) set X_ 1e999                  | expected a number from -100000000 to 100000000
          $node_(-1) set X_ 1                     | expected $node_(N) set X_ METRES
          $node_(2) set X_ 1                      | node 2 has no starting place
          $ns_ at -1 "$node_(0) setdest 1 1 1"    | expected a number from 0 to 1000000
          $ns_ at 1 "$node_(0) setdest 1 1 -1"    | expected a number from 0 to 1000
          $ns_ at 1 "$node_(0) setdest 1 1"       | expected $node_(N) set X_ METRES
          puts hello                              | expected $node_(N) set X_ METRES
          """)
  void namesTheLineAndTheCause(String line, String cause) {
    assertThatThrownBy(() -> MovementFile.parse("m", START + line))
        .isInstanceOf(SettingsException.class)
        .hasMessageStartingWith("m:3: " + cause);
  }

  /** Each has a node that goes 40 m east from second 2 to second 12. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "set god_ [God instance]\n$node_(7) set X_ 5\n$node_(7) set Y_ 5\n$ns_ at 2 \"$node_(7) setdest 45 5 4\"",
        "$n1 set x_ -5; $n1 set y_ -1.6\n$n1 random-motion 0\n$ns at 2 {$n1 setdest 35 -1.6 4}",
        "$node_(0) set X_ 461326\n$node_(0) set Y_ 5481786\n$ns_ at 2 \"$node_(0) setdest 461366 5481786 4\"",
        "$ns_ at 0 \"$node_(0) set X_ 5\"\n$ns_ at 0 \"$node_(0) set Y_ 5\"\n$ns_ at 2 \"$node_(0) setdest 45 5 30 5\"",
        "0.0 5 5 2.0 5 5 12.0 45 5",
        "#3D\n0.0 5 5 0 2.0 5 5 0 12.0 45 5 30"
      })
  void readsEachDialectOntoTheField(String text) {
    MovementFile file = MovementFile.parse("m", text);
    assertThat(file.starts()).hasSize(1);
    Point start = file.starts().get(0);
    assertThat(List.of(start.x(), start.y())).allMatch(metres -> metres > 0 && metres <= 5);
    Trajectory.Leg leg = file.route(0).next(2, start);
    assertThat(leg.endSeconds()).isCloseTo(12, within(1e-9));
    assertThat(leg.at(12).distance(new Point(start.x() + 40, start.y()))).isLessThan(1e-9);
    assertThat(file.warnings(20)).isEmpty();
  }

  @Test
  void countsTheNodesThatAreNamedInTheirOrder() {
    assertThat(
            MovementFile.parse("m", START.replace("(0)", "(90000)") + "$n3 set X_ 3;$n3 set Y_ 3")
                .starts())
        .containsExactly(new Point(3, 3), new Point(0, 0));
    String tooMany =
        IntStream.rangeClosed(0, ScenarioKeys.MAX_NODES)
            .mapToObj(node -> "$n" + node + " set X_ 1\n")
            .collect(Collectors.joining());
    assertThatThrownBy(() -> MovementFile.parse("m", tooMany))
        .hasMessageStartingWith("m:20001: more than 20000 nodes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          $ns_ at 25200 "$node_(0) setdest 9 9 5" | all movement starts after duration
          $ns_ at 1 "$node_(0) setdest 9 9 0"     | speed 0
          $ns_ at 1 "$node_(1) setdest 9 9 5"     | start at their first destination
          $ns_ at 1 "$g(0) stop"; # SUMO-ID: car  | m:3: nodes start and stop
          $ns_ at 1 "$node_(0) setdest 0.1 0 5"   | not in degrees
          """)
  void warnsOfWhatIsHardlyMeant(String line, String warning) {
    assertThat(MovementFile.parse("m", START + line).warnings(20))
        .singleElement()
        .asString()
        .contains(warning);
  }

  @Test
  void refusesAFileWithoutNodes() {
    assertThatThrownBy(() -> MovementFile.parse("m", "# nothing\n"))
        .hasMessageStartingWith("m:1: no nodes");
  }
}
