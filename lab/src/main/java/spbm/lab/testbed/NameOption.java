package spbm.lab.testbed;

import picocli.CommandLine.Option;

/** Which of several testbeds a command means. */
final class NameOption {
  private static final String DEFAULT = "lab";

  @Option(
      names = "--name",
      paramLabel = "NAME",
      description = "The testbed's name, if several are up at once (default: " + DEFAULT + ").")
  String name = DEFAULT;

  /** The words that later commands need to mean the same testbed. */
  String asArgument() {
    return name.equals(DEFAULT) ? "" : " --name " + name;
  }
}
