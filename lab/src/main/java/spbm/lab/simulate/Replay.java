package spbm.lab.simulate;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import spbm.control.client.Json;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Point;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.Observer;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Numbers;
import spbm.lab.sim.results.Packet;
import spbm.lab.sim.results.Result;
import spbm.routing.geo.Area;
import spbm.routing.geo.Position;
import spbm.routing.stack.MeshNode;

/** Records a run as one HTML page: the nodes moving over the quad-tree, and each packet's tree. */
final class Replay implements Observer {
  /** These keep a page to some megabytes. A long or large run is thinned out to fit. */
  private static final int MAX_PLACES = 400_000;

  private static final int MAX_STEPS = 3000;
  private static final int MAX_PACKETS = 3000;
  private static final int MAX_PACKETS_TIMES_NODES = 300_000;
  private static final int MAX_HOPS = 1_000_000;
  private static final double SHORTEST_STEP_SECONDS = 0.25;

  /** As the page's script knows them. */
  private static final int PLACED = 0;

  private static final int UNPLACED = 1;
  private static final int DOWN = 2;

  private final Simulation simulation;
  private final Layout layout;
  private final Scenario scenario;
  private final int steps;
  private final int stride;
  private final List<List<Integer>> places = new ArrayList<>();
  private final Map<Integer, Tree> trees = new HashMap<>();
  private int hopCount;

  private static final class Tree {
    /** Three numbers a hop: from, to, and 1 for a broadcast. */
    final List<Integer> hops = new ArrayList<>();

    final BitSet reached = new BitSet();
  }

  private Replay(Simulation simulation) {
    this.simulation = simulation;
    layout = simulation.layout();
    scenario = layout.scenario();
    int most = Math.min(MAX_STEPS, MAX_PLACES / layout.nodeCount());
    steps = (int) Math.min(most, Math.ceil(scenario.duration() / SHORTEST_STEP_SECONDS));
    int kept = Math.min(MAX_PACKETS, MAX_PACKETS_TIMES_NODES / layout.nodeCount());
    int wanted = (int) Math.max(1, Math.ceil(scenario.packetCount() / kept));
    // Senders take turns, so a stride that shares a factor with their number would skip some.
    BigInteger flows =
        BigInteger.valueOf(layout.groups().stream().mapToInt(each -> each.senders().size()).sum());
    while (wanted > 1 && flows.gcd(BigInteger.valueOf(wanted)).intValue() > 1) {
      wanted++;
    }
    stride = wanted;
  }

  /** Runs a simulation that has not started to its end, and writes its page. */
  static Result record(Simulation simulation, OutputStream out) throws IOException {
    Replay replay = new Replay(simulation);
    simulation.observe(replay);
    for (int step = 0; step <= replay.steps; step++) {
      simulation.runUntil(replay.scenario.duration() * step / replay.steps);
      replay.notePlaces();
    }
    Result result = simulation.finish();
    // With no "<" in it, no text can end the script element that holds it.
    String data = Json.write(replay.fields(result)).replace("<", "\\u003c");
    String page = resource("replay.html").replace("/*SCRIPT*/", resource("replay.js"));
    out.write(page.replace("/*RUN*/", data).getBytes(StandardCharsets.UTF_8));
    return result;
  }

  /** Of all the broadcasts that bring a node one packet, only the first is part of its tree. */
  @Override
  public void onHop(long nanos, int packet, int from, int node, boolean broadcast) {
    if (packet % stride == 0 && from >= 0 && hopCount < MAX_HOPS) {
      Tree tree = trees.computeIfAbsent(packet, unused -> new Tree());
      if (!broadcast || !tree.reached.get(node)) {
        tree.hops.addAll(List.of(from, node, broadcast ? 1 : 0));
        hopCount++;
      }
      tree.reached.set(from);
      tree.reached.set(node);
    }
  }

  /** Three numbers a node: decimetres east and north, and its state. */
  private void notePlaces() {
    List<Integer> row = new ArrayList<>();
    for (int index = 0; index < layout.nodeCount(); index++) {
      Point place = simulation.place(index);
      MeshNode node = simulation.node(index);
      row.add((int) Math.round(10 * place.x()));
      row.add((int) Math.round(10 * place.y()));
      row.add(node == null ? DOWN : node.node().position() == Position.NONE ? UNPLACED : PLACED);
    }
    places.add(row);
  }

  private Map<String, Object> fields(Result result) {
    Point corner = scenario.cornerInRouterArea();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", String.valueOf(Path.of(scenario.name()).getFileName()));
    fields.put("protocol", scenario.protocol().name());
    fields.put("seed", Long.toString(layout.seed()));
    fields.put("duration", scenario.duration());
    fields.put("range", scenario.range());
    fields.put("area", List.of(-corner.x(), -corner.y(), scenario.routerAreaSize()));
    fields.put("levels", new Area(scenario.routerAreaSize(), scenario.range(), List.of()).levels());
    fields.put("delivered", Numbers.text(100 * result.get(Measure.DELIVERY_RATIO), 4));
    fields.put("sent", result.packets().size());
    fields.put("places", places);
    fields.put(
        "packets",
        result.packets().stream()
            .filter(packet -> trees.containsKey(packet.number()) || isKept(packet))
            .map(this::fields)
            .toList());
    return fields;
  }

  /** Past the limit on hops, a packet without a tree may only not have been recorded. */
  private boolean isKept(Packet packet) {
    return packet.number() % stride == 0 && hopCount < MAX_HOPS;
  }

  private Map<String, Object> fields(Packet packet) {
    List<Integer> receivers = packet.receivers();
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("number", packet.number());
    fields.put("time", Numbers.round(packet.sentSeconds(), 9));
    fields.put("sender", packet.sender());
    fields.put("reached", receivers.stream().filter(packet::reached).toList());
    fields.put("missed", packet.missed());
    fields.put(
        "cutOff",
        receivers.stream().filter(node -> !packet.hadPath(node) && !packet.reached(node)).toList());
    fields.put("hops", trees.getOrDefault(packet.number(), new Tree()).hops);
    return fields;
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = Objects.requireNonNull(Replay.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}
