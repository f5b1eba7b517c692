package spbm.daemon.settings;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import spbm.common.Assignment;
import spbm.common.Cli;
import spbm.common.Errors;
import spbm.common.TomlFile;
import spbm.control.client.ControlClient;
import spbm.routing.settings.Setting;
import spbm.routing.settings.Settings;
import spbm.routing.stack.Protocols;

/** The command line of spbmd, and the settings that follow from it and from the settings file. */
@Command(
    name = "spbmd",
    sortOptions = false,
    description = {
      "Carries IP multicast across a mobile ad-hoc mesh.",
      "Settings come from a TOML file, and flags override the file. Only the interface is required."
    },
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:success", "1:a failure at run time", "2:wrong usage or settings"})
public final class SpbmdOptions implements Callable<Integer> {
  private static final String DEFAULT_FILE = "/etc/spbm/spbm.toml";

  @Option(
      names = {"-i", "--interface"},
      paramLabel = "NAME",
      description = "The radio, such as wlan0. Repeat it for more radios, cables or tunnels.")
  private List<String> interfaces = new ArrayList<>();

  @Option(
      names = {"-c", "--config"},
      paramLabel = "FILE",
      description = "The settings file. Default: " + DEFAULT_FILE + ", if it exists.")
  private @Nullable String file;

  @Option(
      names = "--control",
      paramLabel = "SOCKET",
      description = "The control socket. Default: " + ControlClient.DEFAULT_SOCKET + ".")
  private @Nullable String socket;

  @Option(
      names = "--protocol",
      paramLabel = "NAME",
      description = "The routing protocol, the same on every node.")
  private @Nullable String protocol;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Any setting. May be repeated.")
  private List<String> assignments = new ArrayList<>();

  @Option(
      names = "--check",
      description = "Check the settings, print them as understood, and exit.")
  private boolean check;

  @Option(
      names = "--list-settings",
      description = "Print every setting with its default and meaning, and exit.")
  private boolean list;

  private @Nullable Settings chosen;

  /**
   * The settings to run with, or none if the arguments asked for something that is now done.
   *
   * @throws UsageException for wrong arguments or an unreadable file
   * @throws SettingsException for a wrong setting
   */
  public static Optional<Settings> parse(String... arguments) {
    SpbmdOptions options = new SpbmdOptions();
    if (options.takePlain(arguments)) {
      return Optional.of(options.settings());
    }
    options = new SpbmdOptions();
    Cli.runOrThrow(options, arguments);
    return Optional.ofNullable(options.chosen);
  }

  @Override
  public Integer call() {
    if (list) {
      Settings defaults = DaemonSettings.defaults();
      for (Setting<?> setting : defaults.known()) {
        System.out.printf(
            "%-40s # %s%n", SettingsText.line(defaults, setting), setting.description());
      }
    } else if (check) {
      printCheck(settings());
    } else {
      chosen = settings();
    }
    return 0;
  }

  private static void printCheck(Settings settings) {
    for (Setting<?> setting : settings.known()) {
      if (settings.isSet(setting) && !List.of().equals(settings.get(setting))) {
        System.out.println(SettingsText.line(settings, setting));
      }
    }
    for (String doubt : Doubts.about(settings)) {
      System.err.println("spbmd: warning: " + Errors.oneLine(doubt));
    }
    System.out.println("the settings are valid");
  }

  /**
   * Takes the usual command line, pairs of a flag and its value, without the time and memory that
   * loading picocli costs. False for anything else, which picocli then reads or explains.
   */
  private boolean takePlain(String[] arguments) {
    for (int i = 0; i < arguments.length; i += 2) {
      if (i + 1 == arguments.length || arguments[i + 1].startsWith("-")) {
        return false;
      }
      String flag = arguments[i];
      String value = arguments[i + 1];
      if (flag.equals("--set")) {
        assignments.add(value);
      } else if (flag.equals("-i") || flag.equals("--interface")) {
        interfaces.add(value);
      } else if (file == null && (flag.equals("-c") || flag.equals("--config"))) {
        file = value;
      } else if (socket == null && flag.equals("--control")) {
        socket = value;
      } else if (protocol == null && flag.equals("--protocol")) {
        protocol = value;
      } else {
        return false;
      }
    }
    return true;
  }

  private Settings settings() {
    Settings settings = DaemonSettings.defaults();
    // A default file that may exist but cannot be seen is an error, not an empty file.
    if (file != null || !Files.notExists(Path.of(DEFAULT_FILE))) {
      Path path = Path.of(file == null ? DEFAULT_FILE : file);
      settings =
          InterfaceSettings.overlay(settings, TomlFile.read(path, DaemonSettings.FILE_LIMITS));
    }
    for (String each : assignments) {
      settings = InterfaceSettings.overlay(settings, List.of(Assignment.parse(each)));
    }
    List<Assignment> flags = new ArrayList<>();
    if (interfaces.size() == 1) {
      addFlag(flags, DaemonSettings.INTERFACE, interfaces.get(0), "-i");
    } else if (!interfaces.isEmpty()) {
      addFlag(flags, InterfaceSettings.NAMES, interfaces, "-i");
    }
    addFlag(flags, DaemonSettings.CONTROL_SOCKET, socket, "--control");
    addFlag(flags, Protocols.PROTOCOL, protocol, "--protocol");
    settings = InterfaceSettings.overlay(settings, flags);
    DaemonSettings.check(settings);
    return settings;
  }

  private static void addFlag(
      List<Assignment> all, Setting<?> setting, @Nullable Object value, String flag) {
    if (value != null) {
      all.add(new Assignment(setting.key(), value, flag));
    }
  }
}
