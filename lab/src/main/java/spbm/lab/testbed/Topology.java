package spbm.lab.testbed;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import spbm.common.UsageException;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;

/** Where the nodes stand, in metres from the area's south-west corner, and who hears whom. */
public final class Topology {
  /** One address each in the last byte. Memory runs out first: every node is a JVM. */
  public static final int MAX_NODES = 250;

  private static final String LOSS = "loss.";

  private final double areaMetres;
  private final double rangeMetres;
  private final List<Place> places = new ArrayList<>();
  private final List<Belief> beliefs = new ArrayList<>();
  private final BitSet unplaced = new BitSet();
  private final BitSet blocked = new BitSet();
  private final BitSet listed = new BitSet();
  private final Map<Integer, Loss> losses = new HashMap<>();
  private final List<Wire> wires = new ArrayList<>();
  private final BitSet withSecondRadio = new BitSet();
  private double secondRangeMetres;
  private boolean onOneDesk;

  /** The shares of frames, from 0 to 1, that one direction of a link loses at random. */
  public record Loss(double ofBroadcasts, double ofUnicasts) {
    public static final Loss NONE = new Loss(0, 0);

    public Loss {
      if (!(Math.min(ofBroadcasts, ofUnicasts) >= 0 && Math.max(ofBroadcasts, ofUnicasts) <= 1)) {
        throw new IllegalArgumentException("a share of frames is from 0 to 1");
      }
    }
  }

  /** A point of the area. */
  public record Place(double eastMetres, double northMetres) {}

  /** What a node takes the area's size to be, and how far its position is from where it stands. */
  private record Belief(double areaMetres, double eastMetres, double northMetres) {}

  public Topology(double areaMetres, double rangeMetres) {
    this.areaMetres = areaMetres;
    this.rangeMetres = rangeMetres;
  }

  /** Nodes in a row from west to east, each in range of the next alone, in the default area. */
  public static Topology chain(int count) {
    return grid(count, 1, 200);
  }

  /** Rows of nodes, counted from the south-west, in the default area and range. */
  public static Topology grid(int columns, int rows, double spacingMetres) {
    Topology grid = new Topology(16_000, 250);
    for (int node = 0; node < columns * rows; node++) {
      int row = node / columns;
      grid.add(50 + node % columns * spacingMetres, 50 + row * spacingMetres);
    }
    return grid;
  }

  /** Adds the next node. */
  public Topology add(double eastMetres, double northMetres) {
    if (size() == MAX_NODES) {
      throw new UsageException(
          "a testbed holds at most " + MAX_NODES + " nodes; use 'spbm-lab simulate' for more");
    }
    places.add(new Place(eastMetres, northMetres));
    beliefs.add(new Belief(areaMetres, 0, 0));
    return this;
  }

  public Topology move(int node, double eastMetres, double northMetres) {
    places.set(node, new Place(eastMetres, northMetres));
    return this;
  }

  /** The node stands somewhere, but does not know where. */
  public Topology unplace(int node) {
    unplaced.set(node);
    return this;
  }

  /** The node's position is that far from where it stands, in an area of that size. */
  public Topology misplace(int node, double eastMetres, double northMetres, double areaMetres) {
    beliefs.set(node, new Belief(areaMetres, eastMetres, northMetres));
    return this;
  }

  /** Every radio is in range of every other, wherever its node is said to stand. */
  public Topology onOneDesk() {
    onOneDesk = true;
    return this;
  }

  public Topology cut(int one, int other) {
    return cutOneWay(one, other).cutOneWay(other, one);
  }

  public Topology cutOneWay(int from, int to) {
    blocked.set(link(from, to));
    return this;
  }

  /** Undoes a cut in both directions. The nodes must still be in range to hear each other. */
  public Topology mend(int one, int other) {
    blocked.clear(link(one, other));
    blocked.clear(link(other, one));
    return this;
  }

  /** Lists one direction of a link. Once any is listed, the list stands in place of the range. */
  public Topology list(int from, int to) {
    listed.set(link(from, to));
    return this;
  }

  /** Sets a link's loss in both directions. */
  public Topology lose(int one, int other, Loss loss) {
    return loseOneWay(one, other, loss).loseOneWay(other, one, loss);
  }

  public Topology loseOneWay(int from, int to, Loss loss) {
    losses.put(link(from, to), loss);
    return this;
  }

  /** Gives two nodes a cable. Only a testbed that is made from this topology gets it. */
  public Topology cable(int one, int other) {
    wires.add(new Wire(one, other, false));
    return this;
  }

  /** The same with a VXLAN tunnel. */
  public Topology tunnel(int one, int other) {
    wires.add(new Wire(one, other, true));
    return this;
  }

  /** The same with a second radio for those nodes, on a channel of its own. */
  public Topology secondRadios(double rangeMetres, List<Integer> nodes) {
    secondRangeMetres = rangeMetres;
    nodes.forEach(withSecondRadio::set);
    return this;
  }

  public boolean hasSecondRadio(int node) {
    return withSecondRadio.get(node);
  }

  public List<Wire> wires() {
    return List.copyOf(wires);
  }

  public Loss loss(int from, int to) {
    return losses.getOrDefault(link(from, to), Loss.NONE);
  }

  public int size() {
    return places.size();
  }

