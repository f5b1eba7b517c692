package spbm.lab.sim.field;

import org.jspecify.annotations.Nullable;
import spbm.lab.measured.MeasuredMesh;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Obstacles;
import spbm.lab.scenario.RandomStreams;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;

/**
 * Who hears whom, and how well. Weakness is an apparent squared distance, so that the common cases
 * take no root, power or logarithm.
 */
public final class Channel {
  /** Two-ray ground loses as free space up to here: 914 MHz, antennas 1.5 m high. */
  private static final double CROSSOVER_METRES = 86.2;

  private final Field field;
  private final Obstacles obstacles;
  private final @Nullable Shadowing shadowing;
  private final @Nullable MeasuredLinks measured;
  private final double range;
  private final double exponent;
  private final double crossoverSquare;
  private final double captureRatio;
  private double partitionX = Double.NaN;

  public Channel(Layout layout, Field field) {
    this(layout, layout.scenario(), field);
  }

  /** With the {@code radio} keys of another scenario. What shadows one radio shadows the other. */
  public Channel(Layout layout, Scenario scenario, Field field) {
    this.field = field;
    obstacles = layout.obstacles();
    range = scenario.range();
    MeasuredMesh mesh = scenario.measuredMesh();
    measured =
        mesh == null
            ? null
            : new MeasuredLinks(mesh, range, RandomStreams.of(layout.seed(), "fading"));
    String model = mesh == null ? scenario.get(ScenarioKeys.PROPAGATION) : "measured";
    exponent =
        switch (model) {
          case "two-ray" -> 4;
          case "free-space" -> 2;
          case "measured" -> MeasuredLinks.EXPONENT;
          default -> scenario.get(ScenarioKeys.SHADOWING_EXPONENT);
        };
    crossoverSquare = model.equals("two-ray") ? CROSSOVER_METRES * CROSSOVER_METRES : 0;
    captureRatio = StrictMath.pow(10, scenario.get(ScenarioKeys.CAPTURE) / (5 * exponent));
    shadowing =
        model.equals("shadowing")
            ? new Shadowing(
                exponent,
                scenario.get(ScenarioKeys.SHADOWING_SIGMA),
                RandomStreams.of(layout.seed(), "shadowing"))
            : null;
  }

  /** Power falls with this power of the distance. */
  public double exponent() {
    return exponent;
  }

  /** Up to this weakness it falls as in free space. */
  public double crossoverSquare() {
    return crossoverSquare;
  }

  /**
   * Finds the nodes at which one frame is as strong as it usually is within a radius, for {@link
   * #listener} and {@link #weakness}.
   */
  public int sense(int speaker, double radius) {
    return search(speaker, radius, true);
  }

  /** Finds the nodes that read at least half of a speaker's frames on quiet air. */
  public int reach(int speaker) {
    return search(speaker, range, false);
  }

  public int listener(int index) {
    return field.found[index];
  }

  public double weakness(int index) {
    return field.squares[index];
  }

  public boolean readable(double weakness) {
    return weakness <= range * range;
  }

  /** Whether one frame is strong enough to be read through another. */
  public boolean captures(double weakness, double otherWeakness) {
    if (weakness >= crossoverSquare) {
      return otherWeakness >= weakness * captureRatio;
    }
    // Two transmitters at the receiver's own spot are equally strong, not infinitely.
    double loss = Math.max(weakness, 1e-6) * crossoverSquare;
    return otherWeakness * Math.max(otherWeakness, crossoverSquare)
        >= loss * captureRatio * captureRatio;
  }

  /** Whether the speaker hears back a listener that a search has just found. */
  public boolean hearsBack(int speaker, int index) {
    int listener = listener(index);
    double weakness = weakness(index);
    if (shadowing != null) {
      weakness *= shadowing.steady(speaker, listener) / shadowing.steady(listener, speaker);
    } else if (measured != null) {
      weakness = measured.medianWeakness(speaker, listener);
    }
    return readable(weakness) && !blocked(speaker, listener);
  }

  public void cut(int first, int second, boolean cut) {
    obstacles.set(first, second, cut);
    field.disturb();
  }

  /** Cuts every link across a line from south to north; NaN takes the line away. */
  public void partition(double x) {
    partitionX = x;
    field.disturb();
  }

  private int search(int speaker, double radius, boolean fades) {
    int size =
        measured != null
            ? measured.near(speaker, fades, field)
            : field.near(speaker, shadowing == null ? radius : radius * shadowing.reachFactor());
    if (shadowing == null && measured == null && !obstacles.any() && Double.isNaN(partitionX)) {
      return size;
    }
    int kept = 0;
    for (int i = 0; i < size; i++) {
      int listener = field.found[i];
      double weakness = field.squares[i];
      if (shadowing != null) {
        weakness *= shadowing.steady(listener, speaker) * (fades ? shadowing.fading() : 1);
      }
      if (weakness <= radius * radius && !blocked(listener, speaker)) {
        field.found[kept] = listener;
        field.squares[kept++] = weakness;
      }
    }
    return kept;
  }

  private boolean blocked(int listener, int speaker) {
    return obstacles.blocks(listener, speaker)
        || (!Double.isNaN(partitionX)
            && field.x(listener) < partitionX != field.x(speaker) < partitionX);
  }
}
