package spbm.lab.scenario;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spbm.common.Assignment;
import spbm.common.TextFiles;
import spbm.common.TomlFile;
import spbm.common.UsageException;
import spbm.common.place.Origin;
import spbm.lab.measured.MeasuredMesh;
import spbm.lab.rivals.Rivals;
import spbm.lab.sim.phy.RadioProfile;
import spbm.lab.sim.phy.Rate;
import spbm.routing.geo.Position;
import spbm.routing.link.LinkSettings;
import spbm.routing.node.MeshSettings;
import spbm.routing.node.Protocol;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.settings.SettingsException;
import spbm.routing.stack.Protocols;

/**
 * A network, its radio, its movement and its traffic, as the testbed and the simulator both read
 * it. Immutable. Each key is checked as it is set; {@link #check} tests them against each other.
 * Faults are a {@link SettingsException} that names where the key came from.
 */
public final class Scenario {
  private static final Setting<String> PROTOCOL =
      Setting.choice(
          Protocols.PROTOCOL.key(),
          Protocols.PROTOCOL.defaultValue(),
          LabProtocols.ALL.stream().map(Protocol::name).toList(),
          Protocols.PROTOCOL.description());

  private final String name;
  private final Settings settings;
  private final List<Assignment> assignments;
  private final @Nullable Protocol ownProtocol;
  private final @Nullable MovementFile movement;
  private final @Nullable LinksFile links;

  private Scenario(
      String name,
      Settings settings,
      List<Assignment> assignments,
      @Nullable Protocol ownProtocol,
      @Nullable MovementFile movement,
      @Nullable LinksFile links) {
    this.name = name;
    this.settings = settings;
    this.assignments = assignments;
    this.ownProtocol = ownProtocol;
    this.movement = movement;
    this.links = links;
  }

  /** Every key at its default: 100 nodes at rest on a square kilometre. */
  public static Scenario defaults() {
    return named("scenario");
  }

  /** As {@link #defaults}. The name stands in messages about keys that were not set. */
  public static Scenario named(String name) {
    return new Scenario(name, Settings.defaults(known()), List.of(), null, null, null);
  }

  /** From texts such as {@code nodes.count=50}, as {@code --set} takes them. */
  public static Scenario of(String... assignments) {
    return defaults().with(assignments);
  }

  public static Scenario read(Path file) {
    List<Assignment> assignments = TomlFile.readWithTables(file, ScenarioKeys.FILE_LIMITS);
    if (assignments.stream().allMatch(Assignment::isEmptyTable)) {
      throw new SettingsException(
          file + ":1: no keys; a scenario needs one, such as duration = 300");
    }
    Scenario scenario = named(file.toString());
    for (Assignment assignment : assignments) {
      scenario = scenario.with(assignment, file);
    }
    return scenario;
  }

  public Scenario with(String... more) {
    Scenario scenario = this;
    for (String text : more) {
      scenario = scenario.with(Assignment.parse(text));
    }
    return scenario;
  }

  /** The value is a String, a Number, a Boolean or a List of them. */
  public Scenario set(String key, Object value) {
    return with(new Assignment(key, value, name));
  }

  public Scenario with(Assignment assignment) {
    return with(assignment, Path.of(""));
  }

  /** A file of movement or links is looked for beside the file in which the assignment stands. */
  public Scenario with(Assignment typed, Path source) {
    if (typed.isEmptyTable()) {
      return TrafficFlow.declaredBy(typed).map(key -> with(key, source)).orElse(this);
    }
    Assignment assignment = Origin.inDegrees(typed);
    Settings changed =
        widened(TrafficFlow.newKeys(this, assignment))
            .with(assignment.key(), assignment.value(), assignment.where());
    List<Assignment> all = Stream.concat(assignments.stream(), Stream.of(assignment)).toList();
    boolean traces = assignment.key().equalsIgnoreCase(ScenarioKeys.TRACE.key());
    MovementFile moves =
        traces
            ? readMovement(source, changed.get(ScenarioKeys.TRACE), assignment.where())
            : movement;
    LinksFile measured =
        assignment.key().equalsIgnoreCase(ScenarioKeys.LINKS.key())
            ? readLinks(source, changed.get(ScenarioKeys.LINKS), assignment.where())
            : links;
    return new Scenario(name, changed, all, ownProtocol, moves, measured);
  }

