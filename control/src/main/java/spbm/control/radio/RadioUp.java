package spbm.control.radio;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import spbm.common.FailureException;
import spbm.common.UsageException;
import spbm.control.machine.LocalMachine;
import spbm.control.machine.Machine;

/** {@code spbmctl radio up}: makes a Wi-Fi interface a plain link to all radios in range. */
@Command(
    name = "up",
    sortOptions = false,
    description = {
      "Put an interface into ad-hoc mode or, if its driver lacks that, into 802.11s with its own forwarding off.",
      "Give every node the same name, channel and mode. It needs root."
    })
public final class RadioUp implements Runnable {
  private static final List<String> RATES =
      List.of("1", "2", "5.5", "6", "9", "11", "12", "18", "24", "36", "48", "54");
  private static final List<String> RATES_OF_2_4_GHZ_ONLY = List.of("1", "2", "5.5", "11");
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

  enum Mode {
    AUTO,
    ADHOC,
    MESH
  }

  /** A command, and whether the radio is of use without it. */
  private record Step(List<String> words, boolean optional) {}

  @Parameters(paramLabel = "INTERFACE", description = "The Wi-Fi interface, such as wlan0.")
  private String radio = "";

  @Option(names = "--name", paramLabel = "NAME", description = "The network's name. Default: spbm.")
  private String name = "spbm";

  @Option(
      names = "--channel",
      paramLabel = "NUMBER",
      description = "1 to 14, or a 5 GHz channel such as 36. Default: 1.")
  private int channel = 1;

  @Option(
      names = "--rate",
      paramLabel = "MBIT",
      description = "The rate of broadcast frames, Mbit/s. Lower reaches farther. Default: 6.")
  private String rate = "6";

  @Option(
      names = "--address",
      paramLabel = "ADDRESS/BITS",
      description = "This node's own address, or none. Default: 10.A.B.C/8 from the MAC address.")
  private @Nullable String address;

  @Option(
      names = "--mode",
      paramLabel = "MODE",
      description = "adhoc, mesh (802.11s) or auto. Default: auto.")
  private Mode mode = Mode.AUTO;

  @Option(
      names = "--country",
      paramLabel = "CODE",
      description = "The country whose radio rules apply, such as DE.")
  private @Nullable String country;

  @Option(names = "--dry-run", description = "Print the iw and ip commands, and run none.")
  private boolean dryRun;

  private final Machine machine;
  private final Consumer<String> results;

  RadioUp() {
    this(new LocalMachine(), System.out::println);
  }

  RadioUp(Machine machine, Consumer<String> results) {
    this.machine = machine;
    this.results = results;
  }

  @Override
  public void run() {
    checkArguments();
    Mode chosen = chooseMode();
    String own = address == null ? addressFromMac() : address;
    for (Step step : steps(chosen, own)) {
      if (dryRun) {
        results.accept(shellText(step.words()));
      } else {
        take(step);
      }
    }
    if (!dryRun) {
      results.accept(
          radio
              + " has joined '"
              + name
              + "' in "
              + (chosen == Mode.MESH ? "802.11s" : "ad-hoc")
              + " mode on channel "
              + channel
              + ", with address "
              + own);
    }
  }

  private List<Step> steps(Mode chosen, String own) {
    String megahertz = String.valueOf(frequencyMegahertz());
    List<Step> steps = new ArrayList<>();
    if (country != null) {
      steps.add(step("iw", "reg", "set", country.toUpperCase(Locale.ROOT)));
    }
    // Going down also leaves any network, so the command can be repeated.
    steps.add(step("ip", "link", "set", "dev", radio, "down"));
    // The kernel's own 802.11 stack lets only a station change this. Others want it after the join.
    Step stayAwake = new Step(List.of("iw", "dev", radio, "set", "power_save", "off"), true);
    steps.add(new Step(List.of("iw", "dev", radio, "set", "type", "managed"), true));
    steps.add(stayAwake);
    steps.add(step("iw", "dev", radio, "set", "type", chosen == Mode.MESH ? "mp" : "ibss"));
    steps.add(step("ip", "link", "set", "dev", radio, "up"));
    if (chosen == Mode.MESH) {
      steps.add(
          step(
              "iw",
              "dev",
              radio,
              "mesh",
              "join",
              name,
              "freq",
              megahertz,
              "NOHT",
              "mcast-rate",
              rate,
              "mesh_fwding=0",
              "mesh_nolearn=1"));
    } else {
      steps.add(
          step(
              "iw",
              "dev",
              radio,
              "ibss",
              "join",
              name,
              megahertz,
              "fixed-freq",
              cell(),
              "mcast-rate",
              rate));
    }
    steps.add(stayAwake);
    if (!own.equals("none")) {
      // Programs would go on sending from an earlier address.
      String family = own.contains(":") ? "-6" : "-4";
      steps.add(step("ip", family, "address", "flush", "dev", radio, "scope", "global"));
      steps.add(step("ip", "address", "replace", own, "dev", radio));
    }
    return steps;
  }

