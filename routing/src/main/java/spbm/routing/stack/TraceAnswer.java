package spbm.routing.stack;

import java.util.List;

/**
 * A member's answer to a probe.
 *
 * @param path each node that the probe came through: first the one that asked, last the member
 */
public record TraceAnswer(List<Long> path, long roundTripNanos) {
  public long member() {
    return path.get(path.size() - 1);
  }
}
