package spbm.lab.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.SettingsException;

class ScenarioTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [nodes];cuont = 5                           | 2: unknown key 'nodes.cuont'; did you mean 'nodes.count'
          [nodes];count = 20001                       | 2: nodes.count: expected a whole number from 1 to 20000
          [nodes];count = 4;cut = [[0, 4]]            | 3: nodes.cut: there is no node 4
          [nodes];positions = [[0, 0], [1]]           | 2: nodes.positions: expected a list of places
          [nodes];positions = []                      | 2: nodes.positions: the list is empty
          [nodes];positions = [[0, 0]];count = 2      | 3: nodes.count: places are given for 1 nodes
          [nodes];trace = "absent"                    | 2: nodes.trace: cannot read
          [nodes];count = 20000                       | 2: nodes.count: 5,000 nodes in a square
          [mobility];speed = [10, 1]                  | 2: mobility.speed: expected a number or [least, most]
          duration = 10;[traffic];start = 10          | 3: traffic.start: that is after the run has ended
          duration = nan                              | 1: duration: expected a number
          duration = 1e6;nodes.count = 101            | 1: duration: 101,000,000 nodes times seconds
          [traffic];rate = 100000                     | 2: traffic.rate: 47,600,000 packets
          nodes.count = 5;traffic.receivers = 4       | 2: traffic.receivers: 5 nodes are too few
          events = ["5 explode 3"]                    | 1: events: expected a time in seconds and then one of
          events = ["5 fail 100"]                     | 1: events: there is no node 100
          flood.jitter = 2                            | 1: flood.jitter: expected a number from 0 to 1
          area.size = 1e5;nodes.connected = true;nodes.count = 4000 | 2: nodes.connected: none of
          """)
  void namesTheLineAndTheCause(String lines, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("s.toml"), lines.replace(';', '\n'));

    assertThatThrownBy(() -> Scenario.read(file).layout(1))
        .isInstanceOf(SettingsException.class)
        .hasMessageStartingWith(file + ":" + message)
        .hasMessageNotContaining("\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsFilesAsWindowsSavesThem(String encoding) throws IOException {
    Charset charset = Charset.forName(encoding);
    Files.writeString(
        folder.resolve("moves"), "\uFEFF$node_(0) set X_ 3\r\n$NODE_(0)\tset y_ 4\r\n", charset);
    Path file =
        Files.writeString(
            folder.resolve("s.toml"), "\uFEFF[Nodes]\r\nTrace = 'moves'\r\n", charset);

    assertThat(Scenario.read(file).layout(1).places()).containsExactly(new Point(3, 4));
  }

  @Test
  void drawsReceiversThatAreNotSenders() {
    Scenario scenario = Scenario.of("nodes.count=12", "traffic.groups=3");

    for (Layout.Group group : scenario.layout(7).groups()) {
      assertThat(group.senders()).hasSize(2);
      assertThat(group.receivers()).hasSize(10).doesNotContainAnyElementsOf(group.senders());
    }
    assertThat(scenario.with("traffic.senders_listen=true").layout(7).groups().get(0).receivers())
        .hasSize(12);
  }

  @Test
  void keepsPlacesAndReceiversWhenOnlyTheSendersChange() {
    Layout few = Scenario.of("traffic.senders=1").layout(3);
    Layout many = Scenario.of("traffic.senders=10", "protocol=flood").layout(3);

    assertThat(many.places()).isEqualTo(few.places());
    assertThat(many.groups().get(0).receivers()).isEqualTo(few.groups().get(0).receivers());
    assertThat(Scenario.defaults().layout(4).places()).isNotEqualTo(few.places());
  }

  @Test
  void leavesAsManyMembersUnplacedAsAskedFor() {
    for (int seed = 0; seed < 20; seed++) {
      Layout layout = Scenario.of("nodes.unplaced=5", "nodes.unplaced_members=1").layout(seed);

      assertThat(IntStream.range(0, 100).filter(layout::isUnplaced)).hasSize(5);
      assertThat(layout.groups().get(0).receivers()).filteredOn(layout::isUnplaced).hasSize(1);
    }
  }

  @ParameterizedTest
  @CsvSource({"corner, 1000, 8000 8000", "origin, 16000, 5555 5555", "boundary, 16000, 8000 8000"})
  void putsTheFieldsCentreWhereAsked(String placement, double routerSize, String centre) {
    Layout layout = Scenario.of("area.placement=" + placement).layout(1);

    assertThat(Position.format(layout.position(0, 500, 500))).isEqualTo(centre);
    assertThat(layout.settings(0).get(MeshSettings.AREA_SIZE)).isEqualTo(routerSize);
  }

  @Test
  void misplacesANodeByTheDistanceAskedFor() {
    Layout layout = Scenario.of("nodes.misplaced=[1]").layout(1);
    Area area = MeshSettings.area(layout.settings(0));

    assertThat(area.distanceMetres(layout.position(0, 500, 500), layout.position(1, 500, 500)))
        .isBetween(99.9, 100.1);
  }

  @Test
  void blocksAShareOfPairsInBothDirections() {
    Obstacles obstacles = Scenario.of("nodes.blocked=0.2").layout(1).obstacles();
    int blocked = 0;
    for (int first = 0; first < 100; first++) {
      for (int second = 0; second < first; second++) {
        assertThat(obstacles.blocks(first, second)).isEqualTo(obstacles.blocks(second, first));
        blocked += obstacles.blocks(first, second) ? 1 : 0;
      }
    }
    assertThat(blocked / 4950.0).isBetween(0.18, 0.22);
  }

  @ParameterizedTest
  @ValueSource(strings = {"random-waypoint", "random-direction"})
  void movesWithinTheFieldAndPausesBetweenLegs(String model) {
    Layout layout =
        Scenario.of("area.width=1500", "area.height=300", "mobility.pause=3")
            .with("mobility.model=" + model, "mobility.speed=[2,5]")
            .layout(1);
    Trajectory route = layout.route(0);
    Trajectory.Leg leg = route.next(0, layout.places().get(0));
    for (int i = 0; i < 200; i++) {
      Point end = leg.at(leg.endSeconds());
      double toEdge = Math.min(Math.min(end.x(), 1500 - end.x()), Math.min(end.y(), 300 - end.y()));
      assertThat(toEdge).isBetween(-1e-6, model.equals("random-direction") ? 1e-6 : 150);
      assertThat(Math.hypot(leg.east(), leg.north())).isBetween(2.0, 5.0);
      Trajectory.Leg rest = route.next(leg.endSeconds(), end);
      assertThat(rest).isEqualTo(Trajectory.Leg.rest(leg.endSeconds(), end, leg.endSeconds() + 3));
      leg = route.next(rest.endSeconds(), end);
    }
  }

  @Test
  void theManualListsEveryKey() throws IOException {
    String page = Files.readString(Checkout.file("docs/scenarios.md"));

    assertThat(ScenarioKeys.ALL)
        .allSatisfy(key -> assertThat(page).contains("`" + key.key() + "`"));
  }

  @Test
  void theShippedScenariosAreValid() throws IOException {
    try (Stream<Path> files = Files.walk(Checkout.file("conf/scenarios"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".toml")))
          .isNotEmpty()
          .allSatisfy(file -> assertThat(Scenario.read(file).layout(1).places()).isNotEmpty());
    }
  }
}
