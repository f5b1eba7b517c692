package spbm.lab.cbf;

import spbm.routing.geo.Position;
import spbm.routing.geographic.Beacons;
import spbm.routing.geographic.Destinations;
import spbm.routing.geographic.GeographicForwarder;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Router;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/** The CBF paper's baseline: greedy unicast forwarding with beacons, after GPSR. */
final class GreedyRouter implements Router {
  private static final int BEACON = 1;

  /** In beacon intervals, as in the paper. */
  private static final double NEIGHBOUR_LIFETIME = 3.5;

  /** The paper sets no limit, and at 50 m/s dozens of entries can be stale. */
  private static final int MAX_FAILURES = 254;

  private final Node node;
  private final Beacons beacons;
  private final GeographicForwarder forwarder;
  private final Destinations receiver = new Destinations();

  GreedyRouter(Node node) {
    this.node = node;
    long intervalNanos = node.settings().nanos(UnicastProtocols.BEACON_INTERVAL);
    beacons = new Beacons(node, BEACON, intervalNanos, (long) (NEIGHBOUR_LIFETIME * intervalNanos));
    forwarder = new GeographicForwarder(node, false);
  }

  @Override
  public void start() {
    beacons.start();
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    if (UnicastProtocols.address(node, packet, receiver)) {
      forwarder.forward(receiver, Position.NONE, packet);
    }
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    if (!receiver.read(packet.route(), node.area())) {
      node.count(Counter.DROP_MALFORMED);
    } else if (receiver.get(0).node() == node.id()) {
      node.deliver(packet);
    } else {
      forwarder.forward(receiver, frame.position(), packet);
    }
  }

  @Override
  public void onControl(Frame frame) {}

  @Override
  public void onDataFailed(long neighbour, DataPacket packet) {
    if (receiver.read(packet.route(), node.area())
        && forwarder.reroute(receiver, neighbour, MAX_FAILURES)) {
      forwarder.forward(receiver, Position.NONE, packet);
    }
  }

  @Override
  public int tableEntries() {
    return 0;
  }
}
