package spbm.lab.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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
          $node_(0) set X_ 1e999                  | expected a number from -1000000 to 1000000
          $node_(20000) set X_ 1                  | expected a whole number from 0 to 19999
          $node_(2) set X_ 1                      | node 1 has no starting place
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

  @Test
  void refusesAFileWithoutNodes() {
    assertThatThrownBy(() -> MovementFile.parse("m", "# nothing\n"))
        .hasMessageStartingWith("m:1: no nodes");
  }
}
