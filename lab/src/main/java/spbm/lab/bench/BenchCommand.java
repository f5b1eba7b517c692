package spbm.lab.bench;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import spbm.common.UsageException;
import spbm.common.Version;
import spbm.control.client.Json;
import spbm.routing.stack.Protocols;

/** {@code spbm-lab bench}. */
@Command(
    name = "bench",
    sortOptions = false,
    description = {
      "Measures real daemons in network namespaces, and prints a table and a line of JSON.",
      "It needs root, a machine that does nothing else, and ten minutes or more for all parts."
    })
public final class BenchCommand implements Runnable {
  private static final int MAX_ROUNDS = 100;
  private static final double MIN_SECONDS = 0.1;
  private static final double MAX_SECONDS = 60;

  private enum Part {
    RELAY(RelayCost::open),
    KEY(RelayCost::sealed),
    MEMORY(FullMemory::measure),
    RATE(HighestRate::measure),
    DELAY(RelayDelay::measure),
    TIMERS(TimerLateness::measure),
    REST(RestCost::measure),
    START(StartTime::measure),
    POSITIOND(PositionMemory::measure),
    GROWTH(Growth::measure),
    SIMULATOR(SimulatorSpeed::measure),
    UNICAST(UnicastCost::measure),
    SCALE(SimulatorScale::measure);

    private final Function<BenchOptions, List<Figure>> measure;

    Part(Function<BenchOptions, List<Figure>> measure) {
      this.measure = measure;
    }

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Spec private CommandSpec spec;

  @Option(
      names = "--peer",
      paramLabel = "PATH",
      description = "An nrlsmf binary to measure in turns with spbmd.")
  private @Nullable Path peer;

  @Option(
      names = "--release",
      paramLabel = "DIST",
      description = "The dist/ folder of another release to measure in turns with this one.")
  private @Nullable Path release;

  @Option(
      names = "--ns2",
      paramLabel = "FOLDER",
      description =
          "Times the simulator against ns-2. The folder has 100-nodes.movement and scripts/flood.tcl.")
  private @Nullable Path ns2;

  @Option(
      names = "--only",
      paramLabel = "PART",
      split = ",",
      description =
          "Of relay, key, memory, rate, delay, timers, rest, start, positiond, growth and simulator."
              + " Two run only when named: unicast, beside babeld, and scale, with 5,000 nodes.")
  private List<String> only = new ArrayList<>();

  @Option(names = "--protocol", paramLabel = "NAME", description = "The routing protocol.")
  private @Nullable String protocol;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting of every daemon.")
  private List<String> assignments = new ArrayList<>();

  @Option(names = "--rounds", paramLabel = "N", description = "Samples of each figure. Default: 5.")
  private int rounds = 5;

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "The length of a sample. Default: 2.")
  private double seconds = 2;

  @Option(names = "--json", description = "Prints only the JSON.")
  private boolean json;

  @Override
  public void run() {
    BenchOptions plan = plan();
    String protocolName = plan.nodeSettings().get(Protocols.PROTOCOL);
    List<Figure> figures = new ArrayList<>();
    for (Part part : parts()) {
      spec.commandLine().getErr().println("measuring: " + part.word());
      figures.addAll(part.measure.apply(plan));
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("version", Version.number());
    fields.put("protocol", protocolName);
    fields.put("java", System.getProperty("java.version"));
    fields.put("kernel", System.getProperty("os.version"));
    fields.put("architecture", System.getProperty("os.arch"));
    fields.put("cores", Runtime.getRuntime().availableProcessors());
    fields.put("figures", BenchReport.fields(figures));
    PrintWriter out = spec.commandLine().getOut();
    out.println((json ? "" : BenchReport.table(figures) + "\n\n") + Json.write(fields));
    out.flush();
  }

  private BenchOptions plan() {
    if (peer != null && !(Files.isRegularFile(peer) && Files.isExecutable(peer))) {
      throw new UsageException(
          peer + " is not a program; give --peer the path of an nrlsmf binary");
    } else if (release != null && !Files.isExecutable(release.resolve("bin/spbmd"))) {
      throw new UsageException(release + " has no bin/spbmd; give --release a dist/ folder");
    } else if (rounds < 1 || rounds > MAX_ROUNDS) {
      throw new UsageException("--rounds is " + rounds + "; give 1 to " + MAX_ROUNDS);
    } else if (!(seconds >= MIN_SECONDS && seconds <= MAX_SECONDS)) {
      throw new UsageException("--seconds is " + seconds + "; give 0.1 to 60");
    } else if (ns2 != null) {
      SimulatorSpeed.check(ns2);
    }
    List<String> all = new ArrayList<>(assignments);
    if (protocol != null) {
      all.add("protocol=" + protocol);
    }
    return new BenchOptions(
        peer, release == null ? null : release.toAbsolutePath(), ns2, all, rounds, seconds);
  }

  private List<Part> parts() {
    if (only.isEmpty()) {
      return Stream.of(Part.values())
          .filter(part -> part != Part.SCALE && part != Part.UNICAST)
          .filter(part -> part != Part.SIMULATOR || ns2 != null)
          .toList();
    }
    List<Part> parts = only.stream().map(BenchCommand::part).distinct().toList();
    if (parts.contains(Part.SIMULATOR) && ns2 == null) {
      throw new UsageException("the part 'simulator' needs a scenario; add --ns2 FOLDER");
    }
    return parts;
  }

  private static Part part(String word) {
    List<String> words = Stream.of(Part.values()).map(Part::word).toList();
    int index = words.indexOf(word.strip().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new UsageException(
          "there is no part '" + word + "'; choose from " + String.join(", ", words));
    }
    return Part.values()[index];
  }
}
