package spbm.routing.protocols.amdlm;

import org.jspecify.annotations.Nullable;
import spbm.routing.geographic.Destinations;

/** Which servers there are, what each knows, and whom it tells: where AMDLM and MDLM differ. */
interface Hierarchy {
  boolean isServer(int square);

  /** The region under which a server files news of another region; 0 if it has no use for it. */
  int linkFor(int server, int region);

  /** Lists the servers that a member in that smallest square reports to. */
  void firstServers(int cell, int group, Destinations list);

  /** The region whose state a server passes on when one of its links changes; 0 for none. */
  int summarises(int server, int link);

  /** Lists the servers that this one tells of the region that it summarises. */
  void nextServers(Server server, boolean changed, Destinations list);

  /** Lists where a source in that smallest square sends a packet. */
  void enter(int cell, int group, Destinations list);

  /** Lists where a packet goes from a server, whose links may be unknown. */
  void serve(int square, int group, int mode, @Nullable Server server, Destinations list);
}
