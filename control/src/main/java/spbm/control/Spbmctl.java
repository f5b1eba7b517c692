package spbm.control;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import spbm.common.Cli;
import spbm.common.Errors;
import spbm.common.FailureException;
import spbm.common.UsageException;
import spbm.control.client.ControlClient;
import spbm.control.client.ControlException;
import spbm.control.client.Json;
import spbm.control.doctor.Doctor;
import spbm.control.doctor.Finding;
import spbm.control.machine.LocalMachine;
import spbm.control.radio.RadioCommand;
import spbm.control.terminal.MeshPlaces;
import spbm.control.terminal.TerminalViews;

/** The command line for the control socket, and for setting a node up. */
@Command(
    name = "spbmctl",
    description = "Asks and tells a running spbmd, and sets a node up.",
    subcommands = {RadioCommand.class},
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {"0:success", "1:a failure at run time", "2:wrong usage"})
public final class Spbmctl {
  @Option(
      names = "--control",
      paramLabel = "SOCKET",
      scope = ScopeType.INHERIT,
      description =
          "The control socket. Default: SPBM_CONTROL, or " + ControlClient.DEFAULT_SOCKET + ".")
  private Path socket = ControlClient.defaultSocket();

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print results as JSON.")
  private boolean json;

  public static void main(String[] arguments) {
    System.exit(Cli.run(new Spbmctl(), arguments));
  }

  @Command(
      description = "Show the version, protocol, interface, area, square, uptime and warnings.")
  void status() {
    show("status", TerminalViews::status);
  }

  @Command(description = "Show every node of the mesh, with its name, place, groups and links.")
  void nodes(
      @Option(names = "--links", description = "On a terminal, show the links however many.")
          boolean allLinks) {
    show("nodes", views -> views.nodes(allLinks));
  }

  @Command(description = "Show who sends what, and each flow's share of the airtime.")
  void flows() {
    show("flows", TerminalViews::flows);
  }

  @Command(
      aliases = "neighbourtable",
      description = "Show each neighbour with its position, distance and age.")
  void neighbortable() {
    show("neighbortable", TerminalViews::neighbours);
  }

  @Command(description = "Show the local and the global member table.")
  void membertable() {
    show("membertable", TerminalViews::members);
  }

  @Command(description = "Show every counter.")
  void stats() {
    query("read stats");
  }

  @Command(description = "Show the settings in force.")
  void config() {
    query("read config");
  }

  @Command(
      description = "Show or set the node's position.",
      modelTransformer = SouthernPlaces.class)
  void pos(
      @Parameters(
              paramLabel = "VALUE",
              arity = "0..*",
              description =
                  "A place such as 49.4875,8.4660, or X and Y in hexadecimal; then optionally the"
                      + " seconds for which it holds. Or none.")
          @Nullable List<String> value) {
    if (value == null) {
      show("pos", TerminalViews::position);
    } else if (MeshPlaces.isCoordinates(String.join(" ", value))) {
      change("pos", List.of(String.join(" ", value)));
    } else {
      MeshPlaces places = new MeshPlaces(ask(client -> client.readJson("status")));
      change("pos", List.of(places.toCoordinates(value)));
    }
  }

  @Command(description = "Join groups with no socket open, or show the node's groups.")
  void join(
      @Parameters(paramLabel = "GROUP", arity = "0..*", description = "A multicast address.")
          @Nullable List<String> groups) {
    if (groups == null) {
      show("join", TerminalViews::groups);
    } else {
      change("join", groups);
    }
  }

  @Command(description = "Leave groups that were joined with join or groups.join.")
  void leave(
      @Parameters(paramLabel = "GROUP", arity = "1..*", description = "A multicast address.")
          List<String> groups) {
    change("leave", groups);
  }

  @Command(description = "Show the control socket's entries.")
  void list() {
    query("list");
  }

  @Command(description = "Print changes as they happen, until interrupted.")
  void watch() {
    try (ControlClient client = ControlClient.connect(socket)) {
      client.stream(
          inForm("watch"),
          line -> {
            System.out.println(line);
            if (System.out.checkError()) {
              // The reader has left, as `head` does.
              System.exit(0);
            }
          });
    }
  }

  @Command(description = "Show which members of a group answer, by which hops and how fast.")
  void trace(
      @Parameters(paramLabel = "GROUP", description = "A multicast address.") String group,
      @Option(
              names = "--wait",
              paramLabel = "SECONDS",
              defaultValue = "2",
              description = "How long to collect answers, up to 20. Default: 2.")
          String seconds) {
    String request = "trace " + group + " " + seconds;
    List<String> lines =
        forPerson()
            ? print(
                client ->
                    new TerminalViews(client)
                        .trace(Json.parse(client.request(request + " json").get(0))))
            : print(client -> client.request(inForm(request)));
    if (json ? Json.parse(lines.get(0)).objects("members").isEmpty() : lines.isEmpty()) {
      throw new FailureException(
          "no other member of "
              + group
              + " answered; check that one has joined, and run spbmctl doctor");
    }
  }

  @Command(
      description =
          "Check what goes wrong in practice, and print each remedy. Exits 1 if it finds a problem.")
  int doctor(
      @Option(
              names = {"-i", "--interface"},
              paramLabel = "NAME",
              description = "The radio. Default: the daemon's.")
          @Nullable String radio) {
    List<Finding> findings = Doctor.examine(new LocalMachine(), socket, radio);
    if (json) {
      System.out.println(
          Json.write(Map.of("checks", findings.stream().map(Finding::fields).toList())));
    } else {
      findings.forEach(finding -> System.out.println(finding.text()));
    }
    return findings.stream().anyMatch(each -> each.result() == Finding.Result.PROBLEM) ? 1 : 0;
  }

  @Command(description = "Write a new mesh key. It needs no daemon, and never replaces a file.")
  void keygen(@Parameters(paramLabel = "FILE", description = "The key file to make.") Path file) {
    KeyGenerator.write(file);
    System.err.println(
        "wrote " + file + "; copy it to every node with mode 0600, and set security.key_file");
  }

  /** Lets -33.86,151.21 pass as a value, though it starts like an option. */
  static final class SouthernPlaces implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
      command.parser().unmatchedOptionsArePositionalParams(true);
      return command;
    }
  }

  private void query(String request) {
    print(client -> client.request(inForm(request)));
  }

  private void show(String entry, Function<TerminalViews, List<String>> view) {
    if (forPerson()) {
      print(client -> view.apply(new TerminalViews(client)));
    } else {
      query("read " + entry);
    }
  }

  private boolean forPerson() {
    return !json && TerminalViews.isOutputATerminal();
  }

  private void change(String entry, List<String> values) {
    values.forEach(value -> print(client -> client.request("write " + entry + " " + value)));
  }

  private String inForm(String request) {
    return json ? request + " json" : request;
  }

  private List<String> print(Function<ControlClient, List<String>> exchange) {
    List<String> lines = ask(exchange);
    lines.forEach(System.out::println);
    return lines;
  }

  private <T> T ask(Function<ControlClient, T> exchange) {
    try (ControlClient client = ControlClient.connect(socket)) {
      return exchange.apply(client);
    } catch (ControlException refused) {
      throw refused.isAboutTheRequest() ? new UsageException(Errors.reason(refused)) : refused;
    }
  }
}
