package spbm.lab.sim.field;

import java.util.Arrays;
import java.util.SplittableRandom;
import spbm.lab.measured.MeasuredMesh;

/**
 * Signals for links of which only the delivery is known. Each fades anew for each frame, by
 * Rayleigh's law, about the level at which just that share of broadcasts is strong enough. So a
 * lossy link is also a slow one. Nodes without a link neither sense nor disturb each other.
 */
final class MeasuredLinks {
  /** Any path-loss exponent would do: it only turns a power into a weakness, and back. */
  static final double EXPONENT = 3;

  /** A link that loses nothing does not fade, and is 25 dB over what a broadcast needs. */
  private static final double LOSSLESS_POWER = 316;

  private final double rangeSquare;
  private final SplittableRandom random;

  /** A speaker's links are those from its start up to the next one's, sorted by listener. */
  private final int[] starts;

  private final int[] listeners;
  private final double[] deliveries;

  MeasuredLinks(MeasuredMesh mesh, double range, SplittableRandom random) {
    this.random = random;
    rangeSquare = range * range;
    listeners = mesh.links().stream().mapToInt(MeasuredMesh.Direction::to).toArray();
    deliveries = mesh.links().stream().mapToDouble(MeasuredMesh.Direction::delivery).toArray();
    starts = new int[mesh.nodeCount() + 1];
    mesh.links().forEach(link -> starts[link.from() + 1]++);
    Arrays.parallelPrefix(starts, Integer::sum);
  }

  /** As {@link Field#near}, with the weakness of one frame, or else the median. */
  int near(int speaker, boolean fades, Field field) {
    int size = 0;
    for (int link = starts[speaker]; link < starts[speaker + 1]; link++) {
      if (field.isUp(listeners[link])) {
        field.found[size] = listeners[link];
        field.squares[size++] = weakness(link, fades ? 1 - random.nextDouble() : 0.5);
      }
    }
    return size;
  }

  /** Infinite where there is no link. */
  double medianWeakness(int listener, int speaker) {
    int link = Arrays.binarySearch(listeners, starts[speaker], starts[speaker + 1], listener);
    return link < 0 ? Double.POSITIVE_INFINITY : weakness(link, 0.5);
  }

  /** Of the frame than which that share of frames is stronger. */
  private double weakness(int link, double strongerShare) {
    double power =
        deliveries[link] == 1
            ? LOSSLESS_POWER
            : Math.abs(StrictMath.log(strongerShare) / StrictMath.log(deliveries[link]));
    return rangeSquare * StrictMath.pow(power, -2 / EXPONENT);
  }
}
