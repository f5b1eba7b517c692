package spbm.routing.protocols.cbf;

import spbm.routing.membership.Targets;
import spbm.routing.wire.DataPacket;

/** What a {@link Contention} needs to be told about destinations. It must not call back. */
public interface DestinationLocator {
  /** The distance to a member to which no way is known. */
  int NO_WAY = 255;

  /** The name under which this node appears among destinations. */
  int ownMember();

  /** Where a member last said that it was, or none. */
  long positionOf(int member);

  /** Counts up, modulo 256, with each position that the member tells. */
  int versionOf(int member);

  int hopsTo(int member);

  /** Replaces each piece that this node is in by its parts, and keeps the others. */
  void refine(Targets in, DataPacket packet, Targets out);

  /** No neighbour took the packet on towards these destinations. */
  void onDeadEnd(Targets stranded, DataPacket packet);
}