  private void checkArguments() {
    require(
        radio.matches("\\w[\\w.@-]{0,14}"),
        "'" + radio + "' is not an interface's name; give one such as wlan0");
    require(
        name.matches("\\P{Cntrl}+") && name.getBytes(StandardCharsets.UTF_8).length <= 32,
        "--name: expected 1 to 32 bytes of text");
    require(RATES.contains(rate), "--rate: expected one of " + String.join(", ", RATES));
    require(
        frequencyMegahertz() < 5000 || !RATES_OF_2_4_GHZ_ONLY.contains(rate),
        "--rate: " + rate + " Mbit/s does not exist at 5 GHz; use 6 or more, but not 11");
    require(
        country == null || country.matches("[A-Za-z]{2}"),
        "--country: expected two letters, such as DE");
    require(
        address == null
            || address.matches(
                "none|("
                    + OCTET
                    + "\\.){3}"
                    + OCTET
                    + "/(3[0-2]|[12]?\\d)|\\p{XDigit}*:[\\p{XDigit}:]+/(12[0-8]|1[01]\\d|\\d?\\d)"),
        "--address: expected an address with its prefix length, such as 10.77.0.1/16, or none");
  }

  private int frequencyMegahertz() {
    if (channel >= 1 && channel <= 14) {
      return channel == 14 ? 2484 : 2407 + 5 * channel;
    }
    require(
        channel >= 32 && channel <= 177 && channel % 4 == (channel < 149 ? 0 : 1),
        "--channel: there is no channel "
            + channel
            + "; give 1 to 14, or a 5 GHz channel such as 36 or 149");
    return 5000 + 5 * channel;
  }

  private Mode chooseMode() {
    Machine.Output info = machine.run("iw", "dev", radio, "info");
    Optional<String> phy = info.find("^\\s*wiphy (\\d+)");
    if (phy.isEmpty()) {
      String cause =
          info.exitCode() == Machine.NOT_FOUND
              ? "iw is not installed; install the package iw"
              : radio + " is not a Wi-Fi interface here; 'iw dev' lists those that are";
      if (!dryRun) {
        throw new FailureException(cause);
      }
      System.err.println("spbmctl: showing an example, since " + cause);
      return mode == Mode.AUTO ? Mode.ADHOC : mode;
    }
    Machine.Output abilities = machine.run("iw", "phy#" + phy.get(), "info");
    if (mode != Mode.MESH && abilities.find("^\\s*\\* (IBSS)$").isPresent()) {
      return Mode.ADHOC;
    } else if (mode != Mode.ADHOC && abilities.find("^\\s*\\* (mesh point)$").isPresent()) {
      return Mode.MESH;
    }
    throw new FailureException(
        mode == Mode.AUTO
            ? "the driver of " + radio + " has neither ad-hoc mode nor 802.11s; use another adapter"
            : "the driver of " + radio + " lacks that mode; try the other --mode on every node");
  }

  private String addressFromMac() {
    String end =
        machine
            .run("ip", "-o", "link", "show", "dev", radio)
            .find("link/ether [\\p{XDigit}:]{9}([\\p{XDigit}:]{8})")
            .orElse("00:00:01");
    // The first and the last address of a network are not for hosts.
    int host = Math.max(1, Math.min(0xfffffe, Integer.parseInt(end.replace(":", ""), 16)));
    return "10." + (host >> 16) + "." + (host >> 8 & 255) + "." + (host & 255) + "/8";
  }

  /**
   * A fixed cell for each name, so that groups which start apart are one network when they meet.
   */
  private String cell() {
    CRC32 hash = new CRC32();
    hash.update(name.getBytes(StandardCharsets.UTF_8));
    return "02:5b:"
        + HexFormat.ofDelimiter(":")
            .formatHex(ByteBuffer.allocate(4).putInt((int) hash.getValue()).array());
  }

  private void take(Step step) {
    Machine.Output output = machine.run(step.words().toArray(String[]::new));
    if (!output.succeeded() && !step.optional()) {
      throw new FailureException(
          "'"
              + shellText(step.words())
              + "' failed: "
              + output.text().strip()
              + "; "
              + remedy(output.text()));
    }
  }

  private String remedy(String error) {
    if (error.contains("not permitted")) {
      return "run this with sudo";
    } else if (error.contains("RF-kill")) {
      return "run 'sudo rfkill unblock wifi', and check the radio's switch";
    } else if (error.contains("Invalid argument")) {
      return "the channel may be barred here, so set --country or try another --channel";
    }
    return "another program may hold the radio, so run 'spbmctl doctor -i " + radio + "'";
  }

  private static Step step(String... words) {
    return new Step(List.of(words), false);
  }

  private static String shellText(List<String> words) {
    return words.stream()
        .map(word -> word.matches("[\\w.:/=@-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .collect(Collectors.joining(" "));
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new UsageException(message);
    }
  }
}
