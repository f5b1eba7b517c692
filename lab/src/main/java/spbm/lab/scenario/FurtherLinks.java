package spbm.lab.scenario;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Setting;
import spbm.routing.stack.Protocols;

/** What a scenario gives its nodes beyond their first radio. */
public final class FurtherLinks {
  /** With two radios, as many interfaces as a daemon takes. */
  private static final int MAX_WIRES_A_NODE = 14;

  private FurtherLinks() {}

  /** The scenario with the second radio in place of the first; null if there is none. */
  public static @Nullable Scenario secondRadio(Scenario scenario) {
    return scenario.get(ScenarioKeys.SECOND_PROFILE).equals("none")
        ? null
        : scenario
            .set(ScenarioKeys.PROFILE.key(), scenario.get(ScenarioKeys.SECOND_PROFILE))
            .set(MeshSettings.RADIO_RANGE.key(), scenario.get(ScenarioKeys.SECOND_RANGE))
            .set(ScenarioKeys.BROADCAST_RATE.key(), 0)
            .set(ScenarioKeys.UNICAST_RATE.key(), 0);
  }

  /** The nodes that have a second radio. */
  public static List<Integer> withSecondRadio(Layout layout) {
    return secondRadio(layout.scenario()) == null
        ? List.of()
        : layout.select(ScenarioKeys.SECOND_NODES);
  }

  /** After the nodes' numbers have been checked. */
  static void check(Scenario scenario) {
    if (secondRadio(scenario) != null) {
      requireSeveralLinks(scenario, ScenarioKeys.SECOND_PROFILE);
      if (scenario.measuredMesh() != null) {
        throw scenario.wrong(
            ScenarioKeys.SECOND_PROFILE, "nodes.links describes one radio; leave one of them out");
      }
    } else if (!scenario.isSet(ScenarioKeys.SECOND_PROFILE)) {
      for (Setting<?> key : List.of(ScenarioKeys.SECOND_RANGE, ScenarioKeys.SECOND_NODES)) {
        if (scenario.isSet(key)) {
          throw scenario.wrong(key, "there is no second radio; set second_radio.profile");
        }
      }
    }
    int[] wires = new int[scenario.nodeCount()];
    Set<Set<Integer>> joined = new HashSet<>();
    for (Setting<List<Pair>> key : List.of(ScenarioKeys.CABLES, ScenarioKeys.TUNNELS)) {
      for (Pair pair : scenario.get(key)) {
        requireSeveralLinks(scenario, key);
        if (!joined.add(new HashSet<>(List.of(pair.first(), pair.second())))) {
          throw scenario.wrong(
              key, "nodes %d and %d are joined twice".formatted(pair.first(), pair.second()));
        } else if (Math.max(++wires[pair.first()], ++wires[pair.second()]) > MAX_WIRES_A_NODE) {
          throw scenario.wrong(
              key, "a node takes at most " + MAX_WIRES_A_NODE + " cables and tunnels");
        }
      }
    }
  }

  private static void requireSeveralLinks(Scenario scenario, Setting<?> key) {
    if (!Protocols.usesSeveralLinks(scenario.protocol())) {
      throw scenario.wrong(
          key, scenario.protocol().name() + " runs on one interface; only spbm takes several");
    }
  }
}
