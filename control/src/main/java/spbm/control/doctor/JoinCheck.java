package spbm.control.doctor;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import spbm.control.client.Fields;
import spbm.control.machine.JoinedSocket;
import spbm.control.machine.Machine;

/** Programs that listen to a group and cannot hear the mesh, because of where they joined it. */
final class JoinCheck {
  /** The daemon's warning about an interface that was removed. */
  static final Pattern LOST = Pattern.compile("the joins of (.*) went away with (\\S+);.*");

  private static final String CHECK = "joins";
  private static final int MOST_NAMED = 8;
  private static final Pattern LINK_LOCAL = Pattern.compile("224\\.0\\.0\\..*|ff.[012]:.*");
  private static final Pattern MEMBERSHIP =
      Pattern.compile("(?m)^\\d+:\\s+(\\S+)|^\\s+inet6? +(\\S+)");

  private final Machine machine;
  private final Fields status;
  private final List<JoinedSocket> sockets;

  private record Join(String device, String group) {}

  JoinCheck(Machine machine, Fields status) {
    this.machine = machine;
    this.status = status;
    sockets = JoinedSocket.parse(machine.run("ss", JoinedSocket.SS_FLAGS).text());
  }

  List<Finding> examine(String host, List<String> ignored) {
    List<Finding> findings = new ArrayList<>();
    for (String warning : status.texts("warnings")) {
      Matcher lost = LOST.matcher(warning);
      for (String group : lost.matches() ? lost.group(1).split(", ") : new String[0]) {
        findings.add(
            Finding.problem(
                CHECK,
                programs(group) + " lost its join of " + group + " when " + host + " went away",
                "restart it. With capture = \"tap\", joins outlast the radio"));
      }
    }
    List<Join> joins = joins();
    joins.stream()
        .filter(join -> !LINK_LOCAL.matcher(join.group).matches() && !ignored.contains(join.group))
        .filter(join -> !joins.contains(new Join(host, join.group)))
        .filter(join -> !JoinedSocket.listeningTo(join.group, sockets).isEmpty())
        .limit(MOST_NAMED)
        .forEach(join -> findings.add(elsewhere(join, host)));
    return findings.isEmpty()
        ? List.of(Finding.ok(CHECK, "no program has joined a group on another interface only"))
        : findings;
  }

  /** A join that names no interface follows the default route until the daemon has made its own. */
  private Finding elsewhere(Join join, String host) {
    String detail =
        "%s joined %s on %s, and does not hear the mesh"
            .formatted(programs(join.group), join.group, join.device);
    String family = join.group.contains(":") ? "-6" : "-4";
    boolean byDefault =
        machine
            .run("ip", family, "route", "show", "table", "all", "exact", "default")
            .text()
            .contains(" dev " + join.device + " ");
    return byDefault
            && JoinedSocket.listeningTo(join.group, sockets).stream().anyMatch(this::predatesDaemon)
        ? Finding.problem(
            CHECK,
            detail + ": it started before spbmd",
            "restart it, and let it start after spbmd. If it is meant for %s, add the group to groups.ignore"
                .formatted(join.device))
        : Finding.note(CHECK, detail, "if it should, restart it or have it name " + host);
  }

  private boolean predatesDaemon(JoinedSocket socket) {
    Instant daemonStart = Instant.now().minusMillis(Math.round(status.number("uptime_s") * 1000));
    return ProcessHandle.of(socket.pid())
        .flatMap(process -> process.info().startInstant())
        .filter(start -> socket.pid() > 0 && start.isBefore(daemonStart))
        .isPresent();
  }

  private String programs(String group) {
    List<String> names =
        JoinedSocket.listeningTo(group, sockets).stream()
            .map(
                each ->
                    each.pid() == 0
                        ? "the program on port " + each.port()
                        : "%s (pid %d, port %d)".formatted(each.program(), each.pid(), each.port()))
            .distinct()
            .limit(MOST_NAMED)
            .toList();
    return names.isEmpty() ? "a program" : String.join(" or ", names);
  }

  private List<Join> joins() {
    List<Join> joins = new ArrayList<>();
    String device = "";
    for (Matcher line = MEMBERSHIP.matcher(machine.run("ip", "maddress").text()); line.find(); ) {
      if (line.group(1) == null) {
        joins.add(new Join(device, line.group(2)));
      } else {
        device = line.group(1);
      }
    }
    return joins;
  }
}
