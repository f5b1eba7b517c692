package spbm.lab.testbed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import spbm.control.client.Json;
import spbm.lab.measured.MeasuredMesh;
import spbm.lab.scenario.FurtherLinks;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Obstacles;
import spbm.lab.scenario.Point;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.scenario.Trajectory;
import spbm.routing.node.MeshSettings;

/** Gives a testbed what the simulator gets from the same scenario and seed. */
public final class ScenarioTestbed {
  private static final Duration STEP = Duration.ofMillis(200);

  /** 802.11 tries a unicast this often, and the testbed's links only once. */
  private static final int UNICAST_TRIES = 7;

  private ScenarioTestbed() {}

  /** The places, links and wrong or missing positions at the scenario's start. */
  public static Topology topology(Layout layout) {
    Topology topology = new Topology(layout.scenario().routerAreaSize(), layout.scenario().range());
    layout.places().forEach(place -> topology.add(place.x(), place.y()));
    if (layout.scenario().get(MeshSettings.TESTBED_FILTER)) {
      topology.onOneDesk();
    }
    MeasuredMesh mesh = layout.scenario().measuredMesh();
    if (mesh != null) {
      mesh.links().forEach(link -> addMeasured(link, topology));
    }
    Scenario scenario = layout.scenario();
    topology.secondRadios(
        scenario.get(ScenarioKeys.SECOND_RANGE), FurtherLinks.withSecondRadio(layout));
    scenario.get(ScenarioKeys.CABLES).forEach(ends -> topology.cable(ends.first(), ends.second()));
    scenario
        .get(ScenarioKeys.TUNNELS)
        .forEach(ends -> topology.tunnel(ends.first(), ends.second()));
    Obstacles obstacles = layout.obstacles();
    for (int node = 0; node < topology.size(); node++) {
      Point shift = layout.shift(node);
      double areaMetres = layout.settings(node).get(MeshSettings.AREA_SIZE);
      topology.misplace(node, shift.x(), shift.y(), areaMetres);
      if (layout.isUnplaced(node)) {
        topology.unplace(node);
      }
      for (int speaker = 0; speaker < topology.size(); speaker++) {
        if (obstacles.blocks(node, speaker)) {
          topology.cutOneWay(speaker, node);
        }
      }
    }
    return topology;
  }

  /** The scenario's router settings, as arguments of {@code spbmd}. */
  public static List<String> daemonArguments(Layout layout) {
    Map<String, Object> values = new LinkedHashMap<>(layout.scenario().routerValues());
    // The topology gives each node its own.
    values.remove(MeshSettings.AREA_SIZE.key());
    List<String> arguments = new ArrayList<>();
    values.forEach(
        (key, value) -> arguments.addAll(List.of("--set", key + "=" + Json.write(value))));
    return arguments;
  }

  /** Moves the nodes in real time, and returns at the scenario's end. */
  static void follow(Layout layout, Testbed testbed) {
    List<Walker> walkers =
        IntStream.range(0, layout.nodeCount())
            .mapToObj(node -> new Walker(node, layout.route(node), layout.places().get(node)))
            .toList();
    long startNanos = System.nanoTime();
    double seconds = 0;
    while (seconds < layout.scenario().duration()) {
      Commands.pause(STEP);
      seconds = (System.nanoTime() - startNanos) / 1e9;
      double now = seconds;
      testbed.change(topology -> walkers.forEach(walker -> walker.advance(now, topology)));
    }
  }

  private static void addMeasured(MeasuredMesh.Direction link, Topology topology) {
    double lost = 1 - link.delivery();
    Topology.Loss loss = new Topology.Loss(lost, Math.pow(lost, UNICAST_TRIES));
    topology.list(link.from(), link.to()).loseOneWay(link.from(), link.to(), loss);
  }

  private static final class Walker {
    private final int node;
    private final Trajectory route;
    private Trajectory.Leg leg;
    private Point place;

    Walker(int node, Trajectory route, Point start) {
      this.node = node;
      this.route = route;
      leg = route.next(0, start);
      place = start;
    }

    /** A node at rest is left alone, so that {@code spbm-lab move} can still move it. */
    void advance(double seconds, Topology topology) {
      while (leg.endSeconds() < seconds) {
        leg = route.next(leg.endSeconds(), leg.at(leg.endSeconds()));
      }
      Point next = leg.at(seconds);
      if (!next.equals(place)) {
        place = next;
        topology.move(node, next.x(), next.y());
      }
    }
  }
}
