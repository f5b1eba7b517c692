package spbm.common;

import java.io.IOException;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a picocli command the way that all the programs behave. */
public final class Cli {
  private Cli() {}

  /**
   * Runs a command and returns its exit code. It and its subcommands get --help and --version, and
   * any error becomes one line, as {@link Errors#report} says.
   */
  public static int run(Object command, String[] arguments, Class<?>... usageErrors) {
    CommandLine line = commandLine(command);
    try {
      return execute(line, arguments);
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      return Errors.report(line.getCommandName(), e, usageErrors);
    }
  }

  /** As {@link #run}, but what goes wrong is thrown, for a caller that reports errors itself. */
  public static int runOrThrow(Object command, String[] arguments) {
    return execute(commandLine(command), arguments);
  }

  /** The command with its standard options, as man pages and shell completion should show it. */
  public static CommandLine commandLine(Object command) {
    CommandLine line = new CommandLine(command);
    addStandardOptions(line, line.getCommandName() + " " + Version.number());
    // An argument that starts with @ is the user's text, not the name of a file of arguments.
    return line.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
  }

  private static void addStandardOptions(CommandLine line, String version) {
    line.getCommandSpec().version(version);
    if (line.getCommandSpec().findOption("--help") == null) {
      // With picocli's mixin instead, a command that is a method would get the wrong arguments.
      line.getCommandSpec()
          .addOption(
              OptionSpec.builder("-h", "--help")
                  .usageHelp(true)
                  .description("Show this help message and exit.")
                  .build())
          .addOption(
              OptionSpec.builder("-V", "--version")
                  .versionHelp(true)
                  .description("Print version information and exit.")
                  .build());
    }
    line.getSubcommands().values().forEach(each -> addStandardOptions(each, version));
  }

  private static int execute(CommandLine line, String[] arguments) {
    try {
      return line.getExecutionStrategy().execute(line.parseArgs(arguments));
    } catch (ParameterException wrong) {
      throw explain(wrong);
    } catch (CommandLine.ExecutionException wrapper) {
      if (wrapper.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      } else if (wrapper.getCause() instanceof IOException failed) {
        throw new UncheckedIOException(failed);
      }
      throw wrapper;
    }
  }

  private static UsageException explain(ParameterException wrong) {
    String remedy = "see '" + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
    if (wrong instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      remedy = "did you mean '" + unmatched.getSuggestions().get(0) + "'? Or " + remedy;
    }
    return new UsageException(Errors.reason(wrong).replaceFirst("^Error: ", "") + "; " + remedy);
  }
}
