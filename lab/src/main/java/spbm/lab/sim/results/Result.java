package spbm.lab.sim.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import spbm.routing.node.Metric;

/**
 * What one run measured.
 *
 * @param measures NaN where there was nothing to measure
 * @param flows the measures of delivery for each named flow
 * @param counters every router counter by its name in {@code stats}, summed over the nodes
 */
public record Result(
    Map<Measure, Double> measures,
    Map<String, Map<Measure, Double>> flows,
    Map<String, Long> counters,
    List<Packet> packets) {
  public double get(Measure measure) {
    return measures.getOrDefault(measure, Double.NaN);
  }

  public long count(Metric metric) {
    return counters.getOrDefault(metric.key(), 0L);
  }

  /** The {@code drop_} counters that are not zero. */
  public Map<String, Long> drops() {
    Map<String, Long> drops = new TreeMap<>(counters);
    drops.entrySet().removeIf(each -> !each.getKey().startsWith("drop_") || each.getValue() == 0);
    return drops;
  }

  /** The measures, those of flows as {@code flows.NAME.MEASURE}, and the counters, by name. */
  public Map<String, Double> values() {
    Map<String, Double> values = new LinkedHashMap<>();
    measures.forEach((measure, value) -> values.put(measure.key(), value));
    flows.forEach((name, own) -> own.forEach((each, value) -> values.put(each.keyIn(name), value)));
    counters.forEach((key, value) -> values.putIfAbsent(key, (double) value));
    return values;
  }

  @Override
  public String toString() {
    return measures + " " + drops();
  }
}
