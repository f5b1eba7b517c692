package spbm.lab.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import spbm.common.TomlLimits;
import spbm.lab.sim.phy.RadioProfile;
import spbm.routing.settings.Setting;

/** The keys of a scenario. Besides these it takes every setting of a router. */
public final class ScenarioKeys {
  public static final int MAX_NODES = 20_000;
  public static final double MAX_METRES = 1_000_000;
  public static final double MAX_SECONDS = 1_000_000;
  public static final double MAX_SPEED = 1000;
  public static final TomlLimits FILE_LIMITS =
      TomlLimits.ofLists(Map.of("nodes.positions", MAX_NODES));

  /** Filled as the constants below are made, so it must stay above them. */
  private static final List<Setting<?>> DECLARED = new ArrayList<>();

  public static final Setting<Double> DURATION =
      number("duration", 300, 0.1, MAX_SECONDS, "simulated seconds");
  public static final Setting<List<Event>> EVENTS =
      add(Setting.list("events", Event::read, "what happens when, such as \"90 fail 3\""));

  public static final Setting<Boolean> SEALED =
      flag("security.sealed", false, "whether all nodes share a mesh key");

  public static final Setting<Double> SIZE =
      number("area.size", 1000, 10, MAX_METRES, "side of the field on which the nodes stand");
  public static final Setting<Double> WIDTH =
      number("area.width", 1000, 1, MAX_METRES, "west to east, in place of area.size");
  public static final Setting<Double> HEIGHT =
      number("area.height", 1000, 1, MAX_METRES, "south to north, in place of area.size");
  public static final Setting<String> PLACEMENT =
      choice(
          "area.placement",
          "where the field lies in the routers' area",
          "corner",
          "origin",
          "boundary");
  public static final Setting<Double> ROUTER_SIZE =
      number("area.router_size", 16_000, 10, MAX_METRES, "the routers' own area.size");

  public static final Setting<String> RADIO_MODEL =
      choice("radio.model", "how nodes share the air", "802.11", "ideal");
  public static final Setting<String> PROFILE =
      choice(
          "radio.profile",
          "the kind of radio",
          Arrays.stream(RadioProfile.values()).map(each -> each.key).toArray(String[]::new));
  public static final Setting<Double> BROADCAST_RATE =
      number("radio.broadcast_rate", 0, 0, 1000, "Mbit/s in place of the profile's slowest");
  public static final Setting<Double> UNICAST_RATE =
      number("radio.unicast_rate", 0, 0, 1000, "Mbit/s in place of rate control");
  public static final Setting<String> PROPAGATION =
      choice("radio.propagation", "how signals weaken", "two-ray", "free-space", "shadowing");
  public static final Setting<Double> DATA_RATE =
      number("radio.data_rate", 2, 0.01, 1000, "Mbit/s for unicast");
  public static final Setting<Double> BASIC_RATE =
      number("radio.basic_rate", 1, 0.01, 1000, "Mbit/s for broadcast and acknowledgements");
  public static final Setting<Double> SENSE_FACTOR =
      number("radio.sense_factor", 2.2, 1, 10, "carrier sense reaches this many ranges");
  public static final Setting<Double> CAPTURE =
      number("radio.capture", 10, 0.1, 100, "dB by which a frame must beat a later one");
  public static final Setting<Boolean> RTS = flag("radio.rts", false, "RTS/CTS before unicasts");
  public static final Setting<Integer> QUEUE =
      integer(
          "radio.queue", 1, 1, 10_000, "frames that wait in the driver, behind the one in hand");
  public static final Setting<Integer> MTU =
      integer("radio.mtu", 1500, 576, 2304, "bytes in a frame");
  public static final Setting<Boolean> FEEDBACK =
      flag("radio.feedback", true, "whether the driver reports unacknowledged unicasts");
  public static final Setting<Boolean> FALSE_ACKS =
      flag("radio.false_acks", false, "whether it reports every unicast as acknowledged");
  public static final Setting<List<String>> TELLS =
      subset("radio.tells", "what else the driver tells", "rates", "signal", "busy");
  public static final Setting<Double> SHADOWING_EXPONENT =
      number("radio.shadowing_exponent", 3, 2, 6, "path-loss exponent under shadowing");
  public static final Setting<Double> SHADOWING_SIGMA =
      number("radio.shadowing_sigma", 4, 0, 12, "standard deviation of shadowing, dB");

