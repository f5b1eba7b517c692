package spbm.routing.node;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/** The values of one node's metrics. They belong to the thread that runs the node. */
public final class Counters {
  private final Map<Metric, long[]> cells = new IdentityHashMap<>();
  private final List<Metric> metrics = new ArrayList<>();

  /** Lists metrics from the start, so that a zero shows as a zero. */
  public void register(Metric... more) {
    for (Metric metric : more) {
      cell(metric);
    }
  }

  public void increment(Metric metric) {
    cell(metric)[0]++;
  }

  public void add(Metric metric, long amount) {
    cell(metric)[0] += amount;
  }

  public void set(Metric metric, long value) {
    cell(metric)[0] = value;
  }

  public long get(Metric metric) {
    long[] cell = cells.get(metric);
    return cell == null ? 0 : cell[0];
  }

  /** In the order of registration. */
  public List<Metric> metrics() {
    return List.copyOf(metrics);
  }

  private long[] cell(Metric metric) {
    long[] cell = cells.get(metric);
    if (cell == null) {
      cell = new long[1];
      cells.put(metric, cell);
      metrics.add(metric);
    }
    return cell;
  }
}
