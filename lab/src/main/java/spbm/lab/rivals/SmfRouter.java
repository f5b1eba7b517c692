package spbm.lab.rivals;

import java.util.List;
import java.util.Locale;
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

/**
 * Simplified Multicast Forwarding (RFC 6621), as nrlsmf does it beside nrlolsr: a flood that only a
 * set of relays repeats. It adds no header to a packet, and knows nothing of listeners.
 */
final class SmfRouter implements Router {
  private static final Setting<Double> HELLO_INTERVAL =
      Setting.number("smf.hello_interval", 0.5, 0.05, 60, "time between hellos, seconds");
  private static final Setting<String> HYSTERESIS =
      Setting.choice(
          "smf.hysteresis", "olsr", List.of("olsr", "nrlolsr"), "whose rule makes a link usable");
  private static final Setting<Double> JITTER =
      Setting.number("smf.jitter", 0.01, 0, 1, "the longest wait before a repeat, seconds");
  private static final List<Setting<?>> SETTINGS = List.of(HELLO_INTERVAL, HYSTERESIS, JITTER);

  static final Protocol SMPR =
      new Protocol("smpr", 120, false, SETTINGS, node -> new SmfRouter(node, true));
  static final Protocol ECDS =
      new Protocol("ecds", 121, false, SETTINGS, node -> new SmfRouter(node, false));

  private final Node node;
  private final boolean sendersPick;
  private final Neighbourhood neighbourhood;
  private final Duplicates handled;
  private final DelayedBroadcasts broadcasts;
  private final Writer noRoute = new Writer();
  private final long jitterNanos;

  private SmfRouter(Node node, boolean sendersPick) {
    this.node = node;
    this.sendersPick = sendersPick;
    neighbourhood =
        new Neighbourhood(
            node,
            sendersPick,
            node.settings().nanos(HELLO_INTERVAL),
            Hysteresis.valueOf(node.settings().get(HYSTERESIS).toUpperCase(Locale.ROOT)));
    handled = new Duplicates(node.timers(), node.counters(), Duplicates.WINDOW);
    broadcasts = new DelayedBroadcasts(node);
    jitterNanos = node.settings().nanos(JITTER);
  }

  @Override
  public void start() {
    neighbourhood.start();
  }

  @Override
  public void onLocalPacket(DataPacket packet) {
    node.sendData(NodeId.BROADCAST, packet, noRoute);
  }

  @Override
  public void onData(Frame frame, DataPacket packet) {
    node.deliver(packet);
    // A copy that may not be repeated here leaves no mark, so that a later one still can be.
    if (sendersPick ? !neighbourhood.isTwoWay(frame.sender()) : !neighbourhood.isEssential()) {
      return;
    }
    if (packet.origin() == node.id() || !handled.firstTime(packet)) {
      node.count(Counter.SUPPRESSED_DUPLICATE);
    } else if (!sendersPick || neighbourhood.isPickedBy(frame.sender())) {
      broadcasts.data(node.jitter(jitterNanos), packet, noRoute);
    }
  }

  @Override
  public void onControl(Frame frame) {
    if (frame.type() == Neighbourhood.HELLO) {
      neighbourhood.onHello(frame);
    } else {
      node.count(Counter.DROP_UNKNOWN_TYPE);
    }
  }

  @Override
  public int tableEntries() {
    return handled.size() + neighbourhood.size();
  }
}
