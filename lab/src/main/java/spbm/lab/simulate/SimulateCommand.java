package spbm.lab.simulate;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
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
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.UsageException;
import spbm.control.client.Json;
import spbm.lab.scenario.Layout;
import spbm.lab.scenario.Scenario;
import spbm.lab.scenario.ScenarioKeys;
import spbm.lab.scenario.ScenarioWarnings;
import spbm.lab.sim.Simulation;
import spbm.lab.sim.results.Measure;
import spbm.lab.sim.results.Numbers;
import spbm.lab.sim.results.Result;

/** {@code spbm-lab simulate}. */
@Command(
    name = "simulate",
    description =
        "Runs the daemon's routers over a simulated radio, and prints what they achieved.")
public final class SimulateCommand implements Runnable {
  private static final int DIGITS = 6;
  private static final String ROW = "%-30s %12s%n";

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

  @Option(
      names = "--replay",
      paramLabel = "FILE.html",
      description = "Writes a page that shows the nodes moving, and each packet's tree.")
  private @Nullable Path replay;

  @Option(names = "--pcap", paramLabel = "FILE", description = "Writes every frame, for Wireshark.")
  private @Nullable Path pcap;

  @Override
  public void run() {
    Scenario scenario = Scenario.read(file).with(overrides.toArray(String[]::new));
    if (protocol != null) {
      scenario = scenario.with(new Assignment("protocol", protocol, "--protocol"));
    }
    Simulation simulation = new Simulation(scenario, seed);
    ScenarioWarnings.of(simulation.layout()).forEach(spec.commandLine().getErr()::println);
    Result result = runAndRecord(simulation);
    PrintWriter out = spec.commandLine().getOut();
    if (json) {
      out.println(Json.write(fields(simulation.layout(), result)));
    } else {
      printTable(out, simulation.layout(), result);
    }
    out.flush();
  }

  /** The files are opened first, so that a wrong name does not cost a whole run. */
  private Result runAndRecord(Simulation simulation) {
    List<Path> inUse = new ArrayList<>(List.of(file));
    Scenario scenario = simulation.layout().scenario();
    for (String read :
        List.of(scenario.get(ScenarioKeys.TRACE), scenario.get(ScenarioKeys.LINKS))) {
      inUse.addAll(List.of(Path.of(read), file.resolveSibling(read)));
    }
    try (OutputStream frames = create(pcap, "--pcap", inUse);
        OutputStream page = create(replay, "--replay", inUse)) {
      if (pcap != null) {
        simulation.observe(new Pcap(frames));
      }
      return replay == null ? simulation.finish() : Replay.record(simulation, page);
    } catch (IOException e) {
      throw new FailureException(
          "cannot write the recording: " + Errors.reason(e) + "; make room, or shorten the run", e);
    }
  }

  private static OutputStream create(@Nullable Path target, String option, List<Path> inUse) {
    if (target == null) {
      return OutputStream.nullOutputStream();
    }
    try {
      for (Path other : inUse) {
        if (Files.isRegularFile(target) && Files.exists(other) && Files.isSameFile(target, other)) {
          throw new UsageException(option + " would overwrite " + other + "; give another name");
        }
      }
      inUse.add(target);
      return new BufferedOutputStream(Files.newOutputStream(target), 1 << 16);
    } catch (IOException e) {
      throw new FailureException(
          "cannot write " + target + ": " + Errors.reason(e) + "; give " + option + " another name",
          e);
    }
  }

  private static Map<String, Object> fields(Layout layout, Result result) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("protocol", layout.scenario().protocol().name());
    fields.put("seed", layout.seed());
    fields.put("nodes", layout.nodeCount());
    fields.putAll(fields(result.measures()));
    Map<String, Object> flows = new LinkedHashMap<>();
    result.flows().forEach((name, measures) -> flows.put(name, fields(measures)));
    fields.put("flows", flows);
    fields.put("counters", result.counters());
    return fields;
  }

  private static Map<String, Object> fields(Map<Measure, Double> measures) {
    Map<String, Object> fields = new LinkedHashMap<>();
    measures.forEach(
        (measure, value) ->
            fields.put(measure.key(), value.isNaN() ? null : Numbers.round(value, DIGITS)));
    return fields;
  }

  private static void printMeasures(PrintWriter out, Map<Measure, Double> measures) {
    measures.forEach(
        (measure, value) -> {
          if (!value.isNaN()) {
            out.printf(ROW, measure.key(), Numbers.text(value, DIGITS));
          }
        });
  }

  private static void printTable(PrintWriter out, Layout layout, Result result) {
    out.printf(ROW, "protocol", layout.scenario().protocol().name());
    out.printf(ROW, "seed", layout.seed());
    out.printf(ROW, "nodes", layout.nodeCount());
    printMeasures(out, result.measures());
    result
        .flows()
        .forEach(
            (name, measures) -> {
              out.printf("%nflow %s%n", name);
              printMeasures(out, measures);
            });
    out.printf("%nrouter counters that are not zero%n");
    result
        .counters()
        .forEach(
            (key, value) -> {
              if (value != 0) {
                out.printf(ROW, key, value);
              }
            });
  }
}
