package spbm.lab.testbed;

import picocli.CommandLine.Command;

/** {@code spbm-lab list}. */
@Command(name = "list", description = "Lists the testbeds that are up.")
public final class ListCommand implements Runnable {
  @Override
  public void run() {
    if (Testbed.names().isEmpty()) {
      System.err.println("No testbed is up; start one with 'spbm-lab up SCENARIO'.");
      return;
    }
    String row = "%-24s %5s  %s%n";
    System.out.printf(row, "name", "nodes", "logs");
    for (String name : Testbed.names()) {
      Folder folder = new Folder(name);
      System.out.printf(
          row, name, folder.hasTopology() ? folder.load().size() : "-", folder.path());
    }
    System.err.println("'spbm-lab map --name NAME NODE' shows a node's map.");
  }
}
