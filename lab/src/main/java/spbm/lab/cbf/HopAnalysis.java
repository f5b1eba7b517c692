package spbm.lab.cbf;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import spbm.routing.geo.Position;
import spbm.routing.protocols.cbf.Progress;
import spbm.routing.protocols.cbf.Scheme;
import spbm.routing.protocols.cbf.Zone;

/**
 * The CBF paper's analysis of one hop: neighbours at random within the range, a destination 1 to 20
 * ranges away, and no radio but a fixed time that it takes to silence a rival. The zones and the
 * progress are the routers' own.
 */
public final class HopAnalysis {
  private static final int RANGE = 1500;
  private static final int FARTHEST_RANGES = 20;
  private static final int MIDDLE = Position.UNITS / 2;
  private static final long HOLDER = Position.of(MIDDLE, MIDDLE);

  private final Scheme scheme;
  private final double suppressionDelay;
  private final SplittableRandom random;
  private long target;

  /**
   * Shares and means over all trials.
   *
   * @param none the share with no next hop
   * @param duplicated the share with more than one
   * @param answers forwarded copies, or offers in active selection
   * @param waited until the first answer, in longest waits, where there is one
   * @param firstAttempt the share that the first attempt settles, where there is a next hop
   */
  public record Outcome(
      double none,
      double duplicated,
      double nextHops,
      int mostNextHops,
      double answers,
      double waited,
      double firstAttempt) {}

  private record Rival(long position, double timeout) {}

  private record Trial(int answers, int nextHops, double waited, int attempt) {}

  private HopAnalysis(Scheme scheme, double suppressionDelay, long seed) {
    this.scheme = scheme;
    this.suppressionDelay = suppressionDelay;
    random = new SplittableRandom(seed);
  }

  /** The delay is the paper's delta, in longest waits. */
  public static Outcome run(
      Scheme scheme, int neighbours, double suppressionDelay, int trials, long seed) {
    HopAnalysis analysis = new HopAnalysis(scheme, suppressionDelay, seed);
    List<Trial> all = Stream.generate(() -> analysis.trial(neighbours)).limit(trials).toList();
    List<Trial> answered = all.stream().filter(each -> each.answers() > 0).toList();
    return new Outcome(
        mean(all, each -> each.nextHops() == 0 ? 1 : 0),
        mean(all, each -> each.nextHops() > 1 ? 1 : 0),
        mean(all, Trial::nextHops),
        all.stream().mapToInt(Trial::nextHops).max().orElse(0),
        mean(all, Trial::answers),
        mean(answered, Trial::waited),
        mean(answered, each -> each.attempt() == 0 ? 1 : 0));
  }

  private Trial trial(int neighbours) {
    target = draw(RANGE, FARTHEST_RANGES * RANGE);
    List<Rival> rivals = new ArrayList<>();
    for (int i = 0; i < neighbours; i++) {
      long position = draw(0, RANGE);
      double progress = Progress.of(HOLDER, target, position, RANGE);
      if (progress > 0) {
        rivals.add(new Rival(position, 1 - progress));
      }
    }
    rivals.sort(Comparator.comparingDouble(Rival::timeout));
    boolean leftFirst = random.nextBoolean();
    for (int attempt = 0; attempt < scheme.attemptsPerRound(); attempt++) {
      List<Rival> answers = answers(rivals, scheme.zone(attempt, leftFirst));
      if (!answers.isEmpty()) {
        int nextHops = scheme == Scheme.SELECT ? 1 : answers.size();
        return new Trial(answers.size(), nextHops, attempt + answers.get(0).timeout(), attempt);
      }
    }
    return new Trial(0, 0, 0, 0);
  }

  private List<Rival> answers(List<Rival> rivals, Zone zone) {
    List<Rival> answers = new ArrayList<>();
    for (Rival rival : rivals) {
      if (zone.admits(HOLDER, target, rival.position(), RANGE)
          && answers.stream().noneMatch(earlier -> silences(earlier, rival))) {
        answers.add(rival);
      }
    }
    return answers;
  }

  private boolean silences(Rival earlier, Rival later) {
    return earlier.timeout() + suppressionDelay <= later.timeout()
        && Position.distanceSquared(earlier.position(), later.position()) <= RANGE * RANGE;
  }

  /** Uniform in a ring round the holder. */
  private long draw(int inner, int outer) {
    while (true) {
      long position =
          Position.of(
              MIDDLE + random.nextInt(-outer, outer), MIDDLE + random.nextInt(-outer, outer));
      long squared = Position.distanceSquared(HOLDER, position);
      if (squared >= (long) inner * inner && squared < (long) outer * outer) {
        return position;
      }
    }
  }

  private static double mean(List<Trial> trials, ToDoubleFunction<Trial> value) {
    return trials.stream().mapToDouble(value).average().orElse(Double.NaN);
  }
}
