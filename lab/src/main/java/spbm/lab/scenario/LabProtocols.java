package spbm.lab.scenario;

import java.util.List;
import java.util.stream.Stream;
import spbm.lab.cbf.UnicastProtocols;
import spbm.lab.rivals.Rivals;
import spbm.routing.node.Protocol;
import spbm.routing.stack.Protocols;

/** The protocols that a scenario may name. */
public final class LabProtocols {
  /** Those that exist only to be compared with in studies: the daemon does not offer them. */
  private static final List<Protocol> SIMULATED_ONLY =
      Stream.concat(UnicastProtocols.ALL.stream(), Rivals.ALL.stream()).toList();

  public static final List<Protocol> ALL =
      Stream.concat(Protocols.ALL.stream(), SIMULATED_ONLY.stream()).toList();

  private LabProtocols() {}
}
