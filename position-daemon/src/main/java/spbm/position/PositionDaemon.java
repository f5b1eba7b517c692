package spbm.position;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import spbm.common.Cli;
import spbm.common.Errors;
import spbm.common.UsageException;
import spbm.common.place.PlaceText;
import spbm.common.place.Projection;
import spbm.control.client.ControlClient;
import spbm.position.cot.CotSource;
import spbm.position.feed.SerialStream;
import spbm.position.feed.StateLog;
import spbm.position.feed.TcpFeed;
import spbm.position.fix.Source;
import spbm.position.gpx.GpxFile;
import spbm.position.gpx.Track;
import spbm.position.source.LiveSource;
import spbm.position.source.NmeaSources;

/** The main class of spbm-positiond. */
@Command(
    name = PositionDaemon.NAME,
    sortOptions = false,
    description =
        "Turns a GPS receiver's fixes into the mesh's coordinates, and writes them to spbmd.")
public final class PositionDaemon implements Callable<Integer> {
  static final String NAME = "spbm-positiond";

  private static final double DEFAULT_SIZE_METRES = 16_000;
  private static final double DEFAULT_HOLD_SECONDS = 5;

  @Option(
      names = "--gpsd",
      paramLabel = "HOST:PORT",
      description = "Read from gpsd. This is the default, at localhost:2947.")
  private @Nullable String gpsd;

  @Option(
      names = "--nmea",
      paramLabel = "SOURCE",
      description =
          "Read NMEA 0183 from a serial device, a file, a named pipe, tcp://HOST:PORT, or - for"
              + " standard input.")
  private @Nullable String nmea;

  @Option(names = "--gpx", paramLabel = "FILE", description = "Walk a GPX track, in its own time.")
  private @Nullable Path gpx;

  @Option(
      names = "--cot",
      paramLabel = "ADDRESS:PORT",
      description =
          "Follow the TAK device beside this node, whose reports go to 239.2.3.1:6969 unless it is set otherwise.")
  private @Nullable String cot;

  @Option(
      names = "--cot-device",
      paramLabel = "CALLSIGN",
      description = "With --cot: the callsign or uid to follow (default: the first that is heard).")
  private @Nullable String cotDevice;

  @Option(
      names = "--fixed",
      paramLabel = "LAT,LON",
      description =
          "Stand at one place, such as 49.4875,8.466 or 49:29:15N,8:27:58E. MGRS, UTM and a map's link do too.")
  private @Nullable String fixed;

  @Option(
      names = "--control",
      paramLabel = "SOCKET",
      description = "The control socket of spbmd (default: SPBM_CONTROL, or /run/spbm/control).")
  private Path control = ControlClient.defaultSocket();

  @Option(
      names = "--baud",
      paramLabel = "RATE",
      description = "The serial device's baud rate (default: find it).")
  private @Nullable Integer baud;

  @Option(
      names = "--hold",
      paramLabel = "SECONDS",
      description = "How long a fix holds when no other follows (default: 5, and 90 with --cot).")
  private @Nullable Double hold;

  @Option(names = "--loop", description = "Start a GPX track or an NMEA file over at its end.")
  private boolean loop;

  @Option(
      names = "--print",
      description = "Write every fix as CSV, at full speed and without spbmd.")
  private boolean print;

  @Option(
      names = "--origin",
      paramLabel = "LAT,LON",
      description = "With --print: the area's origin, for the columns x and y.")
  private @Nullable String origin;

  @Option(
      names = "--size",
      paramLabel = "METRES",
      description = "With --print: the side of the area (default: 16000).")
  private @Nullable Double sizeMetres;

  private final StateLog log = new StateLog(line -> System.err.println(NAME + ": " + line));

  public static void main(String[] arguments) {
    System.exit(Cli.run(new PositionDaemon(), arguments));
  }

  @Override
  public Integer call() throws InterruptedException {
    checkOptions();
    if (print) {
      print();
      return 0;
    }
    // A signal is the usual way for a daemon to end, and no failure.
    Thread onSignal = new Thread(() -> Runtime.getRuntime().halt(0));
    Runtime.getRuntime().addShutdownHook(onSignal);
    try (Publisher publisher = new Publisher(control, log)) {
      Tracker tracker = new Tracker(System::nanoTime, holdSeconds());
      new Follower(source(publisher::meshInterfaces), tracker, publisher, new SystemdNotifier(log))
          .run();
      return 0;
    } catch (ExecutionException e) {
      return Errors.report(NAME, Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    }
  }

  private void checkOptions() {
    if (Stream.of(gpsd, nmea, gpx, cot, fixed).filter(Objects::nonNull).count() > 1) {
      throw new UsageException(
          "there can be one source; give one of --gpsd, --nmea, --gpx, --cot, --fixed");
    } else if (cot == null && cotDevice != null) {
      throw new UsageException("--cot-device goes with --cot; add --cot 239.2.3.1:6969");
    } else if (!print && (origin != null || sizeMetres != null)) {
      throw new UsageException(
          "--origin and --size go with --print; otherwise set area.origin and area.size in spbmd");
    }
    checkRange("--hold", hold, 1, 3600);
    checkRange("--size", sizeMetres, 10, 1_000_000);
    checkRange("--baud", baud, 300, 4_000_000);
  }

  private static void checkRange(String option, @Nullable Number value, int least, int most) {
    if (value != null && !(value.doubleValue() >= least && value.doubleValue() <= most)) {
      throw new UsageException(option + " is out of range; give " + least + " to " + most);
    }
  }

  private void print() {
    double size = sizeMetres == null ? DEFAULT_SIZE_METRES : sizeMetres;
    Projection projection =
        origin == null ? null : new Projection(PlaceText.read("--origin", origin), size);
    Writer out =
        new BufferedWriter(
            new OutputStreamWriter(
                new FileOutputStream(FileDescriptor.out), StandardCharsets.US_ASCII));
    List<String> mesh = cot == null ? List.of() : Publisher.meshInterfacesAt(control);
    Source source = source(() -> mesh);
    CsvPrinter printer = new CsvPrinter(out, projection, source.repeatsEpochs());
    source.drain(printer, printer::flush);
    printer.finish(log::say);
  }

  private double holdSeconds() {
    return hold != null ? hold : cot != null ? CotSource.USUAL_HOLD_SECONDS : DEFAULT_HOLD_SECONDS;
  }

  private Source source(Supplier<List<String>> meshInterfaces) {
    if (nmea != null) {
      return NmeaSources.open(nmea, baud == null ? SerialStream.ANY_BAUD : baud, loop, log);
    } else if (gpx != null) {
      return new Track(GpxFile.read(gpx, log::say), loop, log::say);
    } else if (cot != null) {
      return new CotSource(cot, cotDevice, holdSeconds(), meshInterfaces, log);
    } else if (fixed != null) {
      return Track.standingAt(PlaceText.read("--fixed", fixed));
    }
    return LiveSource.gpsd(TcpFeed.gpsd(gpsd == null ? "localhost" : gpsd), log);
  }
}
