package spbm.routing.survey;

import java.util.LinkedHashMap;
import java.util.Map;
import spbm.routing.geo.Position;
import spbm.routing.node.AirEstimate;
import spbm.routing.node.Node;
import spbm.routing.survey.NodeReport.Heard;

/** What a node knows of its links during one survey: who takes part, and what a hop costs. */
final class SurveyLinks {
  /** A way's cost is the airtime of a parcel of this size, in these units. */
  private static final int USUAL_BYTES = 500;

  private static final double COST_NANOS = 100_000;
  private static final int MOST_TRIES = 100;
  private static final int MAX_SPEAKERS = 256;

  /** The IDs of the neighbours that take part, by link address. */
  final Map<Long, Long> speakers = new LinkedHashMap<>();

  /** Those that were known when the survey came, by link address. */
  final Map<Long, Heard> neighbours;

  private final Node node;
  private final boolean measured;

  SurveyLinks(Reporter reporter) {
    node = reporter.node();
    neighbours = reporter.neighbours(Map.of(), false);
    measured = !reporter.links().get().isEmpty();
  }

  /** False if there is no room for it. */
  boolean addSpeaker(long address, long id) {
    if (speakers.size() < MAX_SPEAKERS) {
      speakers.put(address, id);
    }
    return speakers.containsKey(address);
  }

  /**
   * How often a frame must be sent to a neighbour. With no measure, distance gives a guess: at the
   * radio's range half of the frames arrive each way. A link that a Router has not measured both
   * ways, though it measures others, is hardly one.
   */
  double tries(long neighbour, long position) {
    if (measured) {
      Heard link = neighbours.get(neighbour);
      return link == null || Double.isNaN(link.deliveryOut()) ? MOST_TRIES : link.cost();
    } else if (position == Position.NONE || node.position() == Position.NONE) {
      return 1;
    }
    double reach =
        node.area().distanceMetres(position, node.position()) / node.area().rangeMetres();
    return Math.min(MOST_TRIES, 1 + 3 * StrictMath.pow(reach, 6));
  }

  double hopCost(long neighbour, long position) {
    return tries(neighbour, position)
        * AirEstimate.nanos(node, neighbour, USUAL_BYTES)
        / COST_NANOS;
  }

  /** The cost of a hop that takes one try at the rate of broadcasts. */
  double slowCost(long neighbour) {
    return SurveySender.slowNanos(node, neighbour, USUAL_BYTES) / COST_NANOS;
  }

  /** The cost of a parcel that does not get there. */
  double wastedCost(long neighbour) {
    return SurveySender.wastedNanos(node, neighbour, USUAL_BYTES) / COST_NANOS;
  }
}
