package spbm.lab.scenario;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spbm.common.Errors;
import spbm.lab.sim.phy.RadioProfile;
import spbm.routing.geo.Position;
import spbm.routing.settings.Setting;

/** What in a scenario may be meant, but is more often a slip. */
public final class ScenarioWarnings {
  /** The search for paths compares every pair of nodes. */
  private static final int MAX_SEARCHED_NODES = 2000;

  private final Layout layout;
  private final Scenario scenario;
  private final List<String> lines = new ArrayList<>();

  private ScenarioWarnings(Layout layout) {
    this.layout = layout;
    scenario = layout.scenario();
  }

  /** Whole lines for standard error. */
  public static List<String> of(Layout layout) {
    ScenarioWarnings warnings = new ScenarioWarnings(layout);
    warnings.outsiders();
    warnings.idleKeys();
    warnings.movement();
    warnings.traffic();
    warnings.paths();
    return warnings.lines.stream()
        .map(line -> "spbm-lab: warning: " + Errors.oneLine(line))
        .toList();
  }

  private void outsiders() {
    MovementFile movement = scenario.movement();
    for (int node = 0; node < layout.nodeCount(); node++) {
      if (isOutside(node, layout.places().get(node))) {
        lines.add("node " + node + " starts outside the routers' area, where it has no position");
        return;
      }
    }
    for (int node = 0; movement != null && node < layout.nodeCount(); node++) {
      int mover = node;
      if (movement.destinations(node, scenario.duration()).anyMatch(to -> isOutside(mover, to))) {
        lines.add(
            "node "
                + node
                + " heads outside the routers' area, where it has no position; raise area.size, or leave it out");
        return;
      }
    }
  }

  private boolean isOutside(int node, Point place) {
    return !layout.isUnplaced(node) && layout.position(node, place.x(), place.y()) == Position.NONE;
  }

  /** No error, so that any scenario can be tried on another radio. */
  private void idleKeys() {
    String idle =
        Stream.of(ScenarioKeys.DATA_RATE, ScenarioKeys.BASIC_RATE, ScenarioKeys.CAPTURE)
            .filter(scenario::isSet)
            .map(Setting::key)
            .collect(Collectors.joining(", "));
    if (scenario.radioProfile() != RadioProfile.DOT11B && !idle.isEmpty()) {
      lines.add("only 802.11b heeds " + idle);
    }
  }

  private void movement() {
    MovementFile movement = scenario.movement();
    if (movement != null) {
      lines.addAll(movement.warnings(scenario.duration()));
    }
  }

  /** Only where the places at the start decide the links for the whole run. */
  private void paths() {
    if (scenario.topSpeed() > 0
        || scenario.measuredMesh() != null
        || scenario.isSet(ScenarioKeys.EVENTS)
        || layout.obstacles().any()
        || layout.nodeCount() > MAX_SEARCHED_NODES) {
      return;
    }
    boolean wanted = false;
    for (Layout.Group group : layout.groups()) {
      for (int sender : group.senders()) {
        Set<Integer> receivers = new HashSet<>(group.receivers());
        receivers.remove(sender);
        wanted |= !receivers.isEmpty();
        if (IntStream.of(
                Placement.reachedFrom(
                    sender, layout.places(), scenario.range(), layout.obstacles()))
            .anyMatch(receivers::contains)) {
          return;
        }
      }
    }
    if (wanted) {
      lines.add(
          "no receiver has a path to a sender within radio.range; add nodes, bring them closer, or"
              + " raise the range");
    }
  }

  /** One that asks for no senders or no receivers is about something else, and needs no word. */
  private void traffic() {
    for (Layout.Group group : layout.groups()) {
      if (!group.senders().isEmpty()
          && group.receivers().isEmpty()
          && !group.flow().isSet(ScenarioKeys.RECEIVERS)) {
        lines.add(
            "no node is left to receive, so nothing is delivered; add nodes, or set "
                + group.flow().own(ScenarioKeys.SENDERS).key());
        return;
      }
    }
  }
}
