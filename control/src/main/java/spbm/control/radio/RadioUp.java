package spbm.control.radio;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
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
  private static final Duration POLL = Duration.ofMillis(250);

  /** Without a fixed cell, Linux looks for one for 7 s before it starts its own. */
  private static final int POLLS_WHILE_SEARCHING = 48;

  private static final int POLLS_FOR_FIXED_CELL = 8;
  private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";

  enum Mode {
    AUTO,
    ADHOC,
    MESH
  }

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
      names = "--bssid",
      paramLabel = "MAC",
      description =
          "The ad-hoc cell, or none to share one with a Raspberry Pi. Default: from the name.")
  private @Nullable String bssid;

  @Option(names = "--legacy", description = "Do not ask for 802.11n.")
  private boolean legacy;

  @Option(
      names = "--country",
      paramLabel = "CODE",
      description = "The country whose radio rules apply, such as DE.")
  private @Nullable String country;

  @Option(names = "--dry-run", description = "Print the iw and ip commands, and run none.")
  private boolean dryRun;

  private final Machine machine;
  private final Consumer<String> results;
  private final Consumer<String> warnings;
  private final Runnable pause;

  RadioUp() {
    this(
        new LocalMachine(),
        System.out::println,
        line -> System.err.println("spbmctl: " + line),
        () -> LockSupport.parkNanos(POLL.toNanos()));
  }

  RadioUp(Machine machine, Consumer<String> results, Consumer<String> warnings, Runnable pause) {
    this.machine = machine;
    this.results = results;
    this.warnings = warnings;
    this.pause = pause;
  }

  @Override
  public void run() {
    checkArguments();
    WifiInterface wifi = new WifiInterface(machine, radio);
    String own = address == null ? addressFromMac() : address;
    String region = country == null ? null : country.toUpperCase(Locale.ROOT);
    // A 5 GHz number goes to the driver, which takes it for one of its own channels.
    if (wifi.adapter() == Adapter.MORSE && Network.isLowBand(channel)) {
      HalowScript.lines(radio, name, region, own).forEach(results);
      if (!dryRun) {
        throw new FailureException(
            radio + " is HaLow, which iw cannot set up; run the commands above as root");
      }
      return;
    }
    Network network = network(abilities(wifi));
    Steps steps = new Steps(radio);
    if (region != null) {
      take(Step.of("iw reg set %s", region));
    }
    steps.beforeJoining(network).forEach(this::take);
    boolean masks = wifi.adapter() == Adapter.ATH9K_HTC;
    boolean tookMask = masks && take(steps.rateMask(network));
    if (!network.highThroughput() || !take(steps.join(network).ifPossible())) {
      take(steps.join(network.withoutHighThroughput()));
    }
    boolean tookRate = masks ? tookMask : take(steps.rateProbe(network));
    take(steps.stayAwake());
    steps.address(own).forEach(this::take);
    if (!dryRun) {
      awaitCell(wifi, network);
      report(new Readback(wifi, network, tookRate), network, own);
    }
  }

  private void awaitCell(WifiInterface wifi, Network network) {
    int polls = network.bssid() == null ? POLLS_WHILE_SEARCHING : POLLS_FOR_FIXED_CELL;
    for (; polls > 0 && !network.mesh() && wifi.cell().isEmpty(); polls--) {
      pause.run();
    }
  }

  private void report(Readback readback, Network network, String own) {
    results.accept(
        "%s has joined '%s' in %s mode on channel %s, with address %s"
            .formatted(radio, name, network.mesh() ? "802.11s" : "ad-hoc", channel, own));
    results.accept(readback.summary());
    readback.ignored().forEach(warnings);
  }

  private void checkArguments() {
    require(
        radio.matches("\\w[\\w.@-]{0,14}"),
        "'" + radio + "' is not an interface's name; give one such as wlan0");
    require(
        name.matches("\\P{Cntrl}+") && name.getBytes(StandardCharsets.UTF_8).length <= 32,
        "--name: expected 1 to 32 bytes of text");
    require(
        Network.RATES.contains(rate),
        "--rate: expected one of 1, 2, 5.5, 6, 9, 11, 12, 18, 24, 36, 48, 54");
    require(
        Network.isLowBand(channel)
            || (channel >= 32 && channel <= 177 && channel % 4 == (channel < 149 ? 0 : 1)),
        "--channel: there is no channel "
            + channel
            + "; give 1 to 14, or a 5 GHz channel such as 36 or 149");
    require(
        Network.isLowBand(channel) || Network.RATES.indexOf(rate) >= Network.FIRST_OFDM_RATE,
        "--rate: " + rate + " Mbit/s does not exist at 5 GHz; use 6 or more, but not 11");
    require(
        bssid == null
            || bssid.matches("(?i)none|(?!(00.?){6})\\p{XDigit}[02468ace]([:-]\\p{XDigit}{2}){5}"),
        "--bssid: expected a MAC address whose first byte is even, such as 02:00:00:00:00:01, or none");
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

  /** What the adapter can do, or for a dry run without one, an example. */
  private Machine.Output abilities(WifiInterface wifi) {
    Machine.Output info = wifi.info();
    Optional<String> phy = info.find("^\\s*wiphy (\\d+)");
    if (phy.isPresent()) {
      return machine.run("iw", "phy#" + phy.get(), "info");
    }
    String cause =
        info.exitCode() == Machine.NOT_FOUND
            ? "iw is not installed; install the package iw"
            : radio + " is not a Wi-Fi interface here; 'iw dev' lists those that are";
    if (!dryRun) {
      throw new FailureException(cause);
    }
    warnings.accept("showing an example, since " + cause);
    return new Machine.Output(0, "* IBSS\n* mesh point\n");
  }

  private Network network(Machine.Output abilities) {
    boolean mesh = mode == Mode.MESH || abilities.find("^\\s*\\* (IBSS)$").isEmpty();
    if (mesh && (mode == Mode.ADHOC || abilities.find("^\\s*\\* (mesh point)$").isEmpty())) {
      throw new FailureException(
          mode == Mode.AUTO
              ? "the driver of "
                  + radio
                  + " has neither ad-hoc mode nor 802.11s; use another adapter"
              : "the driver of " + radio + " lacks that mode; try the other --mode on every node");
    }
    if (mesh && bssid != null) {
      warnings.accept("802.11s has no cell, so --bssid has no effect");
    }
    // iw counts bands from 1, and Japan's channel 14 is for 802.11b alone.
    String band = "\tBand " + (Network.isLowBand(channel) ? 1 : 2) + ":";
    boolean highThroughput =
        !legacy
            && channel != 14
            && (mesh || abilities.find("(supports HT-IBSS)").isPresent())
            && WifiInterface.sections(abilities, "\tBand ")
                .anyMatch(each -> each.text().startsWith(band) && each.text().contains("\tHT20"));
    return new Network(name, mesh, channel, rate, mesh ? null : cell(), highThroughput);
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

  /** By default one for each name, so that groups which start apart are one when they meet. */
  private @Nullable String cell() {
    if (bssid != null) {
      return bssid.equalsIgnoreCase("none")
          ? null
          : bssid.toLowerCase(Locale.ROOT).replace('-', ':');
    }
    CRC32 hash = new CRC32();
    hash.update(name.getBytes(StandardCharsets.UTF_8));
    return "02:5b:"
        + HexFormat.ofDelimiter(":")
            .formatHex(ByteBuffer.allocate(4).putInt((int) hash.getValue()).array());
  }

  /** Runs or prints a step, and says whether it went well. */
  private boolean take(Step step) {
    if (dryRun) {
      results.accept(step.shellText());
      return true;
    }
    Machine.Output output = machine.run(step.words().toArray(String[]::new));
    if (!output.succeeded() && !step.optional()) {
      throw new FailureException(
          "'%s' failed: %s; %s"
              .formatted(step.shellText(), output.text().strip(), remedy(output.text())));
    }
    return output.succeeded();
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

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new UsageException(message);
    }
  }
}
