package spbm.packaging;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.codegen.docgen.manpage.ManPageGenerator;
import spbm.common.Cli;

/** Writes each program's manual pages as AsciiDoc into one folder, and completion into another. */
public final class Manuals {
  private static final List<String> COMMANDS =
      List.of(
          "spbm.daemon.settings.SpbmdOptions",
          "spbm.control.Spbmctl",
          "spbm.position.PositionDaemon",
          "spbm.lab.Lab");

  private Manuals() {}

  public static void main(String[] arguments) throws Exception {
    for (String name : COMMANDS) {
      CommandLine line = Cli.commandLine(CommandLine.defaultFactory().create(Class.forName(name)));
      String program = line.getCommandName();
      // The script is sourced, so it needs no first line that names an interpreter.
      String completion = AutoComplete.bash(program, line).replaceFirst("^#!.*\n", "");
      Files.writeString(Path.of(arguments[1], program), completion);
      ManPageGenerator.generateManPage(
          Path.of(arguments[0]).toFile(), null, new boolean[0], true, line.getCommandSpec());
    }
  }
}
