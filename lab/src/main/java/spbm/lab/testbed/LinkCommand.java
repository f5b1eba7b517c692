package spbm.lab.testbed;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code spbm-lab cut} and {@code spbm-lab mend}. */
public abstract class LinkCommand implements Runnable {
  @Mixin private NameOption naming;

  @Parameters(index = "0", paramLabel = "NODE", description = "One end of the link.")
  private int one;

  @Parameters(index = "1", paramLabel = "OTHER", description = "Its other end.")
  private int other;

  @Option(names = "--cable", description = "Means their cable or tunnel, not their radios.")
  private boolean cable;

  private final boolean works;

  private LinkCommand(boolean works) {
    this.works = works;
  }

  @Override
  public void run() {
    Testbed testbed = Testbed.open(naming.name);
    int first = testbed.node(one).number();
    int second = testbed.node(other).number();
    if (cable) {
      testbed.setPlugged(first, second, works);
      return;
    }
    testbed.change(works ? now -> now.mend(first, second) : now -> now.cut(first, second));
    for (int node : List.of(one, other)) {
      System.out.println("node " + node + " hears " + testbed.topology().describeHeard(node));
    }
  }

  /** Blocks a link. */
  @Command(name = "cut", description = "Keeps two nodes of the testbed from hearing each other.")
  public static final class Cut extends LinkCommand {
    public Cut() {
      super(false);
    }
  }

  /** Frees a link. */
  @Command(name = "mend", description = "Undoes a cut between two nodes of the testbed.")
  public static final class Mend extends LinkCommand {
    public Mend() {
      super(true);
    }
  }
}
