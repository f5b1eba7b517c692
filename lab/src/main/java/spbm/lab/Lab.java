package spbm.lab;

import picocli.CommandLine;
import picocli.CommandLine.Command;
import spbm.common.Cli;
import spbm.lab.bench.BenchCommand;
import spbm.lab.simulate.SimulateCommand;
import spbm.lab.study.StudyCommand;
import spbm.lab.testbed.DemoCommand;
import spbm.lab.testbed.DownCommand;
import spbm.lab.testbed.ExecCommand;
import spbm.lab.testbed.LinkCommand;
import spbm.lab.testbed.ListCommand;
import spbm.lab.testbed.MapCommand;
import spbm.lab.testbed.MoveCommand;
import spbm.lab.testbed.UpCommand;
import spbm.routing.settings.SettingsException;

/** The {@code spbm-lab} program, which only gathers its subcommands. */
@Command(
    name = "spbm-lab",
    description = "Runs SPBM meshes on one machine: real daemons in namespaces, or simulated.",
    subcommands = {
      // One subcommand a line, in the order of the help text.
      DemoCommand.class,
      UpCommand.class,
      ListCommand.class,
      ExecCommand.class,
      MapCommand.class,
      MoveCommand.class,
      LinkCommand.Cut.class,
      LinkCommand.Mend.class,
      DownCommand.class,
      SimulateCommand.class,
      StudyCommand.class,
      BenchCommand.class,
      CommandLine.HelpCommand.class,
    })
public final class Lab {
  private Lab() {}

  public static void main(String[] arguments) {
    System.exit(Cli.run(new Lab(), arguments, SettingsException.class));
  }
}
