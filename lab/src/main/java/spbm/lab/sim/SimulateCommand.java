package spbm.lab.sim;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import spbm.common.Assignment;
import spbm.control.Json;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;

/** {@code spbm-lab simulate}. */
@Command(
    name = "simulate",
    description =
        "Runs the daemon's routers over a simulated radio, and prints what they achieved.")
public final class SimulateCommand implements Runnable {
  private static final int DIGITS = 6;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "SCENARIO", description = "A scenario file.")
  private Path file = Path.of("");

  @Option(names = "--protocol", paramLabel = "NAME", description = "The routing protocol.")
  private @Nullable String protocol;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draws places, movement and every other chance. Default: 1.")
  private long seed = 1;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key of the scenario, or a setting of the routers.")
  private List<String> overrides = new ArrayList<>();

  @Option(names = "--json", description = "Prints one JSON object.")
  private boolean json;

  @Override
  public void run() {
    Scenario scenario = Scenario.read(file).with(overrides.toArray(String[]::new));
    if (protocol != null) {
      scenario = scenario.with(new Assignment("protocol", protocol, "--protocol"));
    }
    Simulation simulation = new Simulation(scenario, seed);
    Result result = simulation.finish();
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(Json.write(fields(simulation.layout(), result)));
    } else {
      printTable(out, simulation.layout(), result);
    }
    out.flush();
  }

  private static Map<String, Object> fields(Layout layout, Result result) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("protocol", layout.scenario().protocol().name());
    fields.put("seed", layout.seed());
    fields.put("nodes", layout.nodeCount());
    result
        .measures()
        .forEach(
            (measure, value) ->
                fields.put(measure.key(), value.isNaN() ? null : Numbers.round(value, DIGITS)));
    fields.put("counters", result.counters());
    return fields;
  }

  private static void printTable(PrintWriter out, Layout layout, Result result) {
    String row = "%-30s %12s%n";
    out.printf(row, "protocol", layout.scenario().protocol().name());
    out.printf(row, "seed", layout.seed());
    out.printf(row, "nodes", layout.nodeCount());
    result
        .measures()
        .forEach(
            (measure, value) -> {
              if (!value.isNaN()) {
                out.printf(row, measure.key(), Numbers.text(value, DIGITS));
              }
            });
    out.printf("%nrouter counters that are not zero%n");
    result
        .counters()
        .forEach(
            (key, value) -> {
              if (value != 0) {
                out.printf(row, key, value);
              }
            });
  }
}
