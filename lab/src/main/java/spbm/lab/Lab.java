package spbm.lab;

import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The {@code spbm-lab} program, which only gathers its subcommands. */
@Command(
    name = "spbm-lab",
    description = "Runs SPBM meshes on one machine: real daemons in namespaces, or simulated.",
    mixinStandardHelpOptions = true,
    subcommands = {
      // One subcommand a line, in the order of the help text.
      CommandLine.HelpCommand.class,
    })
public final class Lab {
  private Lab() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Lab()).execute(arguments));
  }
}
