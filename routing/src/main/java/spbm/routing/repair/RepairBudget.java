package spbm.routing.repair;

import java.util.stream.IntStream;
import spbm.routing.membership.MembershipCounter;
import spbm.routing.neighbours.Adjacency;
import spbm.routing.neighbours.AirBudget;
import spbm.routing.neighbours.Airtime;
import spbm.routing.node.Node;
import spbm.routing.parameters.Parameters;

/** What repair may spend, so that it cannot feed an overload: on a full channel there is none. */
public final class RepairBudget {
  private final Node node;
  private final AirBudget air;

  public RepairBudget(Node node) {
    this.node = node;
    air = new AirBudget(node, Parameters.REPAIR_SHARE, Parameters.REPAIR_BURST_NANOS);
  }

  /** Whether a unicast of that size may go to a neighbour. A refusal is counted. */
  public boolean take(Adjacency to, int bytes) {
    return take(to.link(), to.expectedMicros(bytes));
  }

  public boolean hasAir(int link) {
    return air.hasTokens(link);
  }

  /** Whether nothing has needed repair lately, so that a packet which can wait takes from none. */
  public boolean hasAirToSpare() {
    return IntStream.range(0, node.linkCount()).allMatch(air::isFull);
  }

  /** As {@link #take}, for a broadcast on the first interface. */
  public boolean takeBroadcast(int bytes) {
    return take(0, Airtime.broadcastMicros(node, 1, bytes));
  }

  /** The same for a flood. One that would take the air for long is left to requests. */
  public boolean takeFlood(int bytes) {
    float micros = Parameters.FLOOD_FRAMES * Airtime.broadcastMicros(node, 1, bytes);
    return 1000 * micros < 2 * Parameters.REPAIR_BURST_NANOS && take(0, micros);
  }

  private boolean take(int link, float micros) {
    boolean granted = air.take(link, micros);
    if (!granted) {
      node.count(MembershipCounter.DROP_TOO_BUSY);
    }
    return granted;
  }
}