  public static final Setting<String> SECOND_PROFILE =
      choice(
          "second_radio.profile",
          "the kind of a further radio, on a frequency of its own",
          Stream.concat(Stream.of("none"), Stream.of(RadioProfile.values()).map(each -> each.key))
              .toArray(String[]::new));
  public static final Setting<Double> SECOND_RANGE =
      number("second_radio.range", 250, 1, 100_000, "its range, metres");
  public static final Setting<Selection> SECOND_NODES =
      add(
          new Setting<>(
              "second_radio.nodes", Selection.read("all"), Selection::read, "who has one"));

  public static final Setting<Integer> COUNT =
      integer("nodes.count", 100, 1, MAX_NODES, "nodes placed at random");
  public static final Setting<List<Point>> POSITIONS =
      add(Setting.list("nodes.positions", Point::read, "[x, y] of each node"));
  public static final Setting<String> TRACE =
      add(Setting.text("nodes.trace", "", "an ns-2 movement file"));
  public static final Setting<String> LINKS =
      add(Setting.text("nodes.links", "", "a file of measured links, in place of geometry"));
  public static final Setting<Double> GRID_SPACING =
      number("nodes.grid_spacing", 0, 0, MAX_METRES, "put the nodes on a square grid");
  public static final Setting<Boolean> CONNECTED =
      flag("nodes.connected", false, "draw places until all nodes are connected at the start");
  public static final Setting<List<Pair>> CABLES =
      add(Setting.list("nodes.cables", Pair::read, "pairs that a cable joins"));
  public static final Setting<List<Pair>> TUNNELS =
      add(Setting.list("nodes.tunnels", Pair::read, "pairs that a tunnel joins"));
  public static final Setting<List<Pair>> CUT =
      add(Setting.list("nodes.cut", Pair::read, "pairs that do not hear each other"));
  public static final Setting<List<Pair>> DEAF =
      add(Setting.list("nodes.deaf", Pair::read, "pairs whose first does not hear the second"));
  public static final Setting<Double> BLOCKED =
      number("nodes.blocked", 0, 0, 1, "the share of pairs, drawn at random, that are cut");
  public static final Setting<Selection> UNPLACED =
      selection("nodes.unplaced", 0, "nodes that do not know their position");
  public static final Setting<Integer> UNPLACED_MEMBERS =
      integer("nodes.unplaced_members", 0, 0, MAX_NODES, "how many drawn ones are receivers");
  public static final Setting<Selection> OUTSIDE =
      selection("nodes.outside", 0, "nodes whose position lies outside the routers' area");
  public static final Setting<Selection> MISPLACED =
      selection("nodes.misplaced", 0, "nodes whose position is wrong");
  public static final Setting<Double> MISPLACED_BY =
      number("nodes.misplaced_by", 100, 0, MAX_METRES, "by how much, in a random direction");
  public static final Setting<Selection> OTHER_AREA =
      selection("nodes.other_area", 0, "nodes whose area.size is twice the others'");
  public static final Setting<Double> GPS_ERROR =
      number("nodes.gps_error", 0, 0, 10_000, "standard deviation of each fix on each axis");
  public static final Setting<Double> GPS_INTERVAL =
      number("nodes.gps_interval", 0.2, 0.01, 3600, "seconds between fixes");
  public static final Setting<Selection> FAILING =
      selection("nodes.failing", 0, "nodes that fail and return again and again");
  public static final Setting<Double> UPTIME =
      number("nodes.uptime", 60, 0.1, MAX_SECONDS, "mean seconds until such a node fails");
  public static final Setting<Double> DOWNTIME =
      number("nodes.downtime", 10, 0.1, MAX_SECONDS, "mean seconds until it returns");

