package spbm.routing.protocols.flood;

import java.util.List;
import spbm.routing.node.Counter;
import spbm.routing.node.DelayedBroadcasts;
import spbm.routing.node.Duplicates;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.node.Router;
import spbm.routing.settings.Setting;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Frame;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** Classic flooding: every node repeats every packet once, after a random wait. */
public final class FloodRouter implements Router {
  private static final Setting<Double> JITTER =
      Setting.number("flood.jitter", 0.01, 0, 1, "the longest wait before a repeat, seconds");

  public static final Protocol PROTOCOL =
      new Protocol("flood", 10, false, List.of(JITTER), FloodRouter::new);

  private final Node node;
  private final Duplicates repeated;
  private final DelayedBroadcasts broadcasts;
  private final Writer noRoute = new Writer();
  private final long jitterNanos;

  private FloodRouter(Node node) {
    this.node = node;
    repeated = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    broadcasts = new DelayedBroadcasts(node);
    jitterNanos = node.settings().nanos(JITTER);
  }

  @Override
  public void start() {}

  @Override
  public void onLocalPacket(DataPacket packet) {
    node.sendData(NodeId.BROADCAST, packet, noRoute);
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    if (packet.origin() == node.id() || !repeated.firstTime(packet)) {
      node.count(Counter.SUPPRESSED_DUPLICATE);
      return;
    }
    node.deliver(packet);
    broadcasts.data(node.jitter(jitterNanos), packet, noRoute);
  }

  @Override
  public void onControl(Frame frame) {
    node.count(Counter.DROP_UNKNOWN_TYPE);
  }

  @Override
  public int tableEntries() {
    return repeated.size();
  }
}
