package spbm.lab.testbed;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import spbm.common.Assignment;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;

/** {@code spbm-lab up}. */
@Command(
    name = "up",
    description = "Starts a real daemon for each node of a scenario, in network namespaces.")
public final class UpCommand implements Runnable {
  @Parameters(index = "0", paramLabel = "SCENARIO", description = "The scenario file.")
  private Path file = Path.of("");

  @Parameters(
      index = "1..*",
      paramLabel = "ARGUMENT",
      description = "After --, arguments for every spbmd, such as --set http.listen=8080.")
  private List<String> extraArguments = new ArrayList<>();

  @Mixin private NameOption naming;

  @Option(names = "--protocol", paramLabel = "NAME", description = "The routing protocol.")
  private @Nullable String protocol;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Overrides a scenario's key.")
  private List<String> overrides = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draws what the scenario leaves to chance (default: 1).")
  private long seed = 1;

  @Option(
      names = "--follow",
      description =
          "Stays in the foreground and moves the nodes as the scenario says. Takes the testbed"
              + " down at the scenario's end, or on Ctrl-C.")
  private boolean follow;

  @Override
  public void run() {
    Layout layout = readLayout();
    Topology topology = ScenarioTestbed.topology(layout);
    Testbed testbed = Testbed.create(naming.name, topology);
    try {
      System.err.println("Starting " + topology.size() + " daemons.");
      testbed.startDaemons(daemonArguments(layout, testbed));
      printNodes(testbed, topology);
      if (follow) {
        ScenarioTestbed.follow(layout, testbed);
        testbed.close();
      } else {
        testbed.keep();
        printHints(testbed, layout);
      }
    } catch (RuntimeException e) {
      testbed.close();
      throw e;
    }
  }

  private Layout readLayout() {
    Scenario scenario = Scenario.read(file).with(overrides.toArray(String[]::new));
    if (protocol != null) {
      scenario = scenario.with(new Assignment("protocol", protocol, "--protocol"));
    }
    return scenario.layout(seed);
  }

  private List<String> daemonArguments(Layout layout, Testbed testbed) {
    List<String> arguments = new ArrayList<>(ScenarioTestbed.daemonArguments(layout));
    if (layout.scenario().get(ScenarioKeys.SEALED)) {
      String key = testbed.folder().resolve("mesh.key").toString();
      Commands.check(DistPrograms.path("spbmctl"), "keygen", key);
      arguments.addAll(List.of("--set", "security.key_file=" + key));
    }
    arguments.addAll(extraArguments);
    return arguments;
  }

  private static void printNodes(Testbed testbed, Topology topology) {
    System.out.println("node        x        y  mac                ipv4         hears");
    for (TestbedNode node : testbed.nodes()) {
      Topology.Place place = topology.place(node.number());
      System.out.printf(
          Locale.ROOT,
          "%4d %8.1f %8.1f  %s  %-11s  %s%n",
          node.number(),
          place.eastMetres(),
          place.northMetres(),
          node.mac(),
          node.ipv4(),
          topology.describeHeard(node.number()));
    }
  }

  private void printHints(Testbed testbed, Layout layout) {
    if (layout.scenario().topSpeed() > 0) {
      System.err.println("The nodes stay where they start; --follow would move them.");
    }
    System.err.printf(
        "Logs are in %s. Try 'spbm-lab exec%s 0 -- spbmctl status'; end with 'spbm-lab down%2$s'.%n",
        testbed.folder(), naming.asArgument());
    System.err.printf(
        String.join(" ", extraArguments).contains("http.listen")
            ? "'spbm-lab map%s 0' shows node 0's map.%n"
            : "With '-- --set http.listen=8080' after the scenario, 'spbm-lab map%s 0' shows a map.%n",
        naming.asArgument());
  }
}
