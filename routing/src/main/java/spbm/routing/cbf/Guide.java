package spbm.routing.cbf;

import spbm.routing.forwarding.Destination;
import spbm.routing.forwarding.Destinations;
import spbm.routing.wire.DataPacket;

/** What a {@link Contention} needs to be told about destinations. It must not call back. */
public interface Guide {
  /** This node has reached a destination: adds the smaller ones that take its place. */
  void refine(Destination reached, DataPacket packet, Destinations out);

  /** No neighbour took the packet on towards these destinations. */
  void onDeadEnd(Destinations stuck, DataPacket packet);
}