  public double areaMetres(int node) {
    return beliefs.get(node).areaMetres();
  }

  public double rangeMetres() {
    return rangeMetres;
  }

  public Place place(int node) {
    return places.get(node);
  }

  public boolean reaches(int from, int to) {
    boolean linked = listed.isEmpty() ? within(rangeMetres, from, to) : listed.get(link(from, to));
    return from != to && linked && !blocked.get(link(from, to));
  }

  boolean reachesBySecondRadio(int from, int to) {
    boolean linked =
        hasSecondRadio(from) && hasSecondRadio(to) && within(secondRangeMetres, from, to);
    return from != to && linked && !blocked.get(link(from, to));
  }

  private boolean within(double metres, int from, int to) {
    double east = place(from).eastMetres() - place(to).eastMetres();
    double north = place(from).northMetres() - place(to).northMetres();
    return onOneDesk || Math.hypot(east, north) <= metres;
  }

  /** The nodes that one hears, for people: {@code 1 2}, or {@code nobody}. */
  String describeHeard(int node) {
    StringJoiner heard = new StringJoiner(" ").setEmptyValue("nobody");
    IntStream.range(0, size())
        .filter(
            other ->
                reaches(other, node)
                    || reachesBySecondRadio(other, node)
                    || wires.stream().anyMatch(wire -> wire.joins(other, node)))
        .forEach(other -> heard.add(Integer.toString(other)));
    return heard.toString();
  }

  /** What the node's daemon is told: virtual coordinates, or {@link Position#NONE}. */
  public long position(int node) {
    Belief belief = beliefs.get(node);
    Area area = new Area(belief.areaMetres(), rangeMetres, List.of());
    return unplaced.get(node)
        ? Position.NONE
        : area.position(
            place(node).eastMetres() + belief.eastMetres(),
            place(node).northMetres() + belief.northMetres());
  }

  Properties toProperties() {
    Properties saved = new Properties();
    saved.setProperty("area", Double.toString(areaMetres));
    saved.setProperty("range", Double.toString(rangeMetres));
    saved.setProperty("second.range", Double.toString(secondRangeMetres));
    saved.setProperty("second", HexFormat.of().formatHex(withSecondRadio.toByteArray()));
    saved.setProperty("desk", Boolean.toString(onOneDesk));
    saved.setProperty("unplaced", HexFormat.of().formatHex(unplaced.toByteArray()));
    saved.setProperty("blocked", HexFormat.of().formatHex(blocked.toByteArray()));
    saved.setProperty("listed", HexFormat.of().formatHex(listed.toByteArray()));
    for (int i = 0; i < wires.size(); i++) {
      Wire wire = wires.get(i);
      saved.setProperty("wire." + i, wire.one() + " " + wire.other() + " " + wire.tunnel());
    }
    losses.forEach(
        (link, loss) ->
            saved.setProperty(LOSS + link, loss.ofBroadcasts() + " " + loss.ofUnicasts()));
    for (int node = 0; node < size(); node++) {
      saved.setProperty("east." + node, Double.toString(place(node).eastMetres()));
      saved.setProperty("north." + node, Double.toString(place(node).northMetres()));
      saved.setProperty("area." + node, Double.toString(beliefs.get(node).areaMetres()));
      saved.setProperty("off.east." + node, Double.toString(beliefs.get(node).eastMetres()));
      saved.setProperty("off.north." + node, Double.toString(beliefs.get(node).northMetres()));
    }
    return saved;
  }

  static Topology fromProperties(Properties saved) {
    Topology topology = new Topology(number(saved, "area"), number(saved, "range"));
    topology.onOneDesk = Boolean.parseBoolean(saved.getProperty("desk"));
    topology.secondRangeMetres = Double.parseDouble(saved.getProperty("second.range", "0"));
    topology.withSecondRadio.or(bits(saved, "second"));
    topology.unplaced.or(bits(saved, "unplaced"));
    topology.blocked.or(bits(saved, "blocked"));
    topology.listed.or(bits(saved, "listed"));
    for (String key : saved.stringPropertyNames()) {
      if (key.startsWith(LOSS)) {
        String[] shares = saved.getProperty(key).split(" ", -1);
        topology.losses.put(
            Integer.valueOf(key.substring(LOSS.length())),
            new Loss(Double.parseDouble(shares[0]), Double.parseDouble(shares[1])));
      }
    }
    for (int i = 0; saved.containsKey("wire." + i); i++) {
      String[] words = saved.getProperty("wire." + i).split(" ", -1);
      topology.wires.add(
          new Wire(
              Integer.parseInt(words[0]),
              Integer.parseInt(words[1]),
              Boolean.parseBoolean(words[2])));
    }
    for (int node = 0; saved.containsKey("east." + node); node++) {
      topology.add(number(saved, "east." + node), number(saved, "north." + node));
      topology.misplace(
          node,
          number(saved, "off.east." + node),
          number(saved, "off.north." + node),
          number(saved, "area." + node));
    }
    return topology;
  }

  private static double number(Properties saved, String key) {
    return Double.parseDouble(saved.getProperty(key));
  }

  private static BitSet bits(Properties saved, String key) {
    return BitSet.valueOf(HexFormat.of().parseHex(saved.getProperty(key, "")));
  }

  private static int link(int from, int to) {
    return from * MAX_NODES + to;
  }
}
