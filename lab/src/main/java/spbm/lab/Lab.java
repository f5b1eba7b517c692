package spbm.lab;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import spbm.common.Cli;
import spbm.lab.sim.SimulateCommand;
import spbm.routing.settings.SettingsException;

/** The {@code spbm-lab} program, which only gathers its subcommands. */
@Command(
    name = "spbm-lab",
    description = "Runs SPBM meshes on one machine: real daemons in namespaces, or simulated.",
    subcommands = {
      // One subcommand a line, in the order of the help text.
      SimulateCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Lab {
  private Lab() {}

  public static void main(String[] arguments) {
    System.exit(Cli.run(new Lab(), arguments, SettingsException.class));
  }
}
