package spbm.lab.cbf;

import spbm.routing.distance.Budget;
import spbm.routing.geo.Position;
import spbm.routing.geographic.Destinations;
import spbm.routing.membership.Targets;
import spbm.routing.membership.Tiers;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Router;
import spbm.routing.protocols.cbf.Contention;
import spbm.routing.protocols.cbf.DestinationLocator;
import spbm.routing.protocols.cbf.Scheme;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;

/** The contention that the daemon runs, with one known destination in place of membership. */
final class ContendingRouter implements Router, DestinationLocator {
  private final Node node;
  private final Contention contention;
  private final Destinations receiver = new Destinations();
  private final Targets targets = new Targets();

  ContendingRouter(Node node, Scheme scheme) {
    this.node = node;
    contention = new Contention(node, scheme, this);
  }

  @Override
  public void start() {}

  @Override
  public void onLocalPacket(DataPacket packet) {
    if (UnicastProtocols.address(node, packet, receiver)) {
      targets.clear().add((int) receiver.get(0).node(), Tiers.NODE_TIER, Budget.FRESH);
      contention.send(packet, targets);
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
  public int ownMember() {
    return (int) node.id();
  }

  @Override
  public long positionOf(int member) {
    return receiver.size() > 0 && (int) receiver.get(0).node() == member
        ? receiver.get(0).point()
        : Position.NONE;
  }

  @Override
  public int versionOf(int member) {
    return 0;
  }

  /** The paper has no recovery, and without membership there are no distances to follow. */
  @Override
  public int hopsTo(int member) {
    return NO_WAY;
  }

  @Override
  public void refine(Targets in, DataPacket packet, Targets out) {
    if (in.member(0) == ownMember()) {
      out.clear();
    } else {
      out.copyFrom(in);
    }
  }

  @Override
  public void onDeadEnd(Targets stranded, DataPacket packet) {
    node.count(Counter.DROP_NO_ROUTE);
  }

  @Override
  public int tableEntries() {
    return contention.tableEntries();
  }
}
