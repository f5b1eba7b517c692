package spbm.routing.flows;

import spbm.routing.wire.GroupAddress;

/**
 * What one flow has done over the last seconds.
 *
 * @param airtimeShare the time for which its frames were sent, over the time that passed
 */
public record FlowRate(
    Key key, double packetsPerSecond, double kbitPerSecond, double airtimeShare) {
  /**
   * What tells flows apart.
   *
   * @param origin the node at which the flow enters the mesh
   * @param source the IP address of the host that sends
   */
  public record Key(long origin, GroupAddress source, GroupAddress group, int port) {}

  /** Adds another node's count of this flow. Each sees at most all packets, but spends own air. */
  public FlowRate with(FlowRate other) {
    return new FlowRate(
        key,
        Math.max(packetsPerSecond, other.packetsPerSecond),
        Math.max(kbitPerSecond, other.kbitPerSecond),
        airtimeShare + other.airtimeShare);
  }
}
