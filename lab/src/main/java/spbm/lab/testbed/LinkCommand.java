package spbm.lab.testbed;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code spbm-lab cut} and {@code spbm-lab mend}. */
public abstract class LinkCommand implements Runnable {
  @Mixin private NameOption naming;

  @Parameters(index = "0", paramLabel = "NODE", description = "One end of the link.")
  private int one;

  @Parameters(index = "1", paramLabel = "OTHER", description = "Its other end.")
  private int other;

  abstract void change(Topology topology, int one, int other);

  @Override
  public void run() {
    Testbed testbed = Testbed.open(naming.name);
    testbed.change(
        topology -> change(topology, testbed.node(one).number(), testbed.node(other).number()));
    for (int node : List.of(one, other)) {
      System.out.println("node " + node + " hears " + testbed.topology().describeHeard(node));
    }
  }

  /** Blocks a link. */
  @Command(name = "cut", description = "Keeps two nodes of the testbed from hearing each other.")
  public static final class Cut extends LinkCommand {
    @Override
    void change(Topology topology, int one, int other) {
      topology.cut(one, other);
    }
  }

  /** Frees a link. */
  @Command(name = "mend", description = "Undoes a cut between two nodes of the testbed.")
  public static final class Mend extends LinkCommand {
    @Override
    void change(Topology topology, int one, int other) {
      topology.mend(one, other);
    }
  }
}
