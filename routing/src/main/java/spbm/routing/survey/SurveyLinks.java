package spbm.routing.survey;

import java.util.LinkedHashMap;
import java.util.Map;
import spbm.routing.geo.Position;
import spbm.routing.node.AirEstimate;
import spbm.routing.node.LinkStatus;
import spbm.routing.node.Node;
import spbm.routing.survey.NodeReport.Heard;
import spbm.routing.wire.LinkAddress;

/** What a node knows of its links during one survey: who takes part, and what a hop costs. */
final class SurveyLinks {
  /** A way's cost is the airtime of a parcel of this size, in these units. */
  private static final int USUAL_BYTES = 500;

  private static final double COST_NANOS = 100_000;
  private static final int MOST_TRIES = 100;
  private static final int SLOWEST_RATE_TRIES = 10;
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
   * How often a frame must be sent to a neighbour. A link that a Router has not measured both ways,
   * though it measures others, is hardly one. With no measure at all, the worse of two guesses
   * holds.
   */
  double tries(long neighbour, long position) {
    if (!measured) {
      return Math.max(triesByRate(neighbour), triesByDistance(position));
    }
    Heard link = neighbours.get(neighbour);
    return link == null || Double.isNaN(link.deliveryOut()) ? MOST_TRIES : link.cost();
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

  /**
   * A driver that has fallen to its slowest rate has no margin left, however near the neighbour.
   */
  private double triesByRate(long neighbour) {
    LinkStatus radio = node.linkStatus(LinkAddress.link(neighbour));
    int kbit = radio.unicastKbit(LinkAddress.mac(neighbour));
    double slowness = kbit == 0 ? 0 : Math.min(1, radio.broadcastKbit() / (double) kbit);
    return 1 + (SLOWEST_RATE_TRIES - 1) * slowness * slowness;
  }

  /** At the radio's range, half of the frames arrive each way. */
  private double triesByDistance(long position) {
    if (position == Position.NONE || node.position() == Position.NONE) {
      return 1;
    }
    double reach =
        node.area().distanceMetres(position, node.position()) / node.area().rangeMetres();
    return Math.min(MOST_TRIES, 1 + 3 * StrictMath.pow(reach, 6));
  }
}