  /** Runs a protocol that need not be in any list. Its settings can be set from here on. */
  public Scenario withProtocol(Protocol protocol) {
    return new Scenario(name, widened(protocol.settings()), assignments, protocol, movement, links);
  }

  public Scenario check() {
    Checks.run(this);
    return this;
  }

  /** Checks the scenario and draws what it leaves to chance. */
  public Layout layout(long seed) {
    return new Layout(check(), seed);
  }

  public String name() {
    return name;
  }

  public <T> T get(Setting<T> key) {
    return settings.get(key);
  }

  public boolean isSet(Setting<?> key) {
    return settings.isSet(key);
  }

  /** In the order made; a later one overrides an earlier one. */
  public List<Assignment> assignments() {
    return assignments;
  }

  /** Tells the contents of one file of movement or links from another's; zero without one. */
  public int filesHash() {
    return links != null ? links.hashCode() : movement == null ? 0 : movement.textHash();
  }

  /** The links that stand in place of geometry, if any do. */
  public @Nullable MeasuredMesh measuredMesh() {
    return links == null ? null : links.mesh();
  }

  /** What a daemon must be told, by key, with {@code area.size} as the routers' own. */
  public Map<String, Object> routerValues() {
    Map<String, Object> values = new LinkedHashMap<>();
    for (Assignment each : assignments) {
      if (TrafficFlow.nameIn(each).isEmpty()
          && ScenarioKeys.ALL.stream().noneMatch(key -> key.key().equalsIgnoreCase(each.key()))) {
        values.put(each.key().toLowerCase(Locale.ROOT), each.value());
      }
    }
    values.put(MeshSettings.AREA_SIZE.key(), routerAreaSize());
    return values;
  }

  public Protocol protocol() {
    return ownProtocol != null
        ? ownProtocol
        : LabProtocols.ALL.stream()
            .filter(each -> each.name().equals(get(PROTOCOL)))
            .findFirst()
            .orElseThrow();
  }

  public double duration() {
    return get(ScenarioKeys.DURATION);
  }

  public double range() {
    return get(MeshSettings.RADIO_RANGE);
  }

  public int nodeCount() {
    if (links != null) {
      return links.mesh().nodeCount();
    }
    return movement != null
        ? movement.starts().size()
        : isSet(ScenarioKeys.POSITIONS)
            ? get(ScenarioKeys.POSITIONS).size()
            : get(ScenarioKeys.COUNT);
  }

  public double width() {
    return isSet(ScenarioKeys.WIDTH) ? get(ScenarioKeys.WIDTH) : Placement.side(this);
  }

  public double height() {
    return isSet(ScenarioKeys.HEIGHT) ? get(ScenarioKeys.HEIGHT) : Placement.side(this);
  }

  /** In a corner the field is the routers' whole area; elsewhere that is the daemon's default. */
  public double routerAreaSize() {
    return isSet(ScenarioKeys.ROUTER_SIZE) || !get(ScenarioKeys.PLACEMENT).equals("corner")
        ? get(ScenarioKeys.ROUTER_SIZE)
        : Math.max(10, Math.max(width(), height()));
  }

  /** Where the field's south-west corner lies in the routers' area. */
  public Point cornerInRouterArea() {
    if (get(ScenarioKeys.PLACEMENT).equals("corner")) {
      return Placement.shiftOfListedPlaces(this);
    }
    double share =
        get(ScenarioKeys.PLACEMENT).equals("origin")
            ? (double) Position.ORIGIN / Position.UNITS
            : 0.5;
    double centre = share * routerAreaSize();
    return new Point(centre - width() / 2, centre - height() / 2);
  }

  public double topSpeed() {
    return movement != null
        ? movement.topSpeed()
        : movesAtRandom() ? get(ScenarioKeys.SPEED).most() : 0;
  }

  public RadioProfile radioProfile() {
    return RadioProfile.named(get(ScenarioKeys.PROFILE));
  }

