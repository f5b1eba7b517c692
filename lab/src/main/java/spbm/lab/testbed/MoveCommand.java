package spbm.lab.testbed;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import spbm.common.UsageException;
import spbm.routing.geo.Position;

/** {@code spbm-lab move}. */
@Command(name = "move", description = "Moves a node of the testbed; its links and position follow.")
public final class MoveCommand implements Runnable {
  @Mixin private NameOption naming;

  @Parameters(index = "0", paramLabel = "NODE", description = "The node's number, from 0.")
  private int node;

  @Parameters(index = "1", paramLabel = "X", description = "Metres east, as in the scenario.")
  private double eastMetres;

  @Parameters(index = "2", paramLabel = "Y", description = "Metres north, as in the scenario.")
  private double northMetres;

  @Override
  public void run() {
    if (!Double.isFinite(eastMetres) || !Double.isFinite(northMetres)) {
      throw new UsageException("X and Y must be finite; give metres, such as 'move 0 250 100'");
    }
    Testbed testbed = Testbed.open(naming.name);
    testbed.move(node, eastMetres, northMetres);
    Topology topology = testbed.topology();
    boolean placed = topology.position(node) != Position.NONE;
    System.out.printf(
        "node %d hears %s%s%n",
        node, topology.describeHeard(node), placed ? "" : "; it has no position here");
  }
}
