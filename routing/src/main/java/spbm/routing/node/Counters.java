package spbm.routing.node;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The values of one node's metrics. They belong to the thread that runs the node. */
public final class Counters {
  /** One for each enum of metrics. There are so few that a search beats a hash table. */
  private Family[] families = new Family[0];

  private final List<Metric> metrics = new ArrayList<>();

  /** Each frame counts some of these, so they are reached without the search. */
  private final long[] common = familyOf(Counter.FRAMES_RECEIVED).values;

  private record Family(Class<?> type, long[] values, boolean[] listed) {}

  /** Lists metrics from the start, so that a zero shows as a zero. */
  public void register(Metric... more) {
    for (Metric metric : more) {
      valuesWith(metric);
    }
  }

  public void increment(Metric metric) {
    add(metric, 1);
  }

  public void increment(Counter counter) {
    add(counter, 1);
  }

  public void add(Metric metric, long amount) {
    valuesWith(metric)[indexOf(metric)] += amount;
  }

  public void add(Counter counter, long amount) {
    int index = counter.ordinal();
    (common[index] != 0 ? common : valuesWith(counter))[index] += amount;
  }

  public void set(Metric metric, long value) {
    valuesWith(metric)[indexOf(metric)] = value;
  }

  public long get(Metric metric) {
    return familyOf(metric).values[indexOf(metric)];
  }

  /** In the order of registration. */
  public List<Metric> metrics() {
    return List.copyOf(metrics);
  }

  private long[] valuesWith(Metric metric) {
    Family family = familyOf(metric);
    if (!family.listed[indexOf(metric)]) {
      family.listed[indexOf(metric)] = true;
      metrics.add(metric);
    }
    return family.values;
  }

  private static int indexOf(Metric metric) {
    return ((Enum<?>) metric).ordinal();
  }

  private Family familyOf(Metric metric) {
    for (Family family : families) {
      if (family.type == metric.getClass()) {
        return family;
      }
    }
    int size = ((Enum<?>) metric).getDeclaringClass().getEnumConstants().length;
    Family added = new Family(metric.getClass(), new long[size], new boolean[size]);
    families = Arrays.copyOf(families, families.length + 1);
    families[families.length - 1] = added;
    return added;
  }
}
