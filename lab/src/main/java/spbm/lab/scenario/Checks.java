package spbm.lab.scenario;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import spbm.lab.sim.phy.RadioProfile;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Setting;

/** What must hold between a scenario's keys, and the limits on a run's size. */
final class Checks {
  private static final long MAX_PACKETS = 2_000_000;
  private static final long MAX_DELIVERIES = 50_000_000;
  private static final long MAX_NODE_SECONDS = 100_000_000;
  private static final long MAX_MEMBERSHIPS = 1_000_000;
  private static final int MAX_NEIGHBOURS = 2000;
  private static final int LOCATED_PAYLOAD_BYTES = 14;
  private static final String LATE = "that is after the run has ended; raise duration";

  private final Scenario scenario;
  private final int count;

  private Checks(Scenario scenario) {
    this.scenario = scenario;
    count = scenario.nodeCount();
  }

  static void run(Scenario scenario) {
    Checks checks = new Checks(scenario);
    checks.limit(checks.count, ScenarioKeys.MAX_NODES, ScenarioKeys.POSITIONS, "nodes");
    checks.links();
    checks.sources();
    checks.nodeNumbers();
    FurtherLinks.check(scenario);
    checks.radio();
    scenario.flows().forEach(checks::traffic);
    checks.size();
  }

  private void links() {
    if (scenario.isSet(ScenarioKeys.LINKS)) {
      demand(
          !scenario.isSet(ScenarioKeys.TRACE) && !scenario.movesAtRandom(),
          ScenarioKeys.LINKS,
          "measured links do not follow movement; leave nodes.trace and [mobility] out");
      demand(
          Placement.given(scenario).size() == count,
          ScenarioKeys.POSITIONS,
          "the links file has " + count + " nodes; give a place for each");
    }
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
    List.of(
            ScenarioKeys.UNPLACED,
            ScenarioKeys.OUTSIDE,
            ScenarioKeys.MISPLACED,
            ScenarioKeys.OTHER_AREA,
            ScenarioKeys.FAILING,
            ScenarioKeys.SECOND_NODES)
        .forEach(this::selection);
    for (Setting<List<Pair>> key :
        List.of(ScenarioKeys.CUT, ScenarioKeys.DEAF, ScenarioKeys.CABLES, ScenarioKeys.TUNNELS)) {
      scenario.get(key).forEach(pair -> exists(key, Math.max(pair.first(), pair.second())));
    }
    for (Event event : scenario.get(ScenarioKeys.EVENTS)) {
      event.nodes().forEach(node -> exists(ScenarioKeys.EVENTS, node));
      demand(
          event.seconds() <= scenario.duration(),
          ScenarioKeys.EVENTS,
          event.seconds() + " s: " + LATE);
    }
    demand(
        scenario.get(ScenarioKeys.UNPLACED_MEMBERS)
            <= Math.min(
                scenario.get(ScenarioKeys.UNPLACED).drawn(),
                scenario.flows().get(0).receivers().size(count)),
        ScenarioKeys.UNPLACED_MEMBERS,
        "it must not exceed the numbers in nodes.unplaced and traffic.receivers");
  }

  private void selection(Setting<Selection> key) {
    Selection selection = scenario.get(key);
    selection.listed().forEach(node -> exists(key, node));
    demand(
        !scenario.isSet(key) || selection.drawn() <= count,
        key,
        "cannot draw " + selection.drawn() + " of " + count + " nodes; ask for fewer");
  }

  private void radio() {
    RadioProfile profile = scenario.radioProfile();
    String rates =
        profile.rates().stream()
            .map(rate -> BigDecimal.valueOf(rate.kbit(), 3).stripTrailingZeros())
            .sorted()
            .map(BigDecimal::toPlainString)
            .collect(Collectors.joining(", "));
    for (Setting<Double> key : List.of(ScenarioKeys.BROADCAST_RATE, ScenarioKeys.UNICAST_RATE)) {
      demand(
          scenario.get(key) == 0 || profile.rate(scenario.get(key)).isPresent(),
          key,
          profile == RadioProfile.DOT11B
              ? "802.11b takes radio.basic_rate and radio.data_rate; or set radio.profile"
              : "the rates of " + profile.key + " are " + rates);
    }
  }

  private void times(TrafficFlow flow) {
    double duration = scenario.duration();
    demand(flow.start() < duration, flow.own(ScenarioKeys.START), LATE);
    demand(flow.stop() <= duration, flow.own(ScenarioKeys.STOP), LATE);
    demand(
        flow.stop() > flow.start(),
        flow.own(ScenarioKeys.STOP),
        "it must be later than " + flow.own(ScenarioKeys.START).key());
    demand(flow.get(ScenarioKeys.JOIN).most() <= duration, flow.own(ScenarioKeys.JOIN), LATE);
    demand(
        !flow.isSet(ScenarioKeys.LEAVE)
            || flow.get(ScenarioKeys.LEAVE).least() >= flow.get(ScenarioKeys.JOIN).most(),
        flow.own(ScenarioKeys.LEAVE),
        "it must not be earlier than " + flow.own(ScenarioKeys.JOIN).key());
  }

  private void traffic(TrafficFlow flow) {
    selection(flow.own(ScenarioKeys.SENDERS));
    selection(flow.own(ScenarioKeys.RECEIVERS));
    times(flow);
    int senders = flow.get(ScenarioKeys.SENDERS).size(count);
    int drawn = flow.receivers().drawn();
    demand(
        drawn == 0 || senders + drawn <= count,
        flow.own(ScenarioKeys.RECEIVERS),
        String.format(
            Locale.ROOT,
            "%d nodes are too few for %d sending and %d drawn to receive; draw fewer, or say \"all\"",
            count,
            senders,
            drawn));
    demand(
        !flow.get(ScenarioKeys.UNICAST)
            || (flow.members() == 1 && scenario.get(MeshSettings.UNICAST_CARRY)),
        flow.own(ScenarioKeys.UNICAST),
        "it needs unicast.carry = true, and one receiver for each group");
    demand(
        !flow.get(ScenarioKeys.LOCATE) || flow.get(ScenarioKeys.PAYLOAD) >= LOCATED_PAYLOAD_BYTES,
        flow.own(ScenarioKeys.PAYLOAD),
        flow.own(ScenarioKeys.LOCATE).key()
            + " needs at least "
            + LOCATED_PAYLOAD_BYTES
            + " bytes");
  }

  private void size() {
    limit(
        count * scenario.duration(),
        MAX_NODE_SECONDS,
        ScenarioKeys.DURATION,
        "nodes times seconds");
    double packets = 0;
    double deliveries = 0;
    double memberships = 0;
    for (TrafficFlow flow : scenario.flows()) {
      packets += flow.packetCount();
      deliveries += flow.packetCount() * flow.members();
      memberships += flow.streams() + (double) flow.members() * flow.get(ScenarioKeys.GROUPS);
      Setting<?> rate =
          flow.own(flow.isSet(ScenarioKeys.LOAD) ? ScenarioKeys.LOAD : ScenarioKeys.RATE);
      limit(packets, MAX_PACKETS, rate, "packets");
      limit(deliveries, MAX_DELIVERIES, rate, "packets times receivers");
      limit(
          memberships,
          MAX_MEMBERSHIPS,
          flow.own(ScenarioKeys.GROUPS),
          "senders and members of all groups");
    }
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
