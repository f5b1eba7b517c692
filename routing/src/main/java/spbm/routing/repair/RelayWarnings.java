package spbm.routing.repair;

import spbm.routing.membership.Membership;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;
import spbm.routing.wire.Frame;
import spbm.routing.wire.LinkAddress;

/**
 * Tells the neighbours that a stream's relay seems gone. Where drivers report no failures, the
 * stream would try that relay from each of them in turn, and each would wait to find out.
 *
 * <pre>
 * warning  | the relay's MAC address:48 |
 * </pre>
 */
public final class RelayWarnings {
  /** The frame type of a warning. */
  public static final int WARNING = 3;

  private final Node node;
  private final Membership membership;
  private final Adjacencies neighbours;

  public RelayWarnings(Node node, Membership membership, Adjacencies neighbours) {
    this.node = node;
    this.membership = membership;
    this.neighbours = neighbours;
  }

  /** The link to a stream's relay has just failed. */
  public void warnOf(Adjacency relay) {
    if (needsWarning(relay)) {
      node.beginControl(WARNING).u48(LinkAddress.mac(relay.address()));
      node.sendControl(LinkAddress.broadcast(relay.link()));
    }
  }

  public void onWarning(Frame frame) {
    long mac = frame.message().u48();
    Adjacency relay = neighbours.get(LinkAddress.of(LinkAddress.link(frame.sender()), mac));
    if (!frame.message().ok()) {
      node.count(Counter.DROP_MALFORMED);
    } else if (relay != null && needsWarning(relay)) {
      membership.linkSuspected(relay);
    }
  }

  private boolean needsWarning(Adjacency relay) {
    return node.nowNanos() - relay.heardNanos() >= Parameters.WARNING_SILENCE_NANOS
        && !node.linkStatus(relay.link()).reportsFailures();
  }
}
