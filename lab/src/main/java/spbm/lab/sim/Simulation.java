package spbm.lab.sim;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Point;
import spbm.lab.scenario.Scenario;
import spbm.lab.sim.results.Result;
import spbm.lab.sim.time.EventQueue;
import spbm.routing.stack.MeshNode;

/**
 * One run of a scenario. The same scenario and seed give the same result. A run belongs to one
 * thread and shares nothing with other runs.
 *
 * <p>{@link #run} does it all. To look at nodes on the way, construct one, call {@link #runUntil}
 * as often as needed, and then {@link #finish}.
 */
public final class Simulation {
  private final World world;
  private final Script script;
  private Map<String, Long> countersAtStart = Map.of();

  /**
   * Sets a run up; its nodes start with the first step.
   *
   * @throws SettingsException if the scenario's keys do not fit together
   */
  public Simulation(Scenario scenario, long seed) {
    world = new World(scenario.layout(seed));
    Gps gps = new Gps(world);
    world.agenda.once(0, () -> Arrays.stream(world.stations).forEach(Station::boot));
    world.agenda.once(scenario.trafficStart(), this::startCounting);
    script = new Script(world, new Applications(world), gps);
  }

  public static Result run(Scenario scenario, long seed) {
    return new Simulation(scenario, seed).finish();
  }

  public Simulation observe(Observer observer) {
    world.observers.add(observer);
    return this;
  }

  public void runUntil(double seconds) {
    world.agenda.runUntil(EventQueue.nanos(Math.min(seconds, world.scenario.duration())));
  }

  /** Runs to the end. */
  public Result finish() {
    runUntil(world.scenario.duration());
    Map<String, Long> counters = world.counters();
    countersAtStart.forEach((key, before) -> counters.merge(key, -before, Long::sum));
    return new Result(
        Summary.of(world, script.skipped()),
        Summary.ofFlows(world),
        Collections.unmodifiableMap(counters),
        List.copyOf(world.ledger.packets));
  }

  public Layout layout() {
    return world.layout;
  }

  /** To look at, not to call. None while the node is down. */
  public @Nullable MeshNode node(int index) {
    return world.stations[index].node();
  }

  /** Does something to a node now, as its control socket would, unless it is down. */
  public void call(int index, Consumer<MeshNode> action) {
    world.stations[index].call(action);
  }

  /** Where a node truly is now. */
  public Point place(int index) {
    return world.field.place(index);
  }

  /** Hands a node a frame as if it had come over the air. */
  public void inject(int index, long from, boolean broadcast, byte[] frame) {
    world.stations[index].onFrame(from, broadcast, frame);
  }

  /** Hands a node an IP packet as if a program had sent it. The result does not count it. */
  public void send(int index, byte[] packet) {
    world.stations[index].sendPacket(packet);
  }

  /** How many events have been simulated. */
  public long eventCount() {
    return world.agenda.rung();
  }

  private void startCounting() {
    world.tally.restart();
    world.secondRadioDataFrames = 0;
    world.wiredDataFrames = 0;
    countersAtStart = world.counters();
  }
}
