package spbm.lab.bench;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import spbm.common.Assignment;
import spbm.common.place.Origin;
import spbm.routing.settings.Settings;
import spbm.routing.stack.Protocols;

/**
 * What one run of the benchmark was asked for.
 *
 * @param release the {@code dist/} of another release to compare with
 * @param assignments settings of the daemons, each as KEY=VALUE
 * @param seconds the length of one sample of traffic
 */
record BenchOptions(
    @Nullable Path peer,
    @Nullable Path release,
    @Nullable Path ns2,
    List<String> assignments,
    int rounds,
    double seconds) {
  static final String PEER_NAME = "nrlsmf";

  /** A daemon's arguments, with some more settings. */
  List<String> daemonArguments(String... more) {
    return Stream.concat(assignments.stream(), Stream.of(more))
        .flatMap(each -> Stream.of("--set", each))
        .toList();
  }

  /** Those of the settings that a node in this process knows too. */
  Settings nodeSettings() {
    Settings settings = Settings.defaults(Protocols.settings());
    for (String text : assignments) {
      Assignment each = Assignment.parse(text);
      if (settings.known().stream().anyMatch(known -> known.key().equalsIgnoreCase(each.key()))) {
        settings = settings.with(each.key(), Origin.inDegrees(each).value(), each.where());
      }
    }
    return settings;
  }
}