  public static final Setting<String> MOBILITY =
      choice("mobility.model", "how nodes move", "random-waypoint", "random-direction", "static");
  public static final Setting<Span> SPEED =
      span("mobility.speed", new Span(1, 10), MAX_SPEED, "metres a second");
  public static final Setting<Span> PAUSE =
      span("mobility.pause", new Span(0, 0), MAX_SECONDS, "seconds of rest after each leg");

  public static final Setting<Selection> SENDERS =
      selection("traffic.senders", 2, "the senders of each group");
  public static final Setting<Selection> RECEIVERS =
      selection("traffic.receivers", 10, "the members of each group");
  public static final Setting<Boolean> SENDERS_LISTEN =
      flag("traffic.senders_listen", false, "whether senders are members too");
  public static final Setting<Boolean> UNICAST =
      flag("traffic.unicast", false, "send to the address of each group's one receiver");
  public static final Setting<Integer> GROUPS =
      integer("traffic.groups", 1, 1, 1000, "groups, from 239.1.1.1 upward");
  public static final Setting<Double> RATE =
      number("traffic.rate", 1, 0.0001, 100_000, "packets a second from each sender");
  public static final Setting<Double> LOAD =
      number("traffic.load", 1, 0.001, 100, "in place of the rate: times what the air can take");
  public static final Setting<Double> SPURT =
      number("traffic.spurt", 1, 0.01, MAX_SECONDS, "mean seconds for which a sender talks");
  public static final Setting<Double> SILENCE =
      number("traffic.silence", 1.5, 0.01, MAX_SECONDS, "mean seconds between its spurts");
  public static final Setting<Double> DEADLINE =
      number("traffic.deadline", 0, 1e-6, 1000, "seconds after which a packet is late");
  public static final Setting<Integer> PAYLOAD =
      integer("traffic.payload", 64, 4, 65_507, "bytes of UDP payload");
  public static final Setting<Integer> DSCP =
      integer("traffic.dscp", 0, 0, 63, "the packets' class of service");
  public static final Setting<Double> START =
      number("traffic.start", 60, 0, MAX_SECONDS, "when sending and counting start");
  public static final Setting<Double> STOP =
      number("traffic.stop", 0, 0, MAX_SECONDS, "when sending stops");
  public static final Setting<String> OFFSETS =
      choice("traffic.offsets", "when in the first interval each sender starts", "random", "even");
  public static final Setting<Span> JOIN =
      span("traffic.join", new Span(0, 0), MAX_SECONDS, "when each receiver joins");
  public static final Setting<Span> LEAVE =
      span("traffic.leave", new Span(0, 0), MAX_SECONDS, "when each receiver leaves");
  public static final Setting<Boolean> LOCATE =
      flag("traffic.locate", false, "write the first receiver's ID and position into the payload");

  public static final List<Setting<?>> ALL = List.copyOf(DECLARED);

  private ScenarioKeys() {}

  private static <T> Setting<T> add(Setting<T> setting) {
    DECLARED.add(setting);
    return setting;
  }

  private static Setting<Double> number(
      String key, double byDefault, double least, double most, String description) {
    return add(Setting.number(key, byDefault, least, most, description));
  }

  private static Setting<Integer> integer(
      String key, int byDefault, int least, int most, String description) {
    return add(Setting.integer(key, byDefault, least, most, description));
  }

  private static Setting<Boolean> flag(String key, boolean byDefault, String description) {
    return add(Setting.flag(key, byDefault, description));
  }

  /** The first choice is the default. */
  private static Setting<String> choice(String key, String description, String... choices) {
    return add(Setting.choice(key, choices[0], List.of(choices), description));
  }

  /** Some of the choices, and by default all. */
  private static Setting<List<String>> subset(String key, String description, String... choices) {
    List<String> all = List.of(choices);
    return add(
        new Setting<>(
            key,
            all,
            value -> Setting.readList(value, each -> Setting.readChoice(each, all)),
            description));
  }

  private static Setting<Selection> selection(String key, int count, String description) {
    return add(new Setting<>(key, Selection.drawn(count), Selection::read, description));
  }

  private static Setting<Span> span(String key, Span byDefault, double most, String description) {
    return add(new Setting<>(key, byDefault, value -> Span.read(value, most), description));
  }
}
