package spbm.lab.scenario;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import spbm.common.Assignment;
import spbm.routing.settings.Setting;
import spbm.routing.settings.SettingsException;

/**
 * One kind of traffic: the table {@code [traffic]}, or a {@code [flow.NAME]} with the same keys.
 * Ask it for a {@code traffic} key, and it answers from its own table.
 *
 * @param name empty for {@code [traffic]}
 */
public record TrafficFlow(Scenario scenario, String name) {
  private static final int MAX_NAMED = 100;
  private static final String PLAIN = "traffic.";
  private static final String NAMED = "flow.";

  /** Time for the last packets to arrive. */
  private static final double DRAIN_SECONDS = 2;

  /** {@code [traffic]}, and then the named ones in the order of their first keys. */
  static List<TrafficFlow> allOf(Scenario scenario) {
    Map<String, TrafficFlow> flows = new LinkedHashMap<>();
    flows.put("", new TrafficFlow(scenario, ""));
    for (Assignment each : scenario.assignments()) {
      nameIn(each)
          .ifPresent(
              name ->
                  flows.putIfAbsent(
                      name.toLowerCase(Locale.ROOT), new TrafficFlow(scenario, name)));
    }
    return List.copyOf(flows.values());
  }

  /** The flow whose key this is, if it is a named flow's. */
  static Optional<String> nameIn(Assignment assignment) {
    String key = assignment.key();
    if (!key.regionMatches(true, 0, NAMED, 0, NAMED.length())) {
      return Optional.empty();
    } else if (!key.substring(NAMED.length()).matches("[\\w-]{1,64}\\.[^.]+")) {
      throw new SettingsException(
          assignment.where()
              + ": a flow needs a name of up to 64 letters, digits, - and _, as in [flow.voice]");
    }
    return Optional.of(key.substring(NAMED.length(), key.lastIndexOf('.')));
  }

  /** A {@code [flow.NAME]} without keys is a flow too, with every key at its default. */
  static Optional<Assignment> declaredBy(Assignment emptyTable) {
    Setting<Integer> any = ScenarioKeys.GROUPS;
    String key = emptyTable.key() + any.key().substring(PLAIN.length());
    return Optional.of(new Assignment(key, any.defaultValue(), emptyTable.where()))
        .filter(each -> key.matches("(?i)flow\\.[^.]+\\.\\w+"));
  }

  /** The keys that a scenario must learn before it can take this assignment. */
  static List<Setting<?>> newKeys(Scenario scenario, Assignment assignment) {
    String name = nameIn(assignment).orElse("");
    if (name.isEmpty() || allOf(scenario).stream().anyMatch(f -> f.name.equalsIgnoreCase(name))) {
      return List.of();
    } else if (allOf(scenario).size() > MAX_NAMED) {
      throw new SettingsException(
          assignment.where() + ": more than " + MAX_NAMED + " flows; use groups within one");
    }
    return new TrafficFlow(scenario, name).keys();
  }

  /** This flow's own form of a {@code traffic} key. */
  public <T> Setting<T> own(Setting<T> key) {
    return name.isEmpty()
        ? key
        : new Setting<>(
            NAMED + name + "." + key.key().substring(PLAIN.length()),
            key.defaultValue(),
            key.reader(),
            key.description());
  }

  public <T> T get(Setting<T> key) {
    return scenario.get(own(key));
  }

  public boolean isSet(Setting<?> key) {
    return scenario.isSet(own(key));
  }

  /** Unless it is set: with {@code [traffic]}, after a minute or a fifth of a shorter run. */
  public double start() {
    if (isSet(ScenarioKeys.START)) {
      return get(ScenarioKeys.START);
    }
    return name.isEmpty()
        ? Math.min(get(ScenarioKeys.START), scenario.duration() / 5)
        : plain().start();
  }

  public double stop() {
    if (isSet(ScenarioKeys.STOP)) {
      return get(ScenarioKeys.STOP);
    } else if (plain().isSet(ScenarioKeys.STOP)) {
      return plain().stop();
    }
    double duration = scenario.duration();
    return duration - Math.min(DRAIN_SECONDS, (duration - start()) / 4);
  }

  /** Whether its senders talk in spurts. */
  public boolean pauses() {
    return isSet(ScenarioKeys.SPURT) || isSet(ScenarioKeys.SILENCE);
  }

  /** How many senders all its groups have together. */
  public int streams() {
    return get(ScenarioKeys.GROUPS) * get(ScenarioKeys.SENDERS).size(scenario.nodeCount());
  }

  /** At most this many packets are sent. */
  public double packetCount() {
    double seconds = stop() - start();
    if (isSet(ScenarioKeys.LOAD)) {
      // No packet takes less air than the shortest wait and its own bits at the fastest rate.
      double micros = 100 + 8 * get(ScenarioKeys.PAYLOAD) / scenario.topMegabits();
      return streams() + Math.ceil(get(ScenarioKeys.LOAD) * seconds * 1e6 / micros);
    }
    return Math.ceil(get(ScenarioKeys.RATE) * seconds) * streams();
  }

  /** A network too small for the default number of receivers has every node listen. */
  Selection receivers() {
    int count = scenario.nodeCount();
    Selection receivers = get(ScenarioKeys.RECEIVERS);
    boolean fits = receivers.drawn() + get(ScenarioKeys.SENDERS).size(count) <= count;
    return isSet(ScenarioKeys.RECEIVERS) || fits ? receivers : new Selection(0, List.of(), true);
  }

  /** The members of each of its groups. */
  int members() {
    int count = scenario.nodeCount();
    return receivers().size(count)
        + (get(ScenarioKeys.SENDERS_LISTEN) ? get(ScenarioKeys.SENDERS).size(count) : 0);
  }

  private List<Setting<?>> keys() {
    List<Setting<?>> keys = new ArrayList<>();
    ScenarioKeys.ALL.stream()
        .filter(key -> key.key().startsWith(PLAIN))
        .forEach(key -> keys.add(own(key)));
    return keys;
  }

  private TrafficFlow plain() {
    return new TrafficFlow(scenario, "");
  }
}
