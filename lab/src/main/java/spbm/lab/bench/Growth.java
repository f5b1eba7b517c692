package spbm.lab.bench;

import java.util.ArrayList;
import java.util.List;
import spbm.common.FailureException;
import spbm.routing.settings.Settings;

/**
 * The router's own time with 200 neighbours and 1,000 groups, against 20 and 100. The last figure
 * has 20 and 1,000.
 */
final class Growth {
  private static final String SMALL = "20/100";
  private static final int BATCHES = 300;
  private static final int IDLE_SECONDS = 20;
  private static final int WARM_UP_ROUNDS = 3;

  private final InProcessChain rig;
  private final List<Double> senderNanos = new ArrayList<>();
  private final List<Double> relayNanos = new ArrayList<>();
  private final List<Double> receiverNanos = new ArrayList<>();
  private final List<Double> upkeepMicros = new ArrayList<>();

  private Growth(Settings settings, int neighbours, int groups) {
    rig = new InProcessChain(settings, neighbours, groups);
  }

  static List<Figure> measure(BenchOptions plan) {
    Growth small = new Growth(plan.nodeSettings(), 20, 100);
    Growth large = new Growth(plan.nodeSettings(), 200, 1000);
    Growth moreGroups = new Growth(plan.nodeSettings(), 20, 1000);
    for (int round = 0; round < WARM_UP_ROUNDS + plan.rounds(); round++) {
      small.sample();
      large.sample();
      moreGroups.sample();
    }
    return List.of(
        figure("crowded_relay_router", "ns/packet", large.relayNanos, small.relayNanos),
        figure("crowded_sender_router", "ns/packet", large.senderNanos, small.senderNanos),
        figure("crowded_receiver_router", "ns/packet", large.receiverNanos, small.receiverNanos),
        figure("crowded_relay_upkeep", "us/s", large.upkeepMicros, small.upkeepMicros),
        figure("many_groups_relay_router", "ns/packet", moreGroups.relayNanos, small.relayNanos));
  }

  private static Figure figure(String name, String unit, List<Double> large, List<Double> small) {
    return Figure.of(name, unit, large.subList(WARM_UP_ROUNDS, large.size()))
        .against(SMALL, small.subList(WARM_UP_ROUNDS, small.size()));
  }

  private void sample() {
    long deliveredBefore = rig.delivered();
    long sending = 0;
    long relaying = 0;
    long receiving = 0;
    for (int batch = 0; batch < BATCHES; batch++) {
      sending += time(rig::send);
      relaying += time(rig::relay);
      receiving += time(rig::receive);
      rig.settle();
    }
    double arrived = rig.delivered() - deliveredBefore;
    if (arrived == 0) {
      throw new FailureException("this protocol delivered nothing in the crowd; measure another");
    }
    senderNanos.add(sending / arrived);
    relayNanos.add(relaying / arrived);
    receiverNanos.add(receiving / arrived);
    long upkeepBefore = rig.relayUpkeepNanos();
    rig.idle(IDLE_SECONDS);
    upkeepMicros.add((rig.relayUpkeepNanos() - upkeepBefore) / 1e3 / IDLE_SECONDS);
  }

  private static long time(Runnable step) {
    long startNanos = System.nanoTime();
    step.run();
    return System.nanoTime() - startNanos;
  }
}
