package spbm.routing.protocols.spbm.released;

import spbm.routing.membership.Targets;
import spbm.routing.neighbours.Adjacencies;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.Greeting;
import spbm.routing.node.Node;
import spbm.routing.repair.Floods;
import spbm.routing.wire.DataPacket;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * Talks to neighbours of the first release, which are known by updates without a hello. They get
 * unicasts with the routes that they know, and a flood in place of a cover.
 *
 * <pre>
 * unicast    | 0:7 answer wanted:1 | count | destination ...
 * broadcast  | 0:7 answer wanted:1 | then for each next hop: tag:24 | count | destination ...
 * </pre>
 */
public final class ReleasedNeighbours {
  /** Their drivers may take more, but they do not say. */
  public static final int MTU = 1500;

  private static final int WANTS_ANSWER = 1;

  private final Node node;
  private final Adjacencies neighbours;
  private final Floods floods;
  private final Writer route = new Writer();

  public ReleasedNeighbours(Node node, Adjacencies neighbours, Floods floods) {
    this.node = node;
    this.neighbours = neighbours;
    this.floods = floods;
  }

  public static boolean wantsAnswer(DataPacket packet) {
    return (packet.route().u8() & WANTS_ANSWER) != 0;
  }

  /** Reads the destinations that are for the node with that address. False if malformed. */
  public static boolean read(DataPacket packet, boolean broadcast, long mac, Targets out) {
    Reader in = packet.route();
    if (in.remaining() > DataPacket.MAX_ROUTE_BYTES) {
      return false;
    }
    in.u8();
    do {
      boolean ours = !broadcast || in.u24() == Greeting.tagOf(mac);
      int count = in.u8();
      if (ours) {
        out.read(in, count);
      } else {
        in.skip(count * Targets.BYTES_EACH);
      }
    } while (broadcast && in.remaining() > 0);
    return in.ok();
  }

  public boolean send(DataPacket packet, Adjacency to, Targets targets, boolean wantsAnswer) {
    route.clear().u8(wantsAnswer ? WANTS_ANSWER : 0).u8(targets.size());
    targets.write(route);
    return node.sendData(to.address(), packet, route);
  }

  /** Any node that a cover reaches may be the only way to them. */
  public void onCover(DataPacket packet) {
    for (int i = 0; i < neighbours.size(); i++) {
      if (neighbours.at(i).isReleased() && neighbours.at(i).isUp()) {
        floods.floodAll(packet);
        return;
      }
    }
  }
}
