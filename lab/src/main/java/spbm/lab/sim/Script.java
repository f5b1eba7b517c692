package spbm.lab.sim;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import spbm.lab.scenario.Event;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Point;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.sim.time.EventQueue;

/** Carries out a scenario's events, and its nodes that fail again and again. */
final class Script {
  private final World world;
  private final Applications programs;
  private final Gps gps;
  private final Layout.Group firstGroup;
  private int skipped;

  Script(World world, Applications programs, Gps gps) {
    this.world = world;
    this.programs = programs;
    this.gps = gps;
    firstGroup = world.layout.groups().get(0);
    for (Event event : world.scenario.get(ScenarioKeys.EVENTS)) {
      world.agenda.once(event.seconds(), () -> run(event));
    }
    for (int node : world.layout.select(ScenarioKeys.FAILING)) {
      planChurn(node, false, RandomStreams.of(world.layout.seed(), "churn " + node));
    }
  }

  /** Events for which no node fitted. */
  int skipped() {
    return skipped;
  }

  void run(Event event) {
    List<Double> numbers = event.numbers();
    int node = numbers.isEmpty() ? -1 : numbers.get(0).intValue();
    switch (event.action()) {
      case JOIN -> programs.setMember(0, node, true);
      case JOIN_AT_HOPS -> with(outsiderAt(node), found -> programs.setMember(0, found, true));
      case LEAVE -> programs.setMember(0, node, false);
      case FAIL -> programs.setUp(node, false);
      case FAIL_RELAY -> with(relay(), found -> programs.setUp(found, false));
      case FAIL_ALL -> nodes().forEach(each -> programs.setUp(each, false));
      case RETURN -> programs.setUp(node, true);
      case RETURN_ALL -> nodes().forEach(each -> programs.setUp(each, true));
      case MOVE -> {
        world.field.move(node, new Point(numbers.get(1), numbers.get(2)));
        gps.fix(node);
      }
      case WALK -> walk(node, numbers.subList(1, 4));
      case WALK_RELAY -> with(relay(), found -> walk(found, numbers));
      case CUT -> world.channels.forEach(each -> each.cut(node, numbers.get(1).intValue(), true));
      case MEND -> world.channels.forEach(each -> each.cut(node, numbers.get(1).intValue(), false));
      case PARTITION -> world.channels.forEach(each -> each.partition(numbers.get(0)));
      case HEAL -> world.channels.forEach(each -> each.partition(Double.NaN));
    }
  }

  private void with(Optional<Integer> node, Consumer<Integer> action) {
    node.ifPresentOrElse(action, () -> skipped++);
  }

  private void walk(int node, List<Double> placeAndSpeed) {
    world.field.walk(
        node, new Point(placeAndSpeed.get(0), placeAndSpeed.get(1)), placeAndSpeed.get(2));
    gps.keepFixing();
  }

  private void planChurn(int node, boolean returns, SplittableRandom random) {
    double mean = world.scenario.get(returns ? ScenarioKeys.DOWNTIME : ScenarioKeys.UPTIME);
    world.agenda.once(
        world.agenda.nowSeconds() - mean * StrictMath.log(1 - random.nextDouble()),
        () -> {
          programs.setUp(node, returns);
          planChurn(node, !returns, random);
        });
  }

  /** A node that is not yet a member, that many hops from the first sender. */
  private Optional<Integer> outsiderAt(int wantedHops) {
    if (firstGroup.senders().isEmpty()) {
      return Optional.empty();
    }
    int[] hops = world.topology.hopsFrom(firstGroup.senders().get(0));
    return bystanders().filter(node -> hops[node] == wantedHops).findFirst();
  }

  /** The busiest node that is relaying now, is no sender or member, and can be done without. */
  private Optional<Integer> relay() {
    long since =
        world.agenda.nowNanos()
            - EventQueue.nanos(Math.max(0.2, 2 / world.scenario.get(ScenarioKeys.RATE)));
    long paths = pathCount();
    return bystanders()
        .filter(node -> world.stations[node].lastDataNanos >= since)
        .sorted(Comparator.comparingLong(node -> -world.stations[node].dataFrames))
        .filter(node -> pathCountWithout(node) == paths)
        .findFirst();
  }

  private long pathCountWithout(int node) {
    world.field.setUp(node, false);
    long paths = pathCount();
    world.field.setUp(node, true);
    return paths;
  }

  private long pathCount() {
    List<Integer> members = nodes().filter(this::isMember).toList();
    return firstGroup.senders().stream()
        .mapToLong(from -> members.stream().filter(to -> world.topology.hasPath(from, to)).count())
        .sum();
  }

  private Stream<Integer> bystanders() {
    return nodes()
        .filter(node -> world.stations[node].isUp())
        .filter(node -> !isMember(node) && !firstGroup.senders().contains(node));
  }

  private boolean isMember(int node) {
    return world.stations[node].isMember(firstGroup.address());
  }

  private Stream<Integer> nodes() {
    return IntStream.range(0, world.stations.length).boxed();
  }
}
