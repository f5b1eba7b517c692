package spbm.lab.testbed;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code spbm-lab exec}. */
@Command(
    name = "exec",
    showEndOfOptionsDelimiterInUsageHelp = true,
    description = "Runs a command on a node of the testbed, and exits with its exit code.")
public final class ExecCommand implements Callable<Integer> {
  @Mixin private NameOption naming;

  @Parameters(index = "0", paramLabel = "NODE", description = "The node's number, from 0.")
  private int node;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "COMMAND",
      description = "The program and its arguments. spbmctl finds the node's daemon by itself.")
  private List<String> words = new ArrayList<>();

  @Override
  public Integer call() throws InterruptedException {
    Process process =
        Commands.start(Testbed.open(naming.name).node(node).command(words).inheritIO());
    // A JVM cannot replace itself with the command, so it passes on the order to stop.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(process)));
    return process.waitFor();
  }

  private static void stop(Process process) {
    process.toHandle().destroy();
    process.onExit().completeOnTimeout(process, 5, TimeUnit.SECONDS).join();
  }
}