  /** {@code [traffic]} first. */
  public List<TrafficFlow> flows() {
    return TrafficFlow.allOf(this);
  }

  /** When the first flow starts, and counting with it. */
  public double trafficStart() {
    return flows().stream().mapToDouble(TrafficFlow::start).min().orElseThrow();
  }

  public double trafficStop() {
    return flows().stream().mapToDouble(TrafficFlow::stop).max().orElseThrow();
  }

  /** At most this many packets are sent. */
  public double packetCount() {
    return flows().stream().mapToDouble(TrafficFlow::packetCount).sum();
  }

  double topMegabits() {
    return radioProfile().rates().stream()
        .mapToDouble(Rate::megabits)
        .max()
        .orElse(Math.max(get(ScenarioKeys.DATA_RATE), get(ScenarioKeys.BASIC_RATE)));
  }

  @Nullable MovementFile movement() {
    return movement;
  }

  @Nullable LinksFile links() {
    return links;
  }

  boolean movesAtRandom() {
    return (isSet(ScenarioKeys.MOBILITY) || isSet(ScenarioKeys.SPEED) || isSet(ScenarioKeys.PAUSE))
        && !get(ScenarioKeys.MOBILITY).equals("static")
        && get(ScenarioKeys.SPEED).most() > 0;
  }

  Trajectory route(int node, SplittableRandom random) {
    return movement != null
        ? movement.route(node)
        : movesAtRandom() ? new RandomTrajectory(this, random) : Trajectory.STILL;
  }

  Settings routerSettings(double areaSize) {
    Settings sized = settings.with(MeshSettings.AREA_SIZE.key(), areaSize, name);
    boolean hurried = flows().stream().anyMatch(flow -> flow.get(ScenarioKeys.DEADLINE) > 0);
    return hurried && Rivals.includes(protocol()) && !isSet(LinkSettings.QUEUE_WAIT)
        ? sized.with(LinkSettings.QUEUE_WAIT.key(), Rivals.QUEUE_WAIT_SECONDS, name)
        : sized;
  }

  /** A refusal that names the line which last set the key. */
  SettingsException wrong(Setting<?> key, String cause) {
    String where = name;
    for (Assignment each : assignments) {
      where = each.key().equalsIgnoreCase(key.key()) ? each.where() : where;
    }
    return new SettingsException(where + ": " + key.key() + ": " + cause);
  }

  /** The same values among more keys. */
  private Settings widened(List<Setting<?>> more) {
    if (more.isEmpty()) {
      return settings;
    }
    Settings widened =
        Settings.defaults(Stream.concat(settings.known().stream(), more.stream()).toList());
    for (Assignment each : assignments) {
      widened = widened.with(each.key(), each.value(), each.where());
    }
    return widened;
  }

  private static MovementFile readMovement(Path source, String typed, String where) {
    try {
      Path file = source.resolveSibling(typed);
      return MovementFile.parse(file.toString(), TextFiles.read(file, MovementFile.MAX_BYTES));
    } catch (UsageException | InvalidPathException e) {
      throw new SettingsException(where + ": " + ScenarioKeys.TRACE.key() + ": " + e.getMessage());
    }
  }

  private static LinksFile readLinks(Path source, String typed, String where) {
    try {
      return LinksFile.read(source.resolveSibling(typed));
    } catch (UsageException | InvalidPathException e) {
      throw new SettingsException(where + ": " + ScenarioKeys.LINKS.key() + ": " + e.getMessage());
    }
  }

  /** The first setting with a key wins, so the scenario's own hide a router's. */
  private static List<Setting<?>> known() {
    Map<String, Setting<?>> byKey = new LinkedHashMap<>();
    Stream.of(List.<Setting<?>>of(PROTOCOL), ScenarioKeys.ALL, Protocols.settings())
        .flatMap(List::stream)
        .forEach(setting -> byKey.putIfAbsent(setting.key(), setting));
    LabProtocols.ALL.forEach(
        protocol -> protocol.settings().forEach(each -> byKey.putIfAbsent(each.key(), each)));
    return List.copyOf(byKey.values());
  }
}
