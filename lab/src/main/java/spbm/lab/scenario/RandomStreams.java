package spbm.lab.scenario;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Random numbers for one purpose of one run. Each purpose has its own stream, so that a change of
 * protocol or traffic leaves the places and the movement of a seed as they were.
 */
public final class RandomStreams {
  private RandomStreams() {}

  public static SplittableRandom of(long seed, String purpose) {
    return new SplittableRandom(mix(mix(seed) + purpose.hashCode()));
  }

  /** Sixty-four bits that look random and depend on the argument alone. */
  public static long mix(long value) {
    long mixed = (value + 0x9e3779b97f4a7c15L) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ mixed >>> 31) * 0x94d049bb133111ebL;
    mixed = (mixed ^ mixed >>> 29) * 0xbf58476d1ce4e5b9L;
    return mixed ^ mixed >>> 32;
  }

  /** A standard normal value. The JDK's own differs between releases. */
  public static double normal(SplittableRandom random) {
    return StrictMath.sqrt(-2 * StrictMath.log(1 - random.nextDouble()))
        * StrictMath.cos(2 * Math.PI * random.nextDouble());
  }

  /** The nodes in a random order. */
  static List<Integer> shuffled(int count, SplittableRandom random) {
    List<Integer> nodes = new ArrayList<>();
    for (int node = 0; node < count; node++) {
      nodes.add(node);
      Collections.swap(nodes, node, random.nextInt(node + 1));
    }
    return nodes;
  }
}
