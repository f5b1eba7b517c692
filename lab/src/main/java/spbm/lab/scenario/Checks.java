package spbm.lab.scenario;

import java.util.List;
import java.util.Locale;
import spbm.routing.settings.Setting;

/** What must hold between a scenario's keys, and the limits on a run's size. */
final class Checks {
  private static final long MAX_PACKETS = 2_000_000;
  private static final long MAX_DELIVERIES = 50_000_000;
  private static final long MAX_NODE_SECONDS = 100_000_000;
  private static final long MAX_MEMBERSHIPS = 1_000_000;
  private static final int MAX_NEIGHBOURS = 2000;
  private static final int LOCATED_PAYLOAD_BYTES = 14;

  private final Scenario scenario;
  private final int count;

  private Checks(Scenario scenario) {
    this.scenario = scenario;
    count = scenario.nodeCount();
  }

  static void run(Scenario scenario) {
    Checks checks = new Checks(scenario);
    checks.sources();
    checks.nodeNumbers();
    checks.times();
    checks.traffic();
    checks.size();
  }

  private void sources() {
    boolean listed = scenario.isSet(ScenarioKeys.POSITIONS);
    boolean traced = scenario.isSet(ScenarioKeys.TRACE);
    demand(
        !listed || count > 0,
        ScenarioKeys.POSITIONS,
        "the list is empty; give a place for each node");
    demand(!listed || !traced, ScenarioKeys.TRACE, "nodes.positions is set too; keep one of them");
    demand(
        !scenario.isSet(ScenarioKeys.COUNT) || scenario.get(ScenarioKeys.COUNT) == count,
        ScenarioKeys.COUNT,
        "places are given for " + count + " nodes; leave the count out");
    demand(
        !(listed || traced) || !scenario.isSet(ScenarioKeys.GRID_SPACING),
        ScenarioKeys.GRID_SPACING,
        "places are given too; keep one of them");
    demand(
        !traced || !scenario.movesAtRandom(),
        ScenarioKeys.TRACE,
        "the file holds the movement; leave [mobility] out");
    demand(
        scenario.routerAreaSize() >= Math.max(scenario.width(), scenario.height())
            || scenario.isSet(ScenarioKeys.ROUTER_SIZE),
        ScenarioKeys.PLACEMENT,
        "the field is larger than the routers' area; set area.router_size");
  }

  private void nodeNumbers() {
    for (Setting<Selection> key :
        List.of(
            ScenarioKeys.UNPLACED,
            ScenarioKeys.OUTSIDE,
            ScenarioKeys.MISPLACED,
            ScenarioKeys.OTHER_AREA,
            ScenarioKeys.FAILING,
            ScenarioKeys.SENDERS,
            ScenarioKeys.RECEIVERS)) {
      Selection selection = scenario.get(key);
      selection.listed().forEach(node -> exists(key, node));
      demand(
          !scenario.isSet(key) || selection.drawn() <= count,
          key,
          "cannot draw " + selection.drawn() + " of " + count + " nodes; ask for fewer");
    }
    for (Setting<List<Pair>> key : List.of(ScenarioKeys.CUT, ScenarioKeys.DEAF)) {
      scenario.get(key).forEach(pair -> exists(key, Math.max(pair.first(), pair.second())));
    }
    scenario
        .get(ScenarioKeys.EVENTS)
        .forEach(event -> event.nodes().forEach(n -> exists(ScenarioKeys.EVENTS, n)));
    demand(
        scenario.get(ScenarioKeys.UNPLACED_MEMBERS)
            <= Math.min(
                scenario.get(ScenarioKeys.UNPLACED).drawn(), scenario.receivers().size(count)),
        ScenarioKeys.UNPLACED_MEMBERS,
        "it must not exceed the numbers in nodes.unplaced and traffic.receivers");
  }

  private void times() {
    double duration = scenario.duration();
    String late = "that is after the run has ended; raise duration";
    demand(scenario.trafficStart() < duration, ScenarioKeys.START, late);
    demand(scenario.trafficStop() <= duration, ScenarioKeys.STOP, late);
    demand(
        scenario.trafficStop() > scenario.trafficStart(),
        ScenarioKeys.STOP,
        "it must be later than traffic.start");
    demand(scenario.get(ScenarioKeys.JOIN).most() <= duration, ScenarioKeys.JOIN, late);
    demand(
        !scenario.isSet(ScenarioKeys.LEAVE)
            || scenario.get(ScenarioKeys.LEAVE).least() >= scenario.get(ScenarioKeys.JOIN).most(),
        ScenarioKeys.LEAVE,
        "it must not be earlier than traffic.join");
    for (Event event : scenario.get(ScenarioKeys.EVENTS)) {
      demand(event.seconds() <= duration, ScenarioKeys.EVENTS, event.seconds() + " s: " + late);
    }
  }

  private void traffic() {
    int senders = scenario.get(ScenarioKeys.SENDERS).size(count);
    int drawn = scenario.receivers().drawn();
    demand(
        drawn == 0 || senders + drawn <= count,
        ScenarioKeys.RECEIVERS,
        String.format(
            Locale.ROOT,
            "%d nodes are too few for %d sending and %d drawn to receive; draw fewer, or say \"all\"",
            count,
            senders,
            drawn));
    demand(
        !scenario.get(ScenarioKeys.LOCATE)
            || scenario.get(ScenarioKeys.PAYLOAD) >= LOCATED_PAYLOAD_BYTES,
        ScenarioKeys.PAYLOAD,
        "traffic.locate needs at least " + LOCATED_PAYLOAD_BYTES + " bytes");
  }

  private void size() {
    double flows =
        (double) scenario.get(ScenarioKeys.GROUPS) * scenario.get(ScenarioKeys.SENDERS).size(count);
    double members =
        scenario.receivers().size(count)
            + (scenario.get(ScenarioKeys.SENDERS_LISTEN)
                ? scenario.get(ScenarioKeys.SENDERS).size(count)
                : 0);
    double packets = scenario.packetCount();
    limit(
        count * scenario.duration(),
        MAX_NODE_SECONDS,
        ScenarioKeys.DURATION,
        "nodes times seconds");
    limit(packets, MAX_PACKETS, ScenarioKeys.RATE, "packets");
    limit(packets * members, MAX_DELIVERIES, ScenarioKeys.RATE, "packets times receivers");
    limit(
        flows + members * scenario.get(ScenarioKeys.GROUPS),
        MAX_MEMBERSHIPS,
        ScenarioKeys.GROUPS,
        "senders and members of all groups");
    double range = scenario.range();
    double share =
        Math.min(1, 2 * range / scenario.width()) * Math.min(1, 2 * range / scenario.height());
    limit(
        count * share, MAX_NEIGHBOURS, ScenarioKeys.COUNT, "nodes in a square of twice the range");
  }

  private void limit(double asked, long most, Setting<?> key, String what) {
    demand(
        asked <= most,
        key,
        String.format(
            Locale.ROOT, "%,.0f %s, but the limit is %,d; ask for less", asked, what, most));
  }

  private void exists(Setting<?> key, int node) {
    demand(
        node < count, key, "there is no node " + node + "; nodes count from 0 to " + (count - 1));
  }

  private void demand(boolean holds, Setting<?> key, String otherwise) {
    if (!holds) {
      throw scenario.wrong(key, otherwise);
    }
  }
}
