package spbm.lab.testbed;

import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code spbm-lab down}. */
@Command(
    name = "down",
    description = "Ends every process on the testbed's nodes, and removes its namespaces and logs.")
public final class DownCommand implements Runnable {
  @Mixin private NameOption naming;

  @Override
  public void run() {
    if (!Testbed.remove(naming.name)) {
      List<String> others = Testbed.names();
      System.err.printf(
          "No testbed '%s' is up.%s%n",
          naming.name, others.isEmpty() ? "" : " These are: " + String.join(", ", others) + ".");
    }
  }
}
