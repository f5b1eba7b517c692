package spbm.lab.cbf;

import spbm.routing.cbf.Contention;
import spbm.routing.cbf.Guide;
import spbm.routing.cbf.Scheme;
import spbm.routing.forwarding.Destination;
import spbm.routing.forwarding.Destinations;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Router;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/** The contention that the daemon runs, with one known destination in place of membership. */
final class ContendingRouter implements Router, Guide {
  private final Node node;
  private final Contention contention;
  private final Destinations receiver = new Destinations();

  ContendingRouter(Node node, Scheme scheme) {
    this.node = node;
    contention = new Contention(node, scheme, this);
  }

  @Override
  public void start() {}

  @Override
  public void onLocalPacket(DataPacket packet) {
    if (UnicastProtocols.address(node, packet, receiver)) {
      contention.send(packet, receiver);
    }
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    if (contention.onData(frame, packet)) {
      node.deliver(packet);
    }
  }

  @Override
  public void onControl(Frame frame) {
    contention.onNotice(frame);
  }

  @Override
  public void refine(Destination reached, DataPacket packet, Destinations out) {}

  @Override
  public void onDeadEnd(Destinations stuck, DataPacket packet) {
    node.count(Counter.DROP_NO_ROUTE);
  }

  @Override
  public int tableEntries() {
    return contention.tableEntries();
  }
}
