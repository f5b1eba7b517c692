package spbm.lab.cbf;

import java.util.List;
import java.util.stream.Stream;
import spbm.routing.geographic.Destinations;
import spbm.routing.node.Counter;
import spbm.routing.node.Node;
import spbm.routing.node.Protocol;
import spbm.routing.protocols.cbf.CbfSettings;
import spbm.routing.protocols.cbf.Scheme;
import spbm.routing.settings.Setting;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.IpPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.UdpPackets;

/**
 * The setting of the CBF paper: unicast to a node whose position the source knows. With {@code
 * traffic.locate} the simulated program writes the receiver's ID and position into the payload,
 * which stands in for a location service. Only the source reads them, in every protocol alike.
 */
public final class UnicastProtocols {
  static final Setting<Double> BEACON_INTERVAL =
      Setting.seconds("unicast.beacon_interval", 1, "time between beacons, seconds");

  private static final int NUMBER_BYTES = 4;
  private static final List<Setting<?>> SETTINGS =
      Stream.concat(
              CbfSettings.ALL.stream(),
              Stream.of(
                  BEACON_INTERVAL,
                  AnalysisSettings.NEIGHBOURS,
                  AnalysisSettings.SUPPRESSION_DELAY,
                  AnalysisSettings.TRIALS))
          .toList();

  public static final List<Protocol> ALL =
      List.of(
          contention("unicast-cbf-basic", 123, Scheme.BASIC),
          contention("unicast-cbf-area", 124, Scheme.AREA),
          contention("unicast-cbf-select", 125, Scheme.SELECT),
          new Protocol("unicast-greedy", 126, true, SETTINGS, GreedyRouter::new));

  private UnicastProtocols() {}

  /** Makes the list hold the packet's receiver. False, and counted, if the payload names none. */
  static boolean address(Node node, DataPacket packet, Destinations list) {
    IpPacket ip = packet.ip();
    Reader in = new Reader().wrap(ip.array(), ip.offset(), ip.length());
    in.skip(UdpPackets.IPV4_PAYLOAD_OFFSET + NUMBER_BYTES);
    long receiver = in.u48();
    list.clear().add().setNode(receiver, in.u32());
    if (receiver == 0 || !in.ok()) {
      node.count(Counter.DROP_NO_ROUTE);
      return false;
    }
    return true;
  }

  private static Protocol contention(String name, int id, Scheme scheme) {
    return new Protocol(name, id, true, SETTINGS, node -> new ContendingRouter(node, scheme));
  }
}
