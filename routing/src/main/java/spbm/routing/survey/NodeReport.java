package spbm.routing.survey;

import java.util.List;
import spbm.routing.flows.FlowRate;
import spbm.routing.wire.GroupAddress;

/**
 * One node's answer to a survey.
 *
 * @param groupCount how many groups it has joined, which may be more than it lists
 * @param flows with the airtime that this node spent on each
 */
public record NodeReport(
    long id,
    NodeProfile profile,
    long position,
    int groupCount,
    List<GroupAddress> groups,
    List<Heard> links,
    List<FlowRate> flows,
    List<Carriage> carriages) {

  /**
   * A neighbour on one interface.
   *
   * @param deliveryIn the share of its broadcasts that arrive at the reporting node, or NaN
   * @param deliveryOut the same the other way
   * @param rateKbit 0 if not known
   * @param position given only for a neighbour that may not answer for itself
   * @param mute whether the reporting node waited in vain to hear it repeat the question
   */
  public record Heard(
      long node,
      int link,
      double deliveryIn,
      double deliveryOut,
      int rateKbit,
      long position,
      boolean mute) {
    /** The tries that a frame and its acknowledgement need. What is not known counts as perfect. */
    public double cost() {
      double in = Double.isNaN(deliveryIn) ? 1 : deliveryIn;
      double out = Double.isNaN(deliveryOut) ? in : deliveryOut;
      return 1 / Math.max(0.01, in * out);
    }

    /** As the neighbour would have reported it. */
    Heard turnedTo(long reporter) {
      return new Heard(reporter, 0, deliveryOut, deliveryIn, 0, position, false);
    }
  }

  /** From which neighbours a group's packets come, and to which they go by unicast. */
  public record Carriage(GroupAddress group, boolean broadcasts, List<Long> from, List<Long> to) {}

  /** All that is known of a node that its neighbours hear, and that has never answered. */
  static NodeReport bare(long id, long position) {
    return new NodeReport(
        id, NodeProfile.UNKNOWN, position, 0, List.of(), List.of(), List.of(), List.of());
  }

  /** Only a node that has answered has told its release. */
  boolean takesPart() {
    return !profile.release().isEmpty();
  }

  NodeReport ofUnknownRelease() {
    NodeProfile known = new NodeProfile(profile.name(), "", profile.addresses());
    return new NodeReport(id, known, position, groupCount, groups, links, flows, carriages);
  }

  NodeReport at(long newPosition) {
    return new NodeReport(id, profile, newPosition, groupCount, groups, links, flows, carriages);
  }
}
