package spbm.system.harness;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import spbm.lab.testbed.TestbedNode;

/** Waits until the default protocol's tables stand still, so that a test can measure once. */
public final class Settling {
  /** Reading every daemon's counters is not free. */
  private static final Duration POLL = Duration.ofMillis(250);

  private final Mesh mesh;
  private long earlyUpdates = -1;
  private List<Long> periodicAtLastNews = List.of();

  private Settling(Mesh mesh) {
    this.mesh = mesh;
  }

  /**
   * Returns when each node has sent that many periodic updates since any node last had news for an
   * early one. A shorter distance is no news, and may take one round for each hop.
   */
  public static void await(Mesh mesh, int rounds) {
    Settling settling = new Settling(mesh);
    Wait.patiently()
        .pollInterval(POLL)
        .alias(rounds + " rounds of updates bring no news")
        .until(() -> settling.quietRounds() >= rounds);
  }

  private long quietRounds() {
    List<Map<String, Long>> counters = mesh.nodes().stream().map(TestbedNode::counters).toList();
    List<Long> periodic = counters.stream().map(each -> each.get("updates_periodic")).toList();
    long early = counters.stream().mapToLong(each -> each.get("updates_triggered")).sum();
    if (early != earlyUpdates) {
      earlyUpdates = early;
      periodicAtLastNews = periodic;
    }
    return IntStream.range(0, periodic.size())
        .mapToLong(node -> periodic.get(node) - periodicAtLastNews.get(node))
        .min()
        .orElseThrow();
  }
}
