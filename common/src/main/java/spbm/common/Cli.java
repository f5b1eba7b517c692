package spbm.common;

import picocli.CommandLine;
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
    String program = line.getCommandName();
    line.setParameterExceptionHandler((wrong, unused) -> Errors.report(program, explain(wrong)));
    line.setExecutionExceptionHandler(
        (thrown, unused, parsed) -> Errors.report(program, unwrap(thrown), usageErrors));
    try {
      return line.execute(arguments);
    } catch (VirtualMachineError | LinkageError e) {
      return Errors.report(program, e);
    }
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
      line.getCommandSpec().mixinStandardHelpOptions(true);
    }
    line.getSubcommands().values().forEach(each -> addStandardOptions(each, version));
  }

  private static Throwable unwrap(Exception thrown) {
    Throwable cause = thrown.getCause();
    return thrown instanceof CommandLine.ExecutionException && cause != null ? cause : thrown;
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
