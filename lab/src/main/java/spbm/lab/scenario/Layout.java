package spbm.lab.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.node.MeshSettings;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.wire.GroupAddress;

/** A scenario with all that it leaves to chance drawn from one seed. Nodes count from 0. */
public final class Layout {
  private static final long FIRST_ID = 0x0200_0000_0001L;
  private static final int FIRST_GROUP = 0xef010101;
  private static final int FIRST_ADDRESS = 0x0a4d0001;

  private final Scenario scenario;
  private final long seed;
  private final List<Point> places;
  private final List<Group> groups = new ArrayList<>();
  private final BitSet unplaced = new BitSet();
  private final BitSet otherArea = new BitSet();
  private final Point[] errors;
  private final Point corner;
  private final Settings usualSettings;
  private final Settings otherSettings;
  private final Area usualArea;
  private final Area doubledArea;

  /** One multicast group. Its lists are in rising order. */
  public record Group(
      TrafficFlow flow, GroupAddress address, List<Integer> senders, List<Integer> receivers) {}

  Layout(Scenario scenario, long seed) {
    this.scenario = scenario;
    this.seed = seed;
    places = Placement.draw(scenario, obstacles(), RandomStreams.of(seed, "places"));
    corner = scenario.cornerInRouterArea();
    usualSettings = scenario.routerSettings(scenario.routerAreaSize());
    otherSettings = scenario.routerSettings(otherSize(scenario.routerAreaSize()));
    usualArea = MeshSettings.area(usualSettings);
    doubledArea = MeshSettings.area(otherSettings);
    errors = new Point[places.size()];
    scenario.flows().forEach(this::drawGroups);
    drawFaults();
  }

  /** The node's ID, which is its MAC address. */
  public static long id(int node) {
    return FIRST_ID + node;
  }

  /** The node's IPv4 address. */
  public static GroupAddress address(int node) {
    return GroupAddress.ipv4(FIRST_ADDRESS + node);
  }

  /** The inverse of {@link #id}; negative if no node has that ID. */
  public int nodeOf(long id) {
    return id >= FIRST_ID && id < FIRST_ID + nodeCount() ? (int) (id - FIRST_ID) : -1;
  }

  public Scenario scenario() {
    return scenario;
  }

  public long seed() {
    return seed;
  }

  public int nodeCount() {
    return places.size();
  }

  /** Where the nodes start. */
  public List<Point> places() {
    return places;
  }

  /** A node's movement from the start. Each call gives a fresh one with the same legs. */
  public Trajectory route(int node) {
    return scenario.route(node, RandomStreams.of(seed, "route " + node));
  }

  /** The cut and blocked links at the start. Each call gives a fresh copy. */
  public Obstacles obstacles() {
    return new Obstacles(scenario, RandomStreams.of(seed, "obstacles").nextLong());
  }

  public List<Group> groups() {
    return List.copyOf(groups);
  }

  public boolean isUnplaced(int node) {
    return unplaced.get(node);
  }

  /** The settings of a node's router, in which {@code area.size} is the router's own. */
  public Settings settings(int node) {
    return otherArea.get(node) ? otherSettings : usualSettings;
  }

  /** What a node adds to its place on the field to get its place in its router's area. */
  public Point shift(int node) {
    return new Point(corner.x() + errors[node].x(), corner.y() + errors[node].y());
  }

  /** The virtual position that a node reports when it stands at that place; perhaps none. */
  public long position(int node, double x, double y) {
    if (unplaced.get(node)) {
      return Position.NONE;
    }
    return (otherArea.get(node) ? doubledArea : usualArea)
        .position(corner.x() + x + errors[node].x(), corner.y() + y + errors[node].y());
  }

  /** The nodes that one of the scenario's selections stands for. */
  public List<Integer> select(Setting<Selection> key) {
    return scenario.get(key).resolve(nodeCount(), shuffled(key.key()));
  }

  private static double otherSize(double size) {
    return 2 * size <= ScenarioKeys.MAX_METRES ? 2 * size : size / 2;
  }

  private List<Integer> shuffled(String purpose) {
    return RandomStreams.shuffled(nodeCount(), RandomStreams.of(seed, purpose));
  }

  /** Senders are drawn from the front and receivers from the back, so each keeps its draw. */
  private void drawGroups(TrafficFlow flow) {
    Selection senderChoice = flow.get(ScenarioKeys.SENDERS);
    Selection receiverChoice = flow.receivers();
    for (int group = 0; group < flow.get(ScenarioKeys.GROUPS); group++) {
      // By name, so that a flow keeps its nodes when others are added or taken away.
      List<Integer> order = shuffled(flow.name() + "group " + group);
      List<Integer> senders =
          senderChoice.resolve(nodeCount(), lastly(order, receiverChoice.listed()));
      Collections.reverse(order);
      Set<Integer> receivers =
          new TreeSet<>(receiverChoice.resolve(nodeCount(), lastly(order, senders)));
      if (flow.get(ScenarioKeys.SENDERS_LISTEN)) {
        receivers.addAll(senders);
      }
      GroupAddress address =
          flow.get(ScenarioKeys.UNICAST)
              ? address(receivers.iterator().next())
              : GroupAddress.ipv4(FIRST_GROUP + groups.size());
      groups.add(new Group(flow, address, senders, List.copyOf(receivers)));
    }
  }

  private void drawFaults() {
    List<Integer> order = shuffled(ScenarioKeys.UNPLACED.key());
    if (scenario.isSet(ScenarioKeys.UNPLACED_MEMBERS)) {
      Set<Integer> members = Set.copyOf(groups.get(0).receivers());
      Stream<Integer> chosen =
          order.stream()
              .filter(members::contains)
              .limit(scenario.get(ScenarioKeys.UNPLACED_MEMBERS));
      order = Stream.concat(chosen, lastly(order, members).stream()).distinct().toList();
    }
    scenario.get(ScenarioKeys.UNPLACED).resolve(nodeCount(), order).forEach(unplaced::set);
    IntStream.range(0, nodeCount())
        .filter(node -> Placement.isLacking(scenario, node))
        .forEach(unplaced::set);
    // A position outside the area has no virtual coordinates, so the router is told none.
    select(ScenarioKeys.OUTSIDE).forEach(unplaced::set);
    select(ScenarioKeys.OTHER_AREA).forEach(otherArea::set);
    Arrays.fill(errors, new Point(0, 0));
    SplittableRandom random = RandomStreams.of(seed, "errors");
    double metres = scenario.get(ScenarioKeys.MISPLACED_BY);
    for (int node : select(ScenarioKeys.MISPLACED)) {
      double angle = 2 * Math.PI * random.nextDouble();
      errors[node] = new Point(metres * StrictMath.cos(angle), metres * StrictMath.sin(angle));
    }
  }

  /** The same order, but with some nodes moved to the end. */
  private static List<Integer> lastly(List<Integer> order, Collection<Integer> last) {
    Set<Integer> moved = new HashSet<>(last);
    return order.stream().sorted(Comparator.comparing(moved::contains)).toList();
  }
}
